package dev.sxg.jetty.sameorigin;

import dev.sxg.core.AcceptSignature;
import dev.sxg.core.Signer;
import dev.sxg.core.internal.url.PathGlob;
import dev.sxg.core.internal.url.WebUrl;
import java.io.IOException;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpMethod;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/**
 * Adds Signature and Signed-Headers to the responses of the handler that it wraps, for clients that
 * ask with Accept-Signature. Anyone can replay a signed response until it expires, so paths are
 * opted in, and only a 200 to a GET with no Cookie or Authorization is signed. All else passes
 * unsigned and whole.
 */
public final class SigningHandler extends Handler.Wrapper {
  private static final String ACCEPT_SIGNATURE = "Accept-Signature";

  private final String origin;
  private final List<PathGlob> paths;
  private final List<Supplier<Signer>> signers;
  private final int maxBytes;
  private final InstantSource clock;
  private final BiConsumer<String, IOException> onRefusal;

  private SigningHandler(Builder builder, Handler handler) {
    super(handler);
    this.origin = builder.origin;
    this.paths = List.copyOf(builder.paths);
    this.signers = List.copyOf(builder.signers);
    this.maxBytes = builder.maxBytes;
    this.clock = builder.clock;
    this.onRefusal = builder.onRefusal;
  }

  /**
   * Starts a handler that signs for an origin, whatever a request's Host says.
   *
   * @param origin such as {@code https://example.org}
   */
  public static Builder builder(String origin) {
    return new Builder(
        WebUrl.parse(origin)
            .filter(
                url -> url.scheme().equals("https") && url.toString().equals(url.origin() + "/"))
            .orElseThrow(
                () -> new IllegalArgumentException("not an https origin with no path: " + origin))
            .origin());
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) throws Exception {
    String path = request.getHttpURI().getDecodedPath();
    if (path == null || paths.stream().noneMatch(glob -> glob.matches(path))) {
      return super.handle(request, response, callback);
    }
    String url = origin + request.getHttpURI().getPathQuery();
    ResponseSigning signing = new ResponseSigning(url, accepted(request), clock, onRefusal);
    HeldResponse held = new HeldResponse(request, response, signing, maxBytes);
    return super.handle(request, held, held.before(callback));
  }

  private List<Signer> accepted(Request request) {
    HttpFields headers = request.getHeaders();
    if (!HttpMethod.GET.is(request.getMethod())
        || !headers.contains(ACCEPT_SIGNATURE)
        || headers.contains(HttpHeader.COOKIE)
        || headers.contains(HttpHeader.AUTHORIZATION)) {
      return List.of();
    }
    return AcceptSignature.parse(String.join(", ", headers.getValuesList(ACCEPT_SIGNATURE)))
        .map(
            accept ->
                signers.stream()
                    .map(Supplier::get)
                    .filter(signer -> accept.accepts(signer.publicKey()))
                    .toList())
        .orElse(List.of());
  }

  /** Sets up a {@link SigningHandler}. Not thread-safe. */
  public static final class Builder {
    private static final int LARGEST_LIMIT = 1 << 30;

    private final String origin;
    private final List<PathGlob> paths = new ArrayList<>();
    private final List<Supplier<Signer>> signers = new ArrayList<>();
    private int maxBytes = 8_000_000;
    private InstantSource clock = InstantSource.system();
    private BiConsumer<String, IOException> onRefusal = (url, why) -> {};

    private Builder(String origin) {
      this.origin = origin;
    }

    /** Opts in the paths that match: {@code *} stays within a segment, and {@code **} does not. */
    public Builder sign(String glob) {
      paths.add(PathGlob.of(glob));
      return this;
    }

    /** Adds a signer. Each one that the client accepts signs, in this order. */
    public Builder signer(Signer signer) {
      return signer(() -> signer);
    }

    /** Adds a signer that is asked for at each request, so that its chain can be renewed. */
    public Builder signer(Supplier<Signer> current) {
      signers.add(current);
      return this;
    }

    /** Sets the largest body that is held in memory and signed. The default is 8,000,000. */
    public Builder maxBytes(int bytes) {
      if (bytes < 0 || bytes > LARGEST_LIMIT) {
        throw new IllegalArgumentException("maxBytes must be from 0 to " + LARGEST_LIMIT);
      }
      this.maxBytes = bytes;
      return this;
    }

    /** Sets the clock by which max-age is kept inside a signature's life: the signers' own. */
    public Builder clock(InstantSource clock) {
      this.clock = clock;
      return this;
    }

    /** Sets who is told the URL and the reason when a signer refuses a response, or fails. */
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
