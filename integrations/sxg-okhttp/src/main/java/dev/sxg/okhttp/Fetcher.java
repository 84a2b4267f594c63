package dev.sxg.okhttp;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.CtLogList;
import dev.sxg.cert.OcspTransport;
import dev.sxg.cert.internal.support.SmallFiles;
import dev.sxg.core.ChainSource;
import dev.sxg.core.ValidityData;
import dev.sxg.core.ValiditySource;
import dev.sxg.core.internal.http.MediaType;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.okhttp.Transport.Mode;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.net.URLEncoder;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import okhttp3.Headers;
import okhttp3.OkHttpClient;
import org.jspecify.annotations.Nullable;

/**
 * Fetches what verifying and signing need. Its URLs are strangers' text, so it sends no cookie or
 * credential, limits size, time and redirects, and refuses private addresses with {@code
 * fetch.refused} unless they are allowed. Thread-safe; share one, as it caches chains.
 */
public final class Fetcher {
  private static final int MAX_OCSP_BYTES = 1 << 20;
  private static final int LONGEST_OCSP_GET = 255;
  private static final String OCSP_RESPONSE = "application/ocsp-response";

  private final Transport.FetchSettings settings;
  private final InstantSource clock;
  private final ChainCache cache = new ChainCache();
  private @Nullable Transport transport;

  private Fetcher(Transport.FetchSettings settings, InstantSource clock) {
    this.settings = settings;
    this.clock = clock;
  }

  /** Starts a fetcher that reaches any public host, within 10 seconds and 5 redirects. */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * Returns a fetcher that asks another server for all that is on an origin, with that origin's
   * {@code Host}. Those servers are exempt from the guards, so they may be private or plain HTTP.
   *
   * @param upstreams the servers' URLs, by the origins that they answer for
   * @throws IllegalArgumentException unless each server is an http or https URL with no path
   */
  public Fetcher withUpstreams(Map<String, String> upstreams) {
    Map<String, BackendRoute> routes = new HashMap<>(settings.upstreams());
    upstreams.forEach(
        (origin, server) -> {
          BackendRoute route = BackendRoute.of(origin, server);
          routes.put(route.siteOrigin(), route);
        });
    return new Fetcher(settings.with(routes, settings.origins()), clock);
  }

  /**
   * Returns a fetcher that refuses all but the origins of these URLs, redirects included.
   *
   * @throws IllegalArgumentException if one is not a URL
   */
  public Fetcher limitedTo(Collection<String> urls) {
    Set<String> origins = new HashSet<>();
    urls.forEach(url -> origins.add(parse(url).origin()));
    Optional.ofNullable(settings.origins()).ifPresent(origins::retainAll);
    return new Fetcher(settings.with(settings.upstreams(), origins), clock);
  }

  /** Returns a source of chains over https, which keeps each while HTTP says that it is fresh. */
  public ChainSource chains() {
    return this::chain;
  }

  /**
   * Returns a transport that asks by GET where the URL fits 255 bytes, and else or then by POST.
   */
  public OcspTransport ocsp() {
    return this::askResponder;
  }

  /** Returns a source of validity data over https, which asks the server each time. */
  public ValiditySource validity() {
    return this::validityData;
  }

  /** Fetches a list of CT logs, over https or from loopback. {@link CtLogCache} keeps one. */
  public CtLogList ctLogs(String url) throws IOException {
    return CtLogList.parse(ctLogBytes(url), url);
  }

  /**
   * Makes one GET over http or https, and follows no redirect. The timeout covers the whole body.
   */
  public Download get(String url) throws IOException {
    return transport().get(url, Headers.of(), Schemes.ANY, Mode.ONE_HOP);
  }

  /**
   * Asks for an exchange of any size, over https or from loopback, and follows redirects. Nothing
   * is verified. It times out once less than 8 KiB a second has come for the length of the timeout.
   *
   * @param headers more request headers; of these, only those that negotiate reach another origin
   */
  public Download exchange(String url, Map<String, String> headers) throws IOException {
    Headers.Builder all = Headers.of(headers).newBuilder();
    DeliveryForm.EXCHANGE.ask(all);
    return transport().get(url, all.build(), Schemes.HTTPS_OR_LOOPBACK, Mode.FLOWING);
  }

  /** Asks for a site's pages and assets as any visitor would. Thread-safe. */
  @FunctionalInterface
  public interface Pages {
    /**
     * Makes one GET, and follows no redirect. A body of any size times out as that of {@link
     * Fetcher#exchange} does.
     */
    Download get(String url) throws IOException;
  }

  /** Returns a way to ask for pages at their own URLs. */
  public Pages pages() {
    return url ->
        transport().get(url, Headers.of("Accept", "*/*"), Schemes.ANY, Mode.ONE_HOP_FLOWING);
  }

  /**
   * Returns a way to ask a backend for what is on a site's origin, with the site's {@code Host} and
   * {@code X-Forwarded-Proto}. Other URLs are asked as they are.
   *
   * @throws IllegalArgumentException unless the backend is an http or https URL with no path
   */
  public Pages pages(String siteUrl, String backendUrl) {
    BackendRoute backend = BackendRoute.of(siteUrl, backendUrl);
    return url -> {
      Headers.Builder headers = new Headers.Builder().set("Accept", "*/*");
      String target = backend.route(url, headers);
      return transport().get(target, headers.build(), Schemes.ANY, Mode.ONE_HOP_FLOWING);
    };
  }

  byte[] ctLogBytes(String url) throws IOException {
    Headers headers = Headers.of("Accept", "application/json");
    try (Download answer = transport().get(url, headers, Schemes.HTTPS_OR_LOOPBACK, Mode.WHOLE)) {
      return read(answer, url, CtLogList.MAX_BYTES, Reason.SCT_LOG_LIST);
    }
  }

  private CertChain chain(String url, boolean forceFetch) throws IOException {
    Instant now = clock.instant();
    CertChain cached = forceFetch ? null : cache.fresh(url, now);
    if (cached != null) {
      return cached;
    }
    Headers headers =
        forceFetch
            ? Headers.of(
                "Accept", CertChain.MEDIA_TYPE, "Cache-Control", "no-cache", "Pragma", "no-cache")
            : Headers.of("Accept", CertChain.MEDIA_TYPE);
    try (Download answer = transport().get(url, headers, Schemes.HTTPS, Mode.WHOLE)) {
      requireChainType(answer.requireOk().header("Content-Type").orElse(""), url);
      CertChain chain =
          CertChain.parse(read(answer, url, CertChain.MAX_BYTES, Reason.CHAIN_TOO_LARGE));
      Instant staleAt = answer.settled ? ChainCache.staleAt(answer.response.headers(), now) : now;
      return cache.put(url, chain, staleAt);
    }
  }

  private static void requireChainType(String type, String url) throws SxgException {
    if (!MediaType.parse(type).map(MediaType::essence).orElse("").equals(CertChain.MEDIA_TYPE)) {
      throw new SxgException(
          Check.failed(
                  Reason.CHAIN_CONTENT_TYPE,
                  "the chain's Content-Type is '" + type + "'",
                  "serve it as " + CertChain.MEDIA_TYPE)
              .with("url", url));
    }
  }

  private ValidityData validityData(String url) throws IOException {
    Headers headers = Headers.of("Accept", ValidityData.MEDIA_TYPE + ", */*;q=0.8");
    try (Download answer = transport().get(url, headers, Schemes.HTTPS, Mode.WHOLE)) {
      return ValidityData.parse(
          read(answer, url, ValidityData.MAX_BYTES, Reason.VALIDITY_MALFORMED));
    }
  }

  private byte[] askResponder(String responder, byte[] request) throws IOException {
    String escaped = URLEncoder.encode(Base64.getEncoder().encodeToString(request), US_ASCII);
    String url = responder + (responder.endsWith("/") ? "" : "/") + escaped;
    if (url.length() <= LONGEST_OCSP_GET && !responder.contains("?") && !responder.contains("#")) {
      Headers headers = Headers.of("Accept", OCSP_RESPONSE);
      try (Download answer = transport().get(url, headers, Schemes.ANY, Mode.WHOLE)) {
        if (answer.status() == 200) {
          byte[] body = read(answer, responder, MAX_OCSP_BYTES, Reason.OCSP_MALFORMED);
          if (!isMisunderstood(body)) {
            return body;
          }
        }
      }
    }
    Headers headers =
        Headers.of("Accept", OCSP_RESPONSE, "Content-Type", "application/ocsp-request");
    try (Download answer = transport().post(responder, headers, request)) {
      return read(answer, responder, MAX_OCSP_BYTES, Reason.OCSP_MALFORMED);
    }
  }

  /** A responder that can't read a GET says malformedRequest, or sends a page that is no DER. */
  private static boolean isMisunderstood(byte[] body) {
    return body.length == 0
        || body[0] != 0x30
        || Arrays.equals(body, new byte[] {0x30, 3, 0x0a, 1, 1});
  }

  private static byte[] read(Download answer, String url, int limit, Reason tooLarge)
      throws IOException {
    if (answer.requireOk().response.body().contentLength() <= limit) {
      byte[] body = answer.body().readNBytes(limit + 1);
      if (body.length <= limit) {
        return body;
      }
    }
    throw SmallFiles.tooLarge(url, limit, tooLarge);
  }

  private static WebUrl parse(String url) {
    return WebUrl.parse(url)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "'" + url + "' is not a URL; write it like https://host/path"));
  }

  /** A client is slow to set up, and many a fetcher never needs one. */
  private synchronized Transport transport() throws IOException {
    if (transport == null) {
      transport = new Transport(settings);
    }
    return transport;
  }

  /** Sets up a {@link Fetcher}. Hosts are tested as a URL writes them: ASCII, in lower case. */
  public static final class Builder {
    private static final Duration LONGEST_TIMEOUT = Duration.ofDays(1);

    private @Nullable OkHttpClient client;
    private Duration timeout = Duration.ofSeconds(10);
    private Predicate<String> allowed = host -> true;
    private Predicate<String> mayBePrivate = host -> false;
    private List<X509Certificate> tlsRoots = List.of();
    private InstantSource clock = InstantSource.system();

    private Builder() {}

    /**
     * Takes a client's resolver, proxy, socket factory, trust manager, host name verifier and pins.
     * Its cookies, interceptors, authenticators, cache and client certificate are never used.
     */
    public Builder client(OkHttpClient client) {
      this.client = client;
      return this;
    }

    /** Sets the time for a whole fetch, from 1 millisecond to 1 day. The default is 10 seconds. */
    public Builder timeout(Duration timeout) {
      if (timeout.compareTo(Duration.ofMillis(1)) < 0 || timeout.compareTo(LONGEST_TIMEOUT) > 0) {
        throw new IllegalArgumentException("the timeout must be from 1 millisecond to 1 day");
      }
      this.timeout = timeout;
      return this;
    }

    /** Fetches only from these hosts, redirects included. */
    public Builder allowHosts(Predicate<String> hosts) {
      this.allowed = hosts;
      return this;
    }

    /** Lets every host have a private, loopback or other special address. It is off by default. */
    public Builder allowPrivateAddresses(boolean allow) {
      return allowPrivateAddressesFor(host -> allow);
    }

    /** Lets these hosts, and no others, have a private, loopback or other special address. */
    public Builder allowPrivateAddressesFor(Predicate<String> hosts) {
      this.mayBePrivate = hosts;
      return this;
    }

    /**
     * Lets the hosts of these URLs have private addresses, as befits URLs that a user typed.
     *
     * @throws IllegalArgumentException if one is not a URL
     */
    public Builder allowPrivateAddressesOf(Collection<String> urls) {
      Set<String> hosts = new HashSet<>();
      urls.forEach(url -> hosts.add(parse(url).host()));
      return allowPrivateAddressesFor(hosts::contains);
    }

    /** Trusts these roots for TLS, besides those of the client or the JVM. */
    public Builder tlsRoots(Collection<X509Certificate> roots) {
      this.tlsRoots = List.copyOf(roots);
      return this;
    }

    /** Sets the clock by which cached chains age, which is the system's by default. */
    public Builder clock(InstantSource clock) {
      this.clock = clock;
      return this;
    }

    /** Builds the fetcher. */
    public Fetcher build() {
      return new Fetcher(
          new Transport.FetchSettings(
              client, timeout, allowed, mayBePrivate, tlsRoots, Map.of(), null),
          clock);
    }
  }
}
