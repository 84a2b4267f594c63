package dev.sxg.jetty.sameorigin;

import dev.sxg.cert.internal.support.KeyFailures;
import dev.sxg.cert.internal.support.MemoryBudget;
import dev.sxg.core.AcceptSignature;
import dev.sxg.core.Signer;
import dev.sxg.core.internal.url.BuilderArguments;
import dev.sxg.core.internal.url.PathGlob;
import dev.sxg.core.internal.url.SignedPaths;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.jetty.internal.JettyHeaders;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpMethod;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/**
 * Adds Signature and Signed-Headers to the responses of the handler that it wraps, for clients that
 * ask with Accept-Signature. Anyone can replay a signed response until it expires, so paths are
 * opted in, and only a 200 with {@code Cache-Control: public}, to a GET with no Cookie or
 * Authorization, is signed. All else passes unsigned and whole.
 */
public final class SigningHandler extends Handler.Wrapper {
  private static final String ACCEPT_SIGNATURE = "Accept-Signature";

  private final String origin;
  private final SignedPaths paths;
  private final MemoryBudget budget;
  private final List<Supplier<Signer>> signers;
  private final int maxBody;
  private final InstantSource clock;
  private final BiConsumer<String, IOException> onRefusal;

  private SigningHandler(Builder builder, Handler handler) {
    super(handler);
    this.origin = builder.origin.origin();
    this.paths = new SignedPaths(builder.origin, builder.paths);
    this.budget = new MemoryBudget(builder.heldBytes);
    this.signers = List.copyOf(builder.signers);
    this.maxBody = builder.maxBody;
    this.clock = builder.clock;
    this.onRefusal = builder.onRefusal;
  }

  /**
   * Starts a handler that signs for an origin, whatever a request's Host says.
   *
   * @param origin such as {@code https://example.org}
   * @throws IllegalArgumentException if it is not an https origin
   */
  public static Builder builder(String origin) {
    return new Builder(BuilderArguments.publicOrigin(origin));
  }

  /** Signing takes time, and may wait for a token, whatever the wrapped handler says of itself. */
  @Override
  public InvocationType getInvocationType() {
    return InvocationType.BLOCKING;
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) throws Exception {
    String target = request.getHttpURI().getPathQuery();
    if (target == null || paths.match(target).isEmpty()) {
      return super.handle(request, response, callback);
    }
    ResponseSigning signing =
        new ResponseSigning(
            origin + target,
            JettyHeaders.asText(JettyHeaders.joined(request.getHeaders())),
            accepted(request, origin + target),
            clock,
            onRefusal);
    HeldResponse held = new HeldResponse(request, response, signing, maxBody, budget);
    return super.handle(request, held, held.before(callback));
  }

  private List<Signer> accepted(Request request, String url) {
    HttpFields headers = request.getHeaders();
    if (!HttpMethod.GET.is(request.getMethod()) || !headers.contains(ACCEPT_SIGNATURE)) {
      return List.of();
    }
    return AcceptSignature.parse(String.join(", ", headers.getValuesList(ACCEPT_SIGNATURE)))
        .map(
            accept ->
                signers.stream()
                    .flatMap(supplier -> current(supplier, url).stream())
                    .filter(signer -> accept.accepts(signer.publicKey()))
                    .toList())
        .orElse(List.of());
  }

  /** A supplier has nothing to give once its certificate or its OCSP answer has lapsed. */
  private Optional<Signer> current(Supplier<Signer> supplier, String url) {
    try {
      return Optional.of(supplier.get());
    } catch (RuntimeException e) {
      onRefusal.accept(url, new SxgException(KeyFailures.of(e)));
      return Optional.empty();
    }
  }

  /** Sets up a {@link SigningHandler}. Not thread-safe. */
  public static final class Builder {
    private final WebUrl origin;
    private final List<PathGlob> paths = new ArrayList<>();
    private final List<Supplier<Signer>> signers = new ArrayList<>();
    private int maxBody = BuilderArguments.DEFAULT_MAX_BODY;
    private long heldBytes = Runtime.getRuntime().maxMemory() / 8;
    private InstantSource clock = InstantSource.system();
    private BiConsumer<String, IOException> onRefusal = (url, why) -> {};

    private Builder(WebUrl origin) {
      this.origin = origin;
    }

    /**
     * Opts paths in, by globs over the decoded path: {@code *} stays within a segment, {@code **}
     * crosses them, and {@code {a,b}} is a choice. At least one is required.
     */
    public Builder sign(String... globs) {
      for (String glob : globs) {
        paths.add(BuilderArguments.glob(glob));
      }
      return this;
    }

    /** Adds a signer. Each one that the client accepts signs, in this order. */
    public Builder signer(Signer signer) {
      return signer(() -> signer);
    }

    /**
     * Adds a signer that is asked for at each request, so that its chain can be renewed. If the
     * supplier throws, the response goes without its signature.
     */
    public Builder signer(Supplier<Signer> current) {
      signers.add(current);
      return this;
    }

    /** Sets the size of the largest body that is signed. The default is 8,000,000 bytes. */
    public Builder maxBodySize(long bytes) {
      this.maxBody = BuilderArguments.maxBodySize(bytes);
      return this;
    }

    /** Bounds the bodies that are held at one time. Signing makes copies of each. */
    Builder heldBytes(long bytes) {
      this.heldBytes = bytes;
      return this;
    }

    /** Sets the clock by which max-age is kept inside a signature's life: the signers' own. */
    public Builder clock(InstantSource clock) {
      this.clock = clock;
      return this;
    }

    /** Sets who is told the URL and the reason when a response is refused, or a signer fails. */
    public Builder onRefusal(BiConsumer<String, IOException> listener) {
      this.onRefusal = listener;
      return this;
    }

    /** Builds the handler around the one whose responses it signs. */
    public SigningHandler build(Handler handler) {
      if (signers.isEmpty() || paths.isEmpty()) {
        throw new IllegalStateException("name at least one signer(...), and one path in sign(...)");
      }
      return new SigningHandler(this, handler);
    }
  }
}
