package dev.sxg.jetty.site.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Serving;
import dev.sxg.core.internal.url.PercentEncoding;
import dev.sxg.site.SignedFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes the nginx configuration that serves a signed folder as {@link SiteResponder} does. */
public final class NginxConfig {
  private static final long LONGEST_MAX_AGE = 3600;

  /** nginx reads no word of over 4,096 bytes. */
  private static final int LONGEST_WORD = 3500;

  /** Stands for the server in a link until the link is quoted. */
  private static final String SERVER = "http://server.invalid";

  /** Serving.wantsExchange in PCRE: the type, v=b3 among its parameters, and no weight under 1. */
  private static final String FULL_WEIGHT =
      "(^|,)\\s*application/signed-exchange(?=\\s*;)(?=[^,]*;\\s*v=(?-i:b3|\"b3\")\\s*(;|,|$))"
          + "(?![^,]*;\\s*q=(?!1(\\.0{0,3})?\\s*(;|,|$)))";

  private static final String TEMPLATE =
      """
      # For the http block. Print it again when preloads or kinds of file change.
      # nginx can't read a signature's expiry: renew at least {maxAge} seconds before it.
      {dollar}server {
        # Browsers take exchanges only over TLS or from loopback: add ssl and a TLS certificate.
        listen {listen};
        server_name {host};
        root {signed};
        disable_symlinks on from=$document_root;

        # The outer response. It has no validator, as a 304 would keep an expired exchange alive.
        types { }
        default_type "application/signed-exchange;v=b3";
        etag off;
        if_modified_since off;
        add_header Last-Modified "";
        add_header X-Content-Type-Options nosniff;
        add_header Cache-Control "public, max-age={maxAge}";
        add_header Vary Accept;
      {linkHeaders}
      {base}  if ($uri ~ "/\\.(?!well-known/)") { return 404; }
        if ($request_method !~ "^(GET|HEAD)$") { return 405; }

        # A signed URL gets its exchange if Accept names the type at full weight.
        set $sxg_name $uri;
        if ($uri ~ "/$") { set $sxg_name "${uri}index.html"; }
      {clean}  set $sxg_offer "$sxg_name.sxg";
        if ($uri ~ "{alias}") { set $sxg_offer ""; }
        if ($is_args) { set $sxg_offer ""; }
        if ($http_accept !~* {fullWeight}) { set $sxg_offer ""; }
        if (-f $document_root$sxg_offer) { rewrite ^ $sxg_offer; }
        set $sxg_exchange "$document_root$sxg_name.sxg";

        location ~ "\\.sxg$" { }

        # Anyone else gets the source file, if it is one that was signed.
        location / {
          root {plain};
          disable_symlinks off;
          types {
      {types}    }
          default_type application/octet-stream;
          etag on;
          if_modified_since exact;
          add_header X-Content-Type-Options nosniff;
          add_header Vary Accept always;
          if (!-f $sxg_exchange) { return 404; }
          try_files $sxg_name =404;
        }

        location ^~ /{chains} {
          default_type application/cert-chain+cbor;
          add_header X-Content-Type-Options nosniff;
          add_header Cache-Control "public, max-age={maxAge}";
        }

        location ^~ /{validity} {
          default_type application/cbor;
          add_header X-Content-Type-Options nosniff;
          add_header Cache-Control "public, max-age=60";
          # No news is the byte A0. nginx has no escape for it, but it ends this letter in UTF-8.
          set $sxg_letter "\u00e0";
          if (-f $request_filename) { break; }
          if ($sxg_letter ~ "(?<sxg_no_news>\\xA0)") { return 200 $sxg_no_news; }
        }
      {pages}}
      """;

  private final Catalog catalog;
  private final Map<String, String> types = new TreeMap<>();
  private final StringBuilder pages = new StringBuilder();
  private Instant earliestExpiry = Instant.MAX;
  private int linkHeaders;
  private boolean cleanUrls;
  private boolean needsDollar;

  private NginxConfig(Catalog catalog) {
    this.catalog = catalog;
  }

  /**
   * Returns a server block.
   *
   * @param plain the folder of source files, as nginx can't decode an exchange
   * @param listen a checked HOST:PORT
   */
  public static String of(Catalog catalog, Path plain, String listen, Instant now)
      throws IOException {
    if (catalog.all().isEmpty()) {
      throw new IOException("there is no exchange to serve; sign a site into the folder first");
    }
    NginxConfig config = new NginxConfig(catalog);
    for (Catalog.Listed listed : catalog.all()) {
      config.add(listed);
    }
    return config.write(plain, listen, now);
  }

  private void add(Catalog.Listed listed) throws IOException {
    ExchangeHead head = catalog.head(listed);
    if (head.expires().isBefore(earliestExpiry)) {
      earliestExpiry = head.expires();
    }
    String source =
        listed.name().substring(0, listed.name().length() - SignedFolder.SUFFIX.length());
    cleanUrls |=
        source.endsWith(".html")
            && !listed.path().endsWith("/")
            && !listed.path().endsWith(".html");
    String extension = source.substring(source.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
    String type = head.headers().get("content-type");
    if (type != null && type.contains("/") && extension.matches("[a-z0-9]{1,16}")) {
      types.putIfAbsent(extension, type);
    }
    Optional<String> link =
        Serving.outerLink(
            head, url -> catalog.signedFor(url).map(asset -> SERVER + catalog.pathOfFile(asset)));
    if (link.isPresent()) {
      addPage(listed, link.get());
    }
  }

  private void addPage(Catalog.Listed page, String link) {
    List<String> words = new ArrayList<>();
    for (String each : link.split(",(?=<)", -1)) {
      String text = value(each).replace("<" + SERVER, "<$scheme://$http_host");
      int last = words.size() - 1;
      if (last >= 0 && words.get(last).length() + text.length() < LONGEST_WORD) {
        words.set(last, words.get(last) + "," + text);
      } else if (text.length() < LONGEST_WORD) {
        words.add(text);
      }
    }
    linkHeaders = Math.max(linkHeaders, words.size());
    pages.append("\n  location = \"").append(escape(decoded(page.name()))).append("\" {\n");
    for (int i = 0; i < words.size(); i++) {
      pages
          .append("    set $sxg_link")
          .append(i)
          .append(" \"")
          .append(words.get(i))
          .append("\";\n");
    }
    pages.append("  }\n");
  }

  private String write(Path plain, String listen, Instant now) {
    Map<String, String> parts = new HashMap<>();
    long life = earliestExpiry.getEpochSecond() - now.getEpochSecond();
    parts.put("maxAge", Long.toString(Math.max(0, Math.min(LONGEST_MAX_AGE, life / 4))));
    parts.put("listen", listen);
    parts.put("host", '"' + escape(catalog.all().get(0).url().host()) + '"');
    parts.put("signed", '"' + value(catalog.folder().toString()) + '"');
    parts.put("plain", '"' + value(plain.toAbsolutePath().toString()) + '"');
    parts.put("fullWeight", '"' + escape(FULL_WEIGHT) + '"');
    parts.put("chains", Serving.CHAINS_PATH);
    parts.put("validity", Serving.VALIDITY_PATH);
    parts.put("alias", cleanUrls ? "\\.html$" : "/index\\.html$");
    parts.put(
        "clean",
        cleanUrls ? "  if (-f $document_root$uri.html.sxg) { set $sxg_name $uri.html; }\n" : "");
    // In a pattern, \xHH is the byte that %HH is in a path.
    String base = catalog.base().replace(".", "\\.").replace("%", "\\x");
    parts.put(
        "base",
        base.equals("/") ? "" : "  rewrite \"(?s)^" + base + "(?<sxg_rest>.*)\" /$sxg_rest;\n");
    StringBuilder lines = new StringBuilder();
    for (int i = 0; i < linkHeaders; i++) {
      lines.append("  add_header Link $sxg_link" + i + ";\n  set $sxg_link" + i + " \"\";\n");
    }
    parts.put("linkHeaders", lines.toString());
    parts.put(
        "types",
        types.entrySet().stream()
            .map(type -> "      \"" + escape(type.getValue()) + "\" " + type.getKey() + ";\n")
            .collect(Collectors.joining()));
    parts.put("pages", pages.toString());
    parts.put("dollar", needsDollar ? "geo $sxg_dollar { default \"$\"; }\n" : "");
    // One pass, so that no name is itself taken for a placeholder.
    return Pattern.compile("(?<!\\$)\\{(\\w+)}")
        .matcher(TEMPLATE)
        .replaceAll(
            found -> Matcher.quoteReplacement(Objects.requireNonNull(parts.get(found.group(1)))));
  }

  /** Escapes text for a place where nginx expands variables; a dollar sign has no escape. */
  private String value(String text) {
    needsDollar |= text.contains("$");
    return escape(text).replace("$", "${sxg_dollar}");
  }

  private static String escape(String text) {
    return text.replace("\\", "\\\\")
        .replace("\"", "\\\"")
        .replace("\n", "\\n")
        .replace("\r", "\\r")
        .replace("\t", "\\t");
  }

  private static String decoded(String path) {
    return new String(PercentEncoding.decode(path), UTF_8);
  }
}
