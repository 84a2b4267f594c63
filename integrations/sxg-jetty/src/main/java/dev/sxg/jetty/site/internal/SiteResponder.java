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
import dev.sxg.jetty.internal.JettyHeaders;
import dev.sxg.jetty.internal.OuterResponse;
import dev.sxg.jetty.internal.Replies;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.site.SignedFolder;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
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
import org.eclipse.jetty.io.ByteBufferPool;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.IO;
import org.jspecify.annotations.Nullable;

/**
 * Answers requests from a signed folder. Thread-safe. It blocks for the disk, and never for a
 * reader.
 */
public final class SiteResponder {
  /** Someone who is editing a site wants to see the next signing soon. */
  private static final Duration INLINED_FRESHNESS = Duration.ofMinutes(2);

  private static final int BUFFER = 1 << 15;
  private static final Pattern VALIDITY =
      Pattern.compile(".*/" + Pattern.quote(Serving.VALIDITY_PATH) + "[^/]+");

  private final Catalog catalog;
  private final Predicate<CertChain> inlines;
  private final Predicate<Request> wantsExchange;
  private final InstantSource clock;
  private final @Nullable SiteTrust trust;

  public SiteResponder(
      Catalog catalog,
      Predicate<CertChain> inlines,
      Predicate<Request> wantsExchange,
      InstantSource clock,
      @Nullable SiteTrust trust) {
    this.trust = trust;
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

      response.reset();
      String text =
          trust == null
              ? "the exchange is damaged; sign the site again\n" + damaged.getMessage()
              : "this is not shown, as it does not verify\n" + damaged.getMessage();
      Replies.error(
          request,
          response,
          callback,
          trust == null ? HttpStatus.INTERNAL_SERVER_ERROR_500 : HttpStatus.FORBIDDEN_403,
          text);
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
                (response, callback) ->
                    send(request, response, callback, StoredExchange.open(file), null, true));
  }

  /** Only the very URL that was signed gets the exchange; its other spellings get the content. */
  private Optional<PendingReply> resource(Request request, String path) {
    Optional<String> query = Optional.ofNullable(request.getHttpURI().getQuery());
    Optional<Catalog.Listed> exact =
        catalog.signedAs(request.getHttpURI().getPath() + query.map("?"::concat).orElse(""));
    boolean signed = exact.isPresent() && wantsExchange.test(request);
    return exact
        .or(() -> catalog.signedFor(path, query))
        .or(() -> catalog.signedFor(path, Optional.empty()))
        // A file's name is not signed, so it must not put one verified page in another's place.
        .or(() -> catalog.madeFrom(path).filter(listed -> trust == null || listed.isAt(path)))
        .map(
            listed ->
                (response, callback) ->
                    send(request, response, callback, catalog.open(listed), listed.url(), signed));
  }

  /**
   * Sends either form, and closes the exchange when that is done.
   *
   * @param url what the exchange was found under, or null if it was asked for by its file's name
   */
  private void send(
      Request request,
      Response response,
      Callback callback,
      StoredExchange exchange,
      @Nullable WebUrl url,
      boolean signed)
      throws IOException {
    InputStream body;
    try {
      Instant validUntil = trust == null ? exchange.head().expires() : trust.require(exchange, url);
      body =
          signed || url == null
              ? startExchange(request, response, exchange, validUntil)
              : startPlain(response, exchange, url);
      if (url != null) {
        OuterResponse.varyOnAccept(response.getHeaders());
      }
    } catch (IOException | RuntimeException e) {
      exchange.close();
      throw e;
    }
    Callback closing = Callback.from(() -> IO.close(exchange), callback);
    if (HttpMethod.HEAD.is(request.getMethod())) {
      response.write(true, BufferUtil.EMPTY_BUFFER, closing);
      return;
    }
    Content.copy(
        Content.Source.from(
            new ByteBufferPool.Sized(request.getComponents().getByteBufferPool(), false, BUFFER),
            body),
        response,
        closing);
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

  private InputStream startExchange(
      Request request, Response response, StoredExchange exchange, Instant validUntil)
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
    OuterResponse.put(response, Serving.exchangeHeaders(now, validUntil, freshUntil));
    if (!now.isBefore(head.expires())) {
      headers.put(HttpHeader.CACHE_CONTROL, "no-store");
    }
    // Chromium takes only absolute targets here.
    String server = JettyHeaders.publicOrigin(request);
    Serving.outerLink(
            head, url -> catalog.signedFor(url).map(listed -> server + catalog.pathOfFile(listed)))
        .ifPresent(link -> headers.put(HttpHeader.LINK, link));
    headers.put(HttpHeader.CONTENT_LENGTH, head.encodedLength() + exchange.encodedLength());
    return new SequenceInputStream(new ByteArrayInputStream(head.encoded()), exchange.encoded());
  }

  private static InputStream startPlain(Response response, StoredExchange exchange, WebUrl url)
      throws IOException {
    InputStream payload = new BufferedInputStream(exchange.decoded(), BUFFER);
    // A small damaged file then gets an error page, and not a cut connection.
    payload.mark(BUFFER);
    payload.readNBytes(BUFFER);
    payload.reset();
    Map<String, String> fields = new LinkedHashMap<>(exchange.head().payloadHeaders());
    HeaderFields.hopByHop(fields).forEach(fields::remove);
    fields.remove("date");
    fields.computeIfPresent("link", (name, link) -> plainLinks(link, url));
    HttpFields.Mutable headers = response.getHeaders();
    fields.forEach((name, value) -> headers.put(name, HeaderBytes.toJetty(value)));
    headers.put(OuterResponse.NOSNIFF);
    headers.put(HttpHeader.CONTENT_LENGTH, exchange.decodedLength());
    int status = exchange.head().status();
    response.setStatus(status < HttpStatus.OK_200 ? HttpStatus.INTERNAL_SERVER_ERROR_500 : status);
    return payload;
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
}
