package dev.sxg.jetty.gateway.internal.backend;

import dev.sxg.cert.internal.support.MemoryBudget;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.jetty.gateway.internal.config.GatewaySettings;
import dev.sxg.jetty.gateway.internal.metrics.UnsignedReason;
import dev.sxg.jetty.internal.HeaderBytes;
import dev.sxg.jetty.internal.OuterResponse;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.zip.GZIPInputStream;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/**
 * The backend's response to a request made for signing. Its body is read for as long as signing
 * stays possible. It has one owner at a time, who ends with {@link #passTo} or {@link #discard}.
 */
public final class BackendResponse {
  private static final int FIRST_GUESS = 32 * 1024;

  /** A header is held as it came, joined, decoded and signed. */
  private static final int HEADER_COPIES = 4;

  private static final int HEADER_OVERHEAD = 256;

  /** A page is decoded to be scanned, which takes up to three times the part that is searched. */
  private static final int LARGEST_SCAN = 3 * (4 << 20);

  private static final byte[] NOTHING = new byte[0];

  /** Leaving these out changes nothing for the client, unless the response's Vary says so. */
  private static final Set<String> IMPERSONAL =
      Set.of("accept", "accept-encoding", "connection", "host", "keep-alive", "te", "user-agent");

  public final BackendHead origin;
  public final Instant asked;
  private final BackendRequest fetch;
  private final WebUrl url;
  private final boolean page;
  private final int status;
  private final HttpFields headers;
  private final Content.Source source;
  private final GatewaySettings settings;
  private final MemoryBudget budget;
  private final long deadline;
  private final CompletableFuture<BackendResponse> ready;
  private BackendHead toSign;
  private byte[] held = NOTHING;
  private int length;
  private long borrowed;
  private boolean whole;
  private Content.@Nullable Chunk overflow;
  private @Nullable UnsignedReason objection;

  BackendResponse(
      WebUrl url,
      org.eclipse.jetty.client.Response response,
      Content.Source source,
      Instant asked,
      GatewaySettings settings,
      MemoryBudget budget,
      CompletableFuture<BackendResponse> ready) {
    this.fetch = (BackendRequest) response.getRequest();
    this.status = response.getStatus();
    this.headers = response.getHeaders();
    this.origin = new BackendHead(url, status, headers, settings.rule());
    this.url = url;
    this.toSign = origin;
    this.page = origin.isPage();
    this.source = source;
    this.asked = asked;
    this.settings = settings;
    this.budget = budget;
    this.deadline = System.nanoTime() + settings.timeout().toNanos();
    this.ready = ready;
  }

  /** Starts to read. The future completes when the body is whole, or can't be signed. */
  public void read() {
    objection =
        PassedHead.codings(headers).isEmpty() ? origin.objection() : UnsignedReason.ENCODING;
    if (objection == null) {
      objection = borrow(headWeight());
    }
    if (objection == null) {
      long announced = headers.getLongField(HttpHeader.CONTENT_LENGTH);
      objection = makeRoom(announced >= 0 ? announced : Math.min(FIRST_GUESS, settings.maxBody()));
    }
    readOn();
  }

  public boolean isPage() {
    return page;
  }

  /** Returns the head that goes into the exchange. */
  public BackendHead headToSign() {
    return toSign;
  }

  /** Has these headers signed in place of those that the rule kept. */
  public void signWith(Map<String, String> signed) {
    Map<String, String> sent = origin.live().headers();
    if (!signed.equals(sent)) {
      HttpFields.Mutable fields = HttpFields.build();
      headers.stream()
          .filter(field -> !sent.containsKey(field.getLowerCaseName()))
          .forEach(fields::add);
      signed.forEach((name, value) -> fields.add(name, HeaderBytes.toJetty(value)));
      toSign = new BackendHead(url, status, fields, settings.rule());
    }
  }

  /** Returns why reading stopped, if the body is not whole. */
  public @Nullable UnsignedReason objection() {
    return objection;
  }

  /**
   * Returns the whole body, decompressed, and takes room for the copies that scanning and then
   * signing make. Null means that there is now an objection.
   */
  public byte @Nullable [] content() {
    if (!origin.live().isEncoded()) {
      if (!hasRoomForCopies(length)) {
        return null;
      }
      held = length == held.length ? held : Arrays.copyOf(held, length);
      return held;
    }
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(held, 0, length))) {
      // Piece by piece, as a small body may unpack to far more than the budget has left.
      ByteArrayOutputStream content = new ByteArrayOutputStream();
      byte[] piece = new byte[FIRST_GUESS];
      for (int size = in.read(piece); size >= 0; size = in.read(piece)) {
        objection =
            size > settings.maxBody() - content.size()
                ? UnsignedReason.TOO_LARGE
                : borrow(2L * size);
        if (objection != null) {
          return null;
        }
        content.write(piece, 0, size);
      }
      return hasRoomForCopies(content.size()) ? content.toByteArray() : null;
    } catch (IOException e) {
      objection = UnsignedReason.ENCODING;
      return null;
    }
  }

  /** Returns whether a client would have had this answer, had its own request been sent. */
  public boolean suits(HttpFields request) {
    // What the operator's headers unlock is not this client's to see. And a backend may have turned
    // the request down for lack of a User-Agent, or for its Accept.
    if (!settings.backendHeaders().isEmpty()
        || !PassedHead.isAllOf(headers)
        || status == HttpStatus.FORBIDDEN_403
        || status == HttpStatus.NOT_ACCEPTABLE_406) {
      return false;
    }
    for (HttpField field : request) {
      String name = field.getLowerCaseName();
      boolean matters = origin.varies().contains(name) && !name.equals("accept-encoding");
      if (matters || !IMPERSONAL.contains(name)) {
        return false;
      }
    }
    return !origin.live().isEncoded() && !origin.varies().contains("*");
  }

  /** Sends the response on: what has been read, and then the rest as it comes. */
  public void passTo(Response response, Callback callback) {
    // From here on the fetch is this client's alone, and ends if it leaves.
    fetch.serve(PassedHead.socket(response.getRequest()), (interim, fields) -> {});
    response.setStatus(status);
    PassedHead.copy(headers, response);
    OuterResponse.varyOnAccept(response.getHeaders());
    Callback done = Callback.from(this::discard, PassedHead.orBadGateway(response, callback));
    Runnable rest =
        () -> {
          // The rest may be a stream that never ends.
          freeMemory();
          Content.copy(source, response, done);
        };
    Content.Chunk next = overflow;
    Runnable afterHeld =
        next == null
            ? rest
            : () -> response.write(false, next.getByteBuffer(), Callback.from(rest, done::failed));
    if (length == 0 && !whole) {
      afterHeld.run();
    } else {
      Callback then = whole ? done : Callback.from(afterHeld, done::failed);
      response.write(whole, ByteBuffer.wrap(held, 0, length), then);
    }
  }

  /** Frees the memory, and the connection if the body is still coming. */
  public void discard() {
    freeMemory();
    if (overflow != null) {
      overflow.release();
      overflow = null;
    }
    // What has already arrived is skipped, which mostly saves the connection.
    for (int tries = 0; !whole && tries < 4; tries++) {
      Content.Chunk chunk = source.read();
      if (chunk == null) {
        break;
      }
      whole = chunk.isLast();
      chunk.release();
    }
    if (!whole) {
      whole = true;
      source.fail(new CancellationException("the answer is not needed"));
    }
  }

  private void freeMemory() {
    budget.giveBack(borrowed);
    borrowed = 0;
    held = NOTHING;
  }

  private boolean hasRoomForCopies(int size) {
    boolean scanned = page && settings.preloads();
    objection = borrow(scanned ? Math.max(size, Math.min(3L * size, LARGEST_SCAN)) : size);
    return objection == null;
  }

  private long headWeight() {
    long weight = (long) HEADER_COPIES * url.toString().length();
    for (HttpField field : headers) {
      String value = field.getValue();
      weight +=
          HEADER_OVERHEAD
              + HEADER_COPIES * (field.getName().length() + (value == null ? 0L : value.length()));
    }
    return weight;
  }

  private void readOn() {
    while (objection == null && !whole) {
      Content.Chunk chunk = source.read();
      if (chunk == null) {
        source.demand(this::readOn);
        return;
      } else if (Content.Chunk.isFailure(chunk)) {
        discard();
        ready.completeExceptionally(chunk.getFailure());
        return;
      }
      take(chunk);
    }
    if (!ready.complete(this)) {
      discard();
    }
  }

  private void take(Content.Chunk chunk) {
    int size = chunk.remaining();
    boolean late = size > 0 && System.nanoTime() - deadline > 0;
    objection = late ? UnsignedReason.STREAM : makeRoom((long) length + size);
    if (objection != null) {
      overflow = chunk;
      return;
    }
    chunk.getByteBuffer().get(held, length, size);
    length += size;
    whole = chunk.isLast();
    chunk.release();
  }

  private @Nullable UnsignedReason makeRoom(long needed) {
    if (needed > settings.maxBody()) {
      return UnsignedReason.TOO_LARGE;
    } else if (needed <= held.length) {
      return null;
    }
    int capacity = (int) Math.min(Math.max(needed, 2L * held.length), settings.maxBody());
    UnsignedReason refusal = borrow(capacity - held.length);
    if (refusal == null) {
      held = Arrays.copyOf(held, capacity);
    }
    return refusal;
  }

  private @Nullable UnsignedReason borrow(long bytes) {
    if (!budget.tryTake(bytes)) {
      return UnsignedReason.BUSY;
    }
    borrowed += bytes;
    return null;
  }

  /** Returns how large {@link #content()} may turn out. */
  public long mostContentBytes() {
    return origin.live().isEncoded() ? settings.maxBody() : length;
  }
}
