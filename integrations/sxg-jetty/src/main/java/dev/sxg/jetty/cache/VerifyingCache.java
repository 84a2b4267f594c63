package dev.sxg.jetty.cache;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.sxg.cert.OcspTransport;
import dev.sxg.cert.TrustPolicy;
import dev.sxg.cert.internal.support.Chore;
import dev.sxg.core.ChainSource;
import dev.sxg.core.internal.url.BuilderArguments;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.jetty.cache.internal.admit.CacheSettings;
import dev.sxg.jetty.cache.internal.admit.Holdings;
import dev.sxg.jetty.cache.internal.serve.CacheMeters;
import dev.sxg.jetty.cache.internal.serve.CacheRoutes;
import dev.sxg.jetty.cache.internal.serve.PurgeHandler;
import dev.sxg.jetty.cache.internal.store.CacheFolder;
import dev.sxg.jetty.internal.AdminHandler;
import dev.sxg.okhttp.Fetcher;
import dev.sxg.report.Check;
import dev.sxg.site.SiteLinter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executor;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/**
 * Serves the exchanges of listed publishers, each only once all of it is verified. It answers under
 * {@code /doc/}, {@code /go/} and {@code /cert/}, and leaves other paths to the next handler.
 * Stopping it is final, and frees its folder.
 *
 * <pre>{@code
 * VerifyingCache cache =
 *     VerifyingCache.builder("https://cdn.example", folder)
 *         .publisher("https://example.org")
 *         .build(trust);
 * }</pre>
 */
public final class VerifyingCache extends Handler.Abstract implements MeterBinder {
  /** The header of a redirect to the publisher, whose value is a reason code. */
  public static final String REASON_HEADER = CacheRoutes.REASON_HEADER;

  private static final Duration UPKEEP = Duration.ofSeconds(1);

  private final CacheSettings settings;
  private final Holdings holdings;
  private final CacheMeters meters;
  private final CacheRoutes routes;
  private @Nullable Chore upkeep;

  private VerifyingCache(CacheSettings settings, CacheFolder folder) throws IOException {
    super(InvocationType.NON_BLOCKING);
    Executor disk = task -> getServer().getThreadPool().execute(task);
    this.settings = settings;
    this.holdings = new Holdings(settings, folder, disk);
    this.meters = new CacheMeters(holdings);
    this.routes = new CacheRoutes(settings, holdings, meters, disk);
  }

  /**
   * Starts a cache.
   *
   * @param publicUrl where readers reach it. Under plain http, exchanges carry their chains
   * @param folder a new or empty folder, or one that a cache has used
   */
  public static Builder builder(String publicUrl, Path folder) {
    return new Builder(publicUrl, folder);
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) {
    return routes.handle(request, response, callback);
  }

  /** Returns a handler for /health, /live, /metrics and /purge. Keep it from the public. */
  public Handler adminHandler() {
    return new PurgeHandler(settings, holdings, new AdminHandler(this::writeHealth, this));
  }

  /** Returns what is wrong with the publishers, their certificates or the disk. */
  public List<Check> problems() {
    return holdings.problems();
  }

  /** Removes a URL's exchange, and returns whether there was one. */
  public boolean purge(String url) {
    return settings.listed(url).map(listed -> holdings.purge(listed, false) > 0).orElse(false);
  }

  /** Removes all of a publisher's exchanges, and returns their number. */
  public int purgePublisher(String origin) {
    return settings.listed(origin).map(listed -> holdings.purge(listed, true)).orElse(0);
  }

  @Override
  public void bindTo(MeterRegistry registry) {
    meters.bindTo(registry);
  }

  @Override
  protected void doStart() throws Exception {
    super.doStart();
    upkeep = Chore.every(UPKEEP, holdings::maintain);
  }

  @Override
  protected void doStop() throws Exception {
    if (upkeep != null) {
      upkeep.close();
    }
    holdings.close();
    super.doStop();
  }

  /** What is stored is served whatever is wrong, so the cache is never unhealthy. */
  private boolean writeHealth(JsonGenerator json) throws IOException {
    List<Check> problems = problems();
    json.writeStartObject();
    json.writeStringField("status", problems.isEmpty() ? "ok" : "degraded");
    json.writeNumberField("entries", holdings.store.slots().size());
    json.writeNumberField("diskBytes", holdings.store.bytes());
    AdminHandler.writeProblems(json, problems);
    json.writeEndObject();
    return true;
  }

  /** Sets up a {@link VerifyingCache}. Bad values throw {@link IllegalArgumentException}. */
  public static final class Builder {
    private static final long LEAST_DISK_SIZE = 256 << 10;

    private final String publicUrl;
    private final Path folder;
    private final Set<String> publishers = new HashSet<>();
    private final Map<String, String> upstreams = new HashMap<>();
    private long diskSize = 10L << 30;
    private boolean strict;
    private InstantSource clock = InstantSource.system();
    private @Nullable Fetcher fetcher;
    private @Nullable ChainSource chains;
    private @Nullable OcspTransport responder;

    private Builder(String publicUrl, Path folder) {
      this.publicUrl =
          WebUrl.parse(publicUrl)
              .filter(url -> url.toString().equals(url.origin() + url.path()))
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          "the public URL must have no query or user; write it like https://cdn.example"))
              .toString()
              .replaceFirst("/+$", "");
      this.folder = folder;
    }

    /** Serves this https origin's exchanges. No other publisher is ever contacted. */
    public Builder publisher(String origin) {
      add(origin);
      return this;
    }

    /**
     * Serves an origin's exchanges, and asks another server for them, with the origin's {@code
     * Host}. That server may be private or plain HTTP.
     */
    public Builder publisher(String origin, String upstream) {
      WebUrl server = BuilderArguments.origin(upstream, "the upstream", "http://10.0.0.5:8080");
      upstreams.put(add(origin), server.origin());
      return this;
    }

    /** Sets what the folder may hold, from 256 KiB. The default is 10 GiB. */
    public Builder diskSize(long bytes) {
      BuilderArguments.require(bytes >= LEAST_DISK_SIZE, "the disk size must be 256 KiB or more");
      this.diskSize = bytes;
      return this;
    }

    /** Also refuses what breaks a rule of {@link SiteLinter}. It is off by default. */
    public Builder strict(boolean strict) {
      this.strict = strict;
      return this;
    }

    /** Sets the timeout and guards of all fetches. By default no private address is contacted. */
    public Builder fetcher(Fetcher fetcher) {
      this.fetcher = fetcher;
      return this;
    }

    /** Sets where the chains at https URLs come from, in place of the fetcher. */
    public Builder chains(ChainSource chains) {
      this.chains = chains;
      return this;
    }

    /** Sets how CAs are asked for OCSP answers, in place of the fetcher. */
    public Builder responder(OcspTransport responder) {
      this.responder = responder;
      return this;
    }

    /** Sets the clock, which is the system's by default. */
    public Builder clock(InstantSource clock) {
      this.clock = clock;
      return this;
    }

    /** Opens the folder, and builds a cache that lets in what a browser with this trust loads. */
    public VerifyingCache build(TrustPolicy trust) throws IOException {
      BuilderArguments.require(!publishers.isEmpty(), "a cache needs at least one publisher");
      Fetcher routed =
          (fetcher == null ? Fetcher.builder().clock(clock).build() : fetcher)
              .withUpstreams(upstreams);
      CacheSettings settings =
          new CacheSettings(
              publicUrl,
              Set.copyOf(publishers),
              trust,
              routed.limitedTo(publishers),
              chains == null ? routed.chains() : chains,
              responder == null ? routed.ocsp() : responder,
              strict,
              diskSize,
              clock);
      CacheFolder opened = CacheFolder.open(folder);
      try {
        return new VerifyingCache(settings, opened);
      } catch (IOException | RuntimeException e) {
        opened.close();
        throw e;
      }
    }

    private String add(String origin) {
      WebUrl url = BuilderArguments.origin(origin, "a publisher", "https://example.org");
      BuilderArguments.require(
          url.scheme().equals("https"),
          "a publisher must be https, as exchanges are for nothing else");
      BuilderArguments.require(
          publishers.add(url.origin()), url.origin() + " is listed twice; list it once");
      return url.origin();
    }
  }
}
