package dev.sxg.jetty.site.internal;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.internal.support.SmallFiles;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Serving;
import dev.sxg.core.ValidityData;
import dev.sxg.core.internal.http.HeaderFields;
import dev.sxg.core.internal.http.Link;
import dev.sxg.core.internal.http.SyntaxException;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.jetty.internal.HeaderBytes;
import dev.sxg.jetty.internal.OuterResponse;
import dev.sxg.jetty.internal.Replies;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.site.SignedFolder;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpMethod;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.HttpURI;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/** Answers requests from a signed folder. Thread-safe; it blocks while it writes. */
public final class SiteResponder {
  /** Someone who is editing a site wants to see the next signing soon. */
  private static final Duration INLINED_FRESHNESS = Duration.ofMinutes(2);

  private static final Pattern VALIDITY =
      Pattern.compile(".*/" + Pattern.quote(Serving.VALIDITY_PATH) + "[^/]+");

  private final Catalog catalog;
  private final Predicate<CertChain> inlines;
  private final Predicate<Request> wantsExchange;
  private final InstantSource clock;

  public SiteResponder(
      Catalog catalog,
      Predicate<CertChain> inlines,
      Predicate<Request> wantsExchange,
      InstantSource clock) {
    this.catalog = catalog;
    this.inlines = inlines;
    this.wantsExchange = wantsExchange;
    this.clock = clock;
  }

  /** Returns whether a chain is from the development CA, going by its issuer's name. */
  public static boolean isDevelopment(CertChain chain) {
    return chain.leaf().getIssuerX500Principal().getName().startsWith("CN=sxg development issuer ");
  }

  /** Returns false, having touched nothing, if the folder has nothing at the request's path. */
  public boolean handle(Request request, Response response, Callback callback) throws IOException {
    String path = UrlPaths.canonical(Objects.toString(request.getHttpURI().getPath(), ""));
    if (!UrlPaths.isServable(path)) {
      return false;
    }
    Optional<PendingReply> answer = find(request, path);
    if (answer.isEmpty() && catalog.rescan()) {
      answer = find(request, path);
    }
    if (answer.isEmpty()) {
      return false;
    }
    if (Replies.refusesMethod(request, response, callback)) {
      return true;
    }
    try {
      answer.get().send(response, callback);
    } catch (SxgException damaged) {
      if (response.isCommitted()) {
        throw damaged;
      }
      response.reset();
      String text = "the exchange is damaged; sign the site again\n" + damaged.getMessage();
      Replies.error(request, response, callback, HttpStatus.INTERNAL_SERVER_ERROR_500, text);
    }
    return true;
  }

  @FunctionalInterface
  private interface PendingReply {
    void send(Response response, Callback callback) throws IOException;
  }

  private Optional<PendingReply> find(Request request, String path) {
    if (VALIDITY.matcher(path).matches()) {
      return Optional.of((response, callback) -> sendValidity(request, response, callback, path));
    }
    return exchangeFile(request, path)
        .or(() -> resource(request, path))
        .or(() -> chain(request, path))
        .or(() -> redirect(request, path));
  }

  private Optional<PendingReply> exchangeFile(Request request, String path) {
    if (!path.toLowerCase(Locale.ROOT).endsWith(SignedFolder.SUFFIX)) {
      return Optional.empty();
    }
    return catalog
        .file(path)
        .map(
            file ->
                (response, callback) -> {
                  try (StoredExchange exchange = StoredExchange.open(file)) {
                    sendExchange(request, response, exchange);
                  }
                  callback.succeeded();
                });
  }

  /** Only the very URL that was signed gets the exchange; its other spellings get the content. */
  private Optional<PendingReply> resource(Request request, String path) {
    Optional<String> query = Optional.ofNullable(request.getHttpURI().getQuery());
    Optional<Catalog.Listed> exact = catalog.signedFor(path, query);
    boolean signed = exact.isPresent() && wantsExchange.test(request);
    return exact
        .or(() -> catalog.signedFor(path, Optional.empty()))
        .or(() -> catalog.madeFrom(path))
        .map(
            listed ->
                (response, callback) -> {
                  try (StoredExchange exchange = catalog.open(listed)) {
                    if (signed) {
                      OuterResponse.varyOnAccept(response.getHeaders());
                      sendExchange(request, response, exchange);
                    } else {
                      sendPlain(request, response, exchange, listed.url());
                    }
                  }
                  callback.succeeded();
                });
  }

  private Optional<PendingReply> chain(Request request, String path) {
    return catalog
        .chain(path)
        .map(
            chain ->
                (response, callback) -> {
                  OuterResponse.put(response, Serving.chainHeaders(chain, clock.instant()));
                  OuterResponse.send(request, response, chain.encoded(), callback);
                });
  }

  /** Leads from a folder's name to its page, and from the root to a site under a sub-path. */
  private Optional<PendingReply> redirect(Request request, String path) {
    String folder = path.equals("/") ? catalog.base() : path + "/";
    return catalog
        .signedFor(folder, Optional.empty())
        .map(
            listed ->
                (response, callback) -> {
                  response.setStatus(HttpStatus.FOUND_302);
                  response.getHeaders().put(HttpHeader.LOCATION, listed.url().path());
                  OuterResponse.send(request, response, new byte[0], callback);
                });
  }

  private void sendValidity(Request request, Response response, Callback callback, String path)
      throws IOException {
    Optional<Path> file = catalog.file(path);
    byte[] data =
        file.isPresent()
            ? SmallFiles.read(file.get(), ValidityData.MAX_BYTES, Reason.VALIDITY_MALFORMED)
            : ValidityData.noNews().encoded();
    OuterResponse.put(response, Serving.validityHeaders());
    OuterResponse.send(request, response, data, callback);
  }

  private void sendExchange(Request request, Response response, StoredExchange exchange)
      throws IOException {
    Instant now = clock.instant();
    ExchangeHead head = exchange.head();
    Instant freshUntil = Instant.MAX;
    Optional<CertChain> inlined = catalog.chainOf(head).filter(inlines);
    if (inlined.isPresent()) {
      head = head.withInlineChain(inlined.get());
      freshUntil = now.plus(INLINED_FRESHNESS);
    }
    HttpFields.Mutable headers = response.getHeaders();
    OuterResponse.put(response, Serving.exchangeHeaders(now, head.expires(), freshUntil));
    if (!now.isBefore(head.expires())) {
      headers.put(HttpHeader.CACHE_CONTROL, "no-store");
    }
    // Chromium takes only absolute targets here.
    HttpURI asked = request.getHttpURI();
    String server = asked.getScheme() + "://" + asked.getAuthority();
    Serving.outerLink(
            head, url -> catalog.signedFor(url).map(listed -> server + catalog.pathOfFile(listed)))
        .ifPresent(link -> headers.put(HttpHeader.LINK, link));
    headers.put(HttpHeader.CONTENT_LENGTH, head.encodedLength() + exchange.encodedLength());
    write(request, response, head.encoded(), exchange.encoded());
  }

  private static void sendPlain(
      Request request, Response response, StoredExchange exchange, WebUrl url) throws IOException {
    InputStream payload = exchange.decoded();
    Map<String, String> fields = new LinkedHashMap<>(exchange.head().payloadHeaders());
    HeaderFields.hopByHop(fields).forEach(fields::remove);
    fields.remove("date");
    fields.computeIfPresent("link", (name, link) -> plainLinks(link, url));
    HttpFields.Mutable headers = response.getHeaders();
    fields.forEach((name, value) -> headers.put(name, HeaderBytes.toJetty(value)));
    headers.put(OuterResponse.NOSNIFF);
    headers.put(HttpHeader.CONTENT_LENGTH, exchange.decodedLength());
    OuterResponse.varyOnAccept(headers);
    int status = exchange.head().status();
    response.setStatus(status < HttpStatus.OK_200 ? HttpStatus.INTERNAL_SERVER_ERROR_500 : status);
    write(request, response, new byte[0], payload);
  }

  /** Preloads come from this server, which need not be the origin, and from no exchange. */
  private static @Nullable String plainLinks(String signed, WebUrl page) {
    List<String> links = new ArrayList<>();
    try {
      for (Link link : Link.parseAll(signed)) {
        String origin = page.origin();
        if (link.relations().contains("preload") && link.target().startsWith(origin + "/")) {
          links.add(
              new Link(link.target().substring(origin.length()), link.parameters()).toString());
        } else if (!link.relations().contains("allowed-alt-sxg")) {
          links.add(link.toString());
        }
      }
    } catch (SyntaxException malformed) {
      return signed;
    }
    return links.isEmpty() ? null : String.join(",", links);
  }

  /** The stream is closed only on success, as closing it tells the client that all has come. */
  private static void write(Request request, Response response, byte[] start, InputStream rest)
      throws IOException {
    OutputStream out = Content.Sink.asOutputStream(response);
    if (!HttpMethod.HEAD.is(request.getMethod())) {
      OutputStream buffered = new BufferedOutputStream(out, 1 << 15);
      buffered.write(start);
      rest.transferTo(buffered);
      buffered.flush();
    }
    out.close();
  }
}
