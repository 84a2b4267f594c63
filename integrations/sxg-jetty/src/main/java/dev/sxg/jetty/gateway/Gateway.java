package dev.sxg.jetty.gateway;

import static dev.sxg.core.internal.url.BuilderArguments.require;

import dev.sxg.cert.CertificateKeeper;
import dev.sxg.cert.CertificateKeeper.Current;
import dev.sxg.core.LiveSigning;
import dev.sxg.core.Signer;
import dev.sxg.core.internal.http.Tokens;
import dev.sxg.core.internal.url.BuilderArguments;
import dev.sxg.core.internal.url.PathGlob;
import dev.sxg.core.internal.url.SignedPaths;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.jetty.gateway.internal.backend.Relay;
import dev.sxg.jetty.gateway.internal.backend.SharedClient;
import dev.sxg.jetty.gateway.internal.config.GatewaySettings;
import dev.sxg.jetty.gateway.internal.config.Lifetimes;
import dev.sxg.jetty.gateway.internal.signing.GatewayMemory;
import dev.sxg.jetty.gateway.internal.signing.WithdrawnVersions;
import dev.sxg.jetty.gateway.internal.site.GatewaySite;
import dev.sxg.jetty.gateway.internal.site.SiteDirectory;
import dev.sxg.jetty.gateway.internal.site.SitePlan;
import dev.sxg.jetty.gateway.internal.site.SiteSource;
import dev.sxg.jetty.internal.AdminHandler;
import dev.sxg.report.Check;
import dev.sxg.report.SxgException;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/**
 * A Jetty handler that stands in front of a backend, and answers with signed exchanges for the
 * public responses of opted-in paths. All else streams through unchanged, and so does what it
 * cannot sign. It also serves the chains and validity data that its signatures name.
 *
 * <p>Run it with {@link GatewayServer}, or as the handler of a server of your own.
 *
 * <pre>{@code
 * server.setHandler(Gateway.builder("https://example.org", backend).sign("/blog/**").build(keeper));
 * }</pre>
 */
public final class Gateway extends Handler.Abstract implements MeterBinder {

  private final Relay relay = new Relay();
  private final SiteDirectory sites;

  Gateway(SiteSource source, boolean chooseByHost, long cacheBytes) {
    super(InvocationType.NON_BLOCKING);
    GatewaySettings first = source.plans().get(0).settings();
    GatewayMemory memory = new GatewayMemory(cacheBytes, first.heldBytes(), first.clock());
    sites =
        new SiteDirectory(
            source,
            chooseByHost,
            memory,
            plan -> new GatewaySite(plan.settings(), plan.withdrawals(), relay, memory));
    installBean(relay);
    installBean(sites);
  }

  /**
   * Starts a gateway.
   *
   * @param origin the https origin that exchanges speak for, whatever a request's Host says
   * @param backend the http or https origin of the server to ask
   * @throws IllegalArgumentException if either is not such an origin
   */
  public static Builder builder(String origin, String backend) {
    return new Builder(origin, backend);
  }

  /** Starts a gateway for many sites, among which a request's Host chooses. */
  public static GatewaySites sites() {
    return new GatewaySites();
  }

  /** Starts a gateway for the sites that a TOML file lists. */
  public static GatewayConfig config(Path file) {
    return new GatewayConfig(file);
  }

  /**
   * Returns whether new exchanges can be made now, for any site. Requests are served either way.
   */
  public boolean isSigning() {
    return sites.health.isSigning();
  }

  /**
   * Returns what an operator should see to, which is nothing when all is well. With many sites, the
   * value {@code site} of a problem names its host.
   */
  public List<Check> problems() {
    return sites.health.problems();
  }

  /** Returns a handler of /health, /live and /metrics, for a listener that is not public. */
  public Handler adminHandler() {
    return new AdminHandler(sites.health::write, sites::bindToOwn);
  }

  @Override
  public void bindTo(MeterRegistry registry) {
    sites.bindTo(registry);
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback)
      throws InterruptedException {
    sites.handle(request, response, callback);
    return true;
  }

  @Override
  public void setServer(Server server) {
    super.setServer(server);
    relay.setServer(server);
  }

  @Override
  protected void doStart() throws Exception {
    relay.setHttpClient(SharedClient.of(getServer()));
    super.doStart();
    // The client outlives this gateway.
    relay.unmanage(relay.getHttpClient());
  }

  static long defaultCacheSize() {
    return Math.min(256L << 20, Runtime.getRuntime().maxMemory() / 4);
  }

  static long checkCacheSize(long bytes) {
    require(
        bytes >= 0 && bytes <= Runtime.getRuntime().maxMemory() / 2,
        "the cache may take half of the heap at most; lower it, or raise -Xmx");
    return bytes;
  }

  /**
   * Sets up a {@link Gateway}. Not thread-safe. A value out of range is refused at once, with an
   * {@link IllegalArgumentException}.
   */
  public static final class Builder {

    private static final Set<String> RESERVED =
        Set.of("authorization", "cookie", "accept", "content-length", "transfer-encoding");

    private final WebUrl origin;
    private final WebUrl backend;
    private final List<PathGlob> globs = new ArrayList<>();
    private LiveSigning rule = LiveSigning.create().withGzipDecodedByCaller();
    private final Map<String, String> backendHeaders = new LinkedHashMap<>();
    private Duration lifetime = Duration.ofDays(1);
    private final List<Lifetimes.ForPaths> pathLifetimes = new ArrayList<>();
    private boolean lifetimeFromOrigin;
    private Duration timeout = Duration.ofSeconds(60);
    private int maxBody = BuilderArguments.DEFAULT_MAX_BODY;
    private long heldBytes = Runtime.getRuntime().maxMemory() / 6;
    private long cacheBytes = defaultCacheSize();
    private boolean preloads = true;
    private @Nullable Path withdrawals;
    private @Nullable Path webroot;
    private InstantSource clock = InstantSource.system();

    private Builder(String origin, String backend) {
      this.origin = BuilderArguments.publicOrigin(origin);
      this.backend = BuilderArguments.origin(backend, "the backend", "http://127.0.0.1:8000");
    }

    /** Returns the host of the origin, which the keeper's certificate must cover. */
    public String host() {
      return origin.host();
    }

    /**
     * Opts paths in, by globs over the decoded path: {@code *} stays within a segment, {@code **}
     * crosses them, and {@code {a,b}} is a choice. At least one is required.
     */
    public Builder sign(String... globs) {
      for (String glob : globs) {
        this.globs.add(BuilderArguments.glob(glob));
      }
      return this;
    }

    /** Sets how long a signature holds: 1 day by default, as a signed bug can't be recalled. */
    public Builder lifetime(Duration lifetime) {
      this.lifetime = checkedLifetime(lifetime);
      return this;
    }

    /** Sets the lifetime of the paths that a glob matches. The first that matches counts. */
    public Builder lifetimeFor(String glob, Duration lifetime) {
      pathLifetimes.add(
          new Lifetimes.ForPaths(BuilderArguments.glob(glob), checkedLifetime(lifetime)));
      return this;
    }

    /**
     * Sets whether a signature ends when the backend's response stops being fresh, if that is
     * sooner than its lifetime. It still holds for 10 seconds. This is off by default.
     */
    public Builder lifetimeFromOrigin(boolean followsOrigin) {
      this.lifetimeFromOrigin = followsOrigin;
      return this;
    }

    /** Sets how long the backend may be silent. The default is 60 seconds. */
    public Builder timeout(Duration timeout) {
      require(
          timeout.toSeconds() >= 1 && timeout.toDays() < 1,
          "the timeout must be from 1 second to under a day");
      this.timeout = timeout;
      return this;
    }

    /** Sets the size of the largest body that is signed. The default is 8,000,000 bytes. */
    public Builder maxBodySize(long bytes) {
      this.maxBody = BuilderArguments.maxBodySize(bytes);
      return this;
    }

    /** Bounds the bodies that wait to be signed, and again the exchanges that wait to be read. */
    Builder heldBytes(long bytes) {
      this.heldBytes = bytes;
      return this;
    }

    /** Bounds the cache; 0 turns it off. The default is 256 MiB, or a quarter of a small heap. */
    public Builder cacheSize(long bytes) {
      this.cacheBytes = checkCacheSize(bytes);
      return this;
    }

    /** Sets whether pages preload their opted-in assets, as they do by default. */
    public Builder preloads(boolean preloads) {
      this.preloads = preloads;
      return this;
    }

    /** Leaves a response header out of exchanges: one that differs each time, or Set-Cookie. */
    public Builder dropHeader(String name) {
      rule = rule.withDroppedHeader(headerName(name));
      return this;
    }

    /** Adds a fixed header to the requests that are made for signing. */
    public Builder backendHeader(String name, String value) {
      String lower = headerName(name);
      require(!RESERVED.contains(lower), "a request made for signing can't be given " + lower);
      require(
          value.chars().allMatch(c -> c == '\t' || (c >= ' ' && c <= '~')),
          "the value of " + lower + " must be printable ASCII");
      backendHeaders.put(lower, value.strip());
      rule = rule.withAllowedVary(lower);
      return this;
    }

    /**
     * Names a file of withdrawn versions, which is read again every second. Each line holds a
     * version or a validity URL; {@code #} starts a comment.
     */
    public Builder withdrawals(Path file) {
      this.withdrawals = file;
      return this;
    }

    /**
     * Answers ACME's HTTP-01 from the files under {@code .well-known/acme-challenge} in a folder.
     * Other tokens are the backend's.
     */
    public Builder webroot(Path folder) {
      this.webroot = folder;
      return this;
    }

    /** Sets the clock, which must be the keeper's. It is the system's by default. */
    public Builder clock(InstantSource clock) {
      this.clock = clock;
      return this;
    }

    /**
     * Builds the gateway. The keeper stays yours to close.
     *
     * @throws SxgException if the certificate is for another host
     * @throws IOException if the file of withdrawn versions can't be read
     */
    public Gateway build(CertificateKeeper keeper) throws IOException {
      List<SitePlan> one = List.of(plan(keeper));
      return new Gateway(() -> one, false, cacheBytes);
    }

    SitePlan plan(CertificateKeeper keeper) throws IOException {
      if (globs.isEmpty()) {
        throw new IllegalStateException("sign: name at least one path to sign");
      }
      Current current = keeper.current().orElse(null);
      if (current != null) {
        SxgException.throwIfFailed(current.chain().checkForSigning(origin.host(), clock.instant()));
      }
      return new SitePlan(
          new GatewaySettings(
              origin,
              backend,
              keeper,
              new SignedPaths(origin, globs),
              new Lifetimes(lifetime, List.copyOf(pathLifetimes), lifetimeFromOrigin),
              timeout,
              maxBody,
              heldBytes,
              cacheBytes,
              preloads,
              rule,
              Map.copyOf(backendHeaders),
              webroot,
              clock),
          new WithdrawnVersions(withdrawals));
    }

    private static Duration checkedLifetime(Duration lifetime) {
      require(
          lifetime.compareTo(Lifetimes.SHORTEST) >= 0
              && lifetime.toSeconds() <= Signer.MAX_LIFETIME.toSeconds(),
          "the lifetime must be from 10 seconds to 7 days");
      return lifetime;
    }

    private static String headerName(String name) {
      require(Tokens.isToken(name), "'" + name + "' is not the name of a header");
      return Tokens.lowerCase(name);
    }
  }
}
