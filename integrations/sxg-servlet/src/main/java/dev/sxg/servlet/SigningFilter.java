package dev.sxg.servlet;

import dev.sxg.cert.CertificateKeeper;
import dev.sxg.cert.internal.support.MemoryBudget;
import dev.sxg.core.LiveSigning;
import dev.sxg.core.Signer;
import dev.sxg.core.internal.url.BuilderArguments;
import dev.sxg.core.internal.url.ExchangeAddress;
import dev.sxg.core.internal.url.PathGlob;
import dev.sxg.core.internal.url.SignedPaths;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Answers with a signed exchange when a client asks for one, and the response is the same for
 * everyone. Anyone can replay an exchange, so paths are opted in, and only a 200 that {@link
 * LiveSigning} admits, to a GET that names no user, is signed. All else passes as it is, with
 * {@code Vary: Accept} added on the opted-in paths. Thread-safe.
 *
 * <p>Map it to {@code /*} for the REQUEST and FORWARD dispatches, with asynchronous support, ahead
 * of the filters whose headers belong to the page.
 */
public final class SigningFilter implements Filter {
  /** The body fits the size limit and the memory budget. */
  public static final Reason OVER_LIMIT =
      Reason.of("filter.over-limit", "6.1", "The body is within the servlet filter's limits");

  /** The application made the response in a way that lets it be held back and signed. */
  public static final Reason NOT_HELD =
      Reason.of("filter.not-held", "6.1", "The servlet filter can hold the response back");

  private static final System.Logger LOG = System.getLogger(SigningFilter.class.getName());

  private final SignedPaths paths;
  private final FilterSettings settings;

  private SigningFilter(SignedPaths paths, FilterSettings settings) {
    this.paths = paths;
    this.settings = settings;
  }

  /**
   * Starts a filter that signs with a keeper's certificate, and serves its chains. The caller
   * closes the keeper.
   *
   * @param origin what is signed for, whatever a request's Host says: {@code https://example.org}
   * @throws IllegalArgumentException if it is not an https origin
   */
  public static Builder builder(String origin, CertificateKeeper keeper) {
    WebUrl url = BuilderArguments.publicOrigin(origin);
    return new Builder(url, clock -> new KeptCertificate(keeper, url, clock));
  }

  /**
   * Starts a filter that signs with one signer, whose chain the caller publishes. Once its OCSP
   * answer has lapsed, responses pass unsigned.
   *
   * @param origin what is signed for, whatever a request's Host says: {@code https://example.org}
   * @throws IllegalArgumentException if it is not an https origin
   */
  public static Builder builder(String origin, Signer signer) {
    SignerSource.Lease lease = new SignerSource.Lease(signer, Instant.MAX);
    return new Builder(BuilderArguments.publicOrigin(origin), clock -> contextPath -> lease);
  }

  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    if (request.getDispatcherType() == DispatcherType.REQUEST
        && request instanceof HttpServletRequest httpRequest
        && response instanceof HttpServletResponse httpResponse) {
      if (!settings.signers().servesChain(httpRequest, httpResponse)) {
        negotiate(httpRequest, httpResponse, chain);
      }
    } else if (request.getDispatcherType() == DispatcherType.FORWARD
        && response instanceof HeldBackResponse held
        && held.resumeForForward()) {
      // The container shuts the response when a forward returns, so it is signed before that.
      held.produce(request, chain);
    } else {
      chain.doFilter(request, response);
    }
  }

  private void negotiate(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    String query = request.getQueryString();
    WebUrl url =
        paths
            .matchForExchange(request.getRequestURI() + (query == null ? "" : "?" + query))
            .orElse(null);
    if (url == null) {
      chain.doFilter(request, response);
      return;
    }
    VaryingResponse varying = VaryingResponse.around(response);
    WebUrl addressed = ExchangeAddress.signedUrl(url);
    if (!WatchedRequest.isPlainGet(request)
        || (addressed == null && !WatchedRequest.wantsExchange(request))) {
      chain.doFilter(request, varying);
      return;
    }
    WatchedRequest watched = new WatchedRequest(request, settings.origin());
    SigningAttempt attempt =
        new SigningAttempt(settings, (addressed == null ? url : addressed).toString(), watched);
    try {
      if (attempt.admitsRequest()) {
        HeldBackResponse held = new HeldBackResponse(varying, watched, attempt, settings);
        watched.beforeAsync(held::releaseForAsync);
        held.produce(watched, chain);
      } else {
        chain.doFilter(request, varying);
      }
    } finally {
      attempt.reportRefusal();
    }
  }

  /** Sets up a {@link SigningFilter}. Not thread-safe. */
  public static final class Builder {
    private final WebUrl origin;
    private final Function<InstantSource, SignerSource> signers;
    private final List<PathGlob> paths = new ArrayList<>();
    private LiveSigning rule = LiveSigning.create();
    private @Nullable Duration lifetime;
    private int maxBody = BuilderArguments.DEFAULT_MAX_BODY;
    private long memory = Runtime.getRuntime().maxMemory() / 4;
    private InstantSource clock = InstantSource.system();
    private BiConsumer<String, SxgException> onRefusal =
        (url, why) -> LOG.log(Level.DEBUG, () -> url + " is not signed: " + why.getMessage());

    private Builder(WebUrl origin, Function<InstantSource, SignerSource> signers) {
      this.origin = origin;
      this.signers = signers;
    }

    /**
     * Opts paths in, by globs over the decoded path, context path included: {@code *} stays within
     * a segment, {@code **} crosses them, and {@code {a,b}} is a choice. At least one is required.
     */
    public Builder sign(String... globs) {
      for (String glob : globs) {
        paths.add(BuilderArguments.glob(glob));
      }
      return this;
    }

    /**
     * Sets the life of a signature, for which anyone can replay it. The default is a day with a
     * keeper, and the signer's own with a signer.
     */
    public Builder lifetime(Duration lifetime) {
      BuilderArguments.require(
          lifetime.toSeconds() >= 1 && lifetime.compareTo(Signer.MAX_LIFETIME) <= 0,
          "the lifetime must be from 1 second to 7 days");
      this.lifetime = lifetime;
      return this;
    }

    /** Lets Vary name this request header too, as it tells of no user. */
    public Builder allowVary(String name) {
      rule = rule.withAllowedVary(name);
      return this;
    }

    /** Sets the size of the largest body that is signed. The default is 8,000,000 bytes. */
    public Builder maxBodySize(long bytes) {
      this.maxBody = BuilderArguments.maxBodySize(bytes);
      return this;
    }

    /**
     * Sets the memory for all the bodies that are held at one time, with the copies that signing
     * makes. A body that does not fit passes unsigned. The default is a quarter of the heap.
     */
    public Builder memoryBudget(long bytes) {
      BuilderArguments.require(bytes >= 1, "the memory budget must be at least 1 byte");
      this.memory = bytes;
      return this;
    }

    /** Sets the clock, which should be the keeper's or the signer's own. */
    public Builder clock(InstantSource clock) {
      this.clock = clock;
      return this;
    }

    /**
     * Sets who is told the URL and the reason when a client that asked for an exchange gets the
     * plain response. By default that is the {@link System.Logger} with the filter's class name, at
     * DEBUG.
     */
    public Builder onRefusal(BiConsumer<String, SxgException> listener) {
      this.onRefusal = listener;
      return this;
    }

    /** Builds the filter. */
    public SigningFilter build() {
      if (paths.isEmpty()) {
        throw new IllegalStateException("name at least one path in sign(...)");
      }
      return new SigningFilter(
          new SignedPaths(origin, paths),
          new FilterSettings(
              origin,
              signers.apply(clock),
              rule,
              lifetime,
              maxBody,
              new MemoryBudget(memory),
              clock,
              onRefusal));
    }
  }
}
