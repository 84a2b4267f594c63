package dev.sxg.site.internal.webserver;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Writes a server block for nginx, and the index that it includes. */
final class NginxConfig {
  static final String INDEX = ".sxg-nginx.conf";

  /** nginx reads no word of over 4,096 bytes, and escaping makes a character 13 at most. */
  private static final int PIECE = 300;

  private static final String PLAIN =
      """
      root $sxg_plain;
      disable_symlinks off;
      etag on;
      if_modified_since exact;
      add_header X-Content-Type-Options nosniff;
      add_header Vary Accept always;
      """;

  private static final String TEMPLATE =
      """
      # For the http block. Reload nginx after signing, so that it reads the folder's index again.
      # nginx can't read a signature's expiry: renew at least «maxAge» seconds before it.
      geo $sxg_dollar { default "$"; }
      server {
        # Browsers take exchanges only over TLS or from loopback: add ssl and a TLS certificate.
        listen «listen»;
        server_name "«host»";
        root "«signed»";
        set $sxg_plain "«plain»";
        disable_symlinks on from=$document_root;

        gzip on;
        gzip_types *;
        gzip_proxied any;
        gzip_vary on;
        gzip_comp_level 5;
        gzip_min_length 256;

        # The outer response. It has no validator, as a 304 would keep an expired exchange alive.
        default_type "application/signed-exchange;v=b3";
        etag off;
        if_modified_since off;
        add_header Last-Modified "";
        add_header X-Content-Type-Options nosniff;
        add_header Cache-Control "public, max-age=«maxAge»";
        add_header Vary $sxg_vary;
        add_header Link $sxg_link;
        set $sxg_vary "";
        set $sxg_link "";
        set $sxg_server "$scheme://$http_host";
        if ($http_x_forwarded_proto ~* "^https") { set $sxg_server "https://$http_host"; }

        if ($uri !~ "(?s)^«base»(?<sxg_name>/.*)") { return 404; }
        if ($sxg_name ~ "/[.](?!well-known/)") { return 404; }
        if ($request_method !~ "^(GET|HEAD)$") { return 405; }
        if ($sxg_name ~ "/$") { set $sxg_name "${sxg_name}index.html"; }

        # A signed URL gets its exchange if Accept names the type at full weight. A simple path
        # leads to its file, and the index gives the rest. As a pattern, the index may be missing.
        set $sxg_offer "";
        if ($request_uri ~ "«simple»") { set $sxg_offer "$sxg_name.sxg"; }
        if ($uri ~ "«signedElsewhere»") { set $sxg_offer ""; }
        include "«index»";
        if ($http_accept !~ "«fullWeight»") { set $sxg_offer ""; }
        if (-f $document_root$sxg_offer) {
          set $sxg_name $sxg_offer;
          set $sxg_vary Accept;
        }

        # Anyone else gets the source file, if it is one that was signed.
        set $sxg_file "";
        if (-f $document_root$sxg_name.html.sxg) { set $sxg_file $sxg_name.html; }
        if (-f $document_root$sxg_name.sxg) { set $sxg_file $sxg_name; }
        if ($sxg_name ~ "[.]sxg$|^/(«chains»|«validity»)[^/]+$") { set $sxg_file $sxg_name; }
        if ($sxg_file = "") { return 404; }
        rewrite ^ $sxg_file last;

        location ~ "[.]sxg$" {
          types { }
          if ($uri ~ "«compressed»") { gzip off; }
        }

        location / {
      «plainSettings»    default_type application/octet-stream;
          if ($uri ~ "«compressed»") { gzip off; }
        }

        location ^~ /«chains» {
          types { }
          default_type application/cert-chain+cbor;
        }

        location ^~ /«validity» {
          types { }
          default_type application/cbor;
          add_header X-Content-Type-Options nosniff;
          add_header Cache-Control "public, max-age=60";
          # No news is the byte A0. nginx has no escape for it, but it ends this letter in UTF-8.
          set $sxg_letter "à";
          if (-f $request_filename) { break; }
          if ($sxg_letter ~ "(?<sxg_no_news>\\xA0)") { return 200 $sxg_no_news; }
        }
      }
      """;

  private NginxConfig() {}

  static String printed(SiteIndex site, Deployment where) {
    Map<String, String> parts = ConfigText.commonParts(site, where);
    parts.put("host", escape(site.host()));
    parts.put("signed", value(where.signed().toString()));
    parts.put("plain", value(where.plain().toString()));
    parts.put("plainSettings", PLAIN.indent(4));
    String folder = where.signed().toString().replaceAll("[*?\\[\\\\]", "\\\\$0");
    parts.put("index", escape(folder + "/" + INDEX.replace(".conf", "[.]conf")));
    return ConfigText.fill(TEMPLATE, parts);
  }

  static String index(SiteIndex site) {
    StringBuilder out = new StringBuilder("types {\n");
    site.typesByExtension()
        .forEach(
            (extension, type) -> out.append("  \"" + escape(type) + "\" " + extension + ";\n"));
    out.append("}\n");
    // A map would be quicker, but it ignores letter case.
    site.offers()
        .forEach(
            (target, name) -> {
              String quoted = '"' + value(target) + '"';
              if (target.length() > PIECE) {
                out.append(set("$sxg_target", target));
                quoted = "$sxg_target";
              }
              out.append(
                  "if ($request_uri = "
                      + quoted
                      + ") { "
                      + set("$sxg_offer", name).strip()
                      + " }\n");
            });
    site.typesByName()
        .forEach(
            (name, type) ->
                out.append(location(name, PLAIN + "default_type \"" + escape(type) + "\";\n")));
    site.links().forEach((name, link) -> out.append(location(name, setLink(link))));
    return out.toString();
  }

  private static String location(String name, String settings) {
    return "location = \"" + escape(name) + "\" {\n  types { }\n" + settings.indent(2) + "}\n";
  }

  private static String setLink(String link) {
    List<String> words = new ArrayList<>();
    for (String part : link.split("(?=<" + Pattern.quote(SiteIndex.SERVER) + ")", -1)) {
      for (String piece : ConfigText.pieces(part, PIECE)) {
        words.add(value(piece).replace("<" + SiteIndex.SERVER, "<${sxg_server}"));
      }
    }
    return set("$sxg_link", words);
  }

  private static String set(String variable, String text) {
    return set(variable, ConfigText.pieces(text, PIECE).stream().map(NginxConfig::value).toList());
  }

  /** Sets a variable to the escaped words, in as few steps as nginx can read. */
  private static String set(String variable, List<String> words) {
    StringBuilder out = new StringBuilder("set " + variable + " \"");
    int length = 0;
    for (String word : words) {
      if (length > 0 && length + word.length() > 4 * PIECE) {
        out.append("\";\nset " + variable + " \"${" + variable.substring(1) + "}");
        length = 0;
      }
      out.append(word);
      length += word.length();
    }
    return out.append("\";\n").toString();
  }

  /** Escapes text for a place where nginx expands variables; a dollar sign has no escape. */
  private static String value(String text) {
    return escape(text).replace("$", "${sxg_dollar}");
  }

  private static String escape(String text) {
    return text.replace("\\", "\\\\")
        .replace("\"", "\\\"")
        .replace("\n", "\\n")
        .replace("\r", "\\r")
        .replace("\t", "\\t");
  }
}
