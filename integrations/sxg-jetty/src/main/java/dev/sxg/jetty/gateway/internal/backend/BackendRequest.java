package dev.sxg.jetty.gateway.internal.backend;

import dev.sxg.cert.internal.support.MemoryBudget;
import java.net.URI;
import java.nio.channels.SocketChannel;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import org.eclipse.jetty.client.HttpResponseException;
import org.eclipse.jetty.client.Response;
import org.eclipse.jetty.client.Result;
import org.eclipse.jetty.client.transport.HttpConversation;
import org.eclipse.jetty.client.transport.HttpRequest;
import org.eclipse.jetty.client.transport.HttpResponse;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpStatus;
import org.jspecify.annotations.Nullable;

/**
 * A request for exactly one path and query, within the limits on a backend. {@link #path} would
 * parse them, and take the start of {@code //a/b} for a host.
 */
final class BackendRequest extends HttpRequest {
  private final Backend backend;
  private final OpenRequests open;
  private final MemoryBudget largeHeads;
  private final String path;
  private final @Nullable String query;
  private final AtomicBoolean awaitsHead = new AtomicBoolean(true);
  private volatile long waitingSince = System.nanoTime();
  private volatile boolean sending;
  private volatile @Nullable SocketChannel client;
  private BiConsumer<Integer, HttpFields> interimListener = (status, headers) -> {};

  BackendRequest(BackendClient client, Backend backend, String path, @Nullable String query) {
    super(client, new HttpConversation(), backend.address);
    this.backend = backend;
    this.open = client.open;
    this.largeHeads = client.largeHeads;
    this.path = path;
    this.query = query;
  }

  @Override
  public String getPath() {
    return path;
  }

  @Override
  public @Nullable String getQuery() {
    return query;
  }

  @Override
  public URI getURI() {
    return backend.address;
  }

  /** Ties the request to a client's socket, so that it ends if the client hangs up. */
  void serve(@Nullable SocketChannel socket, BiConsumer<Integer, HttpFields> interims) {
    client = socket;
    interimListener = interims;
  }

  void interim(int status, HttpFields headers) {
    interimListener.accept(status, headers);
  }

  @Override
  public void send(Response.CompleteListener listener) {
    if (!backend.places.tryAcquire()) {
      Throwable full = new RejectedExecutionException("too many requests wait for this backend");
      listener.onComplete(new Result(this, new HttpResponse(this), full));
      return;
    }
    HeadLimit limit = new HeadLimit();
    HeadRoom room = new HeadRoom(largeHeads, limit);
    idleTimeout(backend.timeout.toMillis(), TimeUnit.MILLISECONDS);
    // An upload may take any time while it moves. The idle timeout ends one that stalls.
    onRequestBegin(
        request -> {
          sending = true;
          WatchedEndPoint.watch(this, room);
        });
    onRequestSuccess(
        request -> {
          waitingSince = System.nanoTime();
          sending = false;
        });
    onResponseHeader(limit);
    onResponseHeaders(response -> onHead(response, limit, room));
    onComplete(
        result -> {
          open.remove(this);
          room.giveBack();
          leavePlace();
        });
    open.add(this);
    super.send(listener);
  }

  /** Fails the request if connecting, or the whole head, has taken longer than the timeout. */
  void expire(long now) {
    if (awaitsHead.get() && !sending && now - waitingSince > backend.timeout.toNanos()) {
      cancel(new TimeoutException("the backend did not answer in time"));
    }
  }

  /** Returns the client's socket, if nobody is reading it and the request was sent before then. */
  @Nullable SocketChannel clientWaitingSince(long then) {
    return sending || waitingSince - then > 0 ? null : client;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The request's listener hears of the failure.
  void cancel(Throwable why) {
    abort(why);
  }

  private void onHead(Response response, HeadLimit limit, HeadRoom room) {
    leavePlace();
    if (!room.takeForWhole()) {
      cancel(HeadRoom.refusal());
    } else if (response.getStatus() == HttpStatus.SWITCHING_PROTOCOLS_101) {
      cancel(new HttpResponseException("no other protocol was asked for", response));
    } else if (limit.isLarge()) {
      // A connection's parser keeps room for the longest line that it has read.
      ((HttpResponse) response).addHeader(HttpFields.CONNECTION_CLOSE);
    }
  }

  private void leavePlace() {
    if (awaitsHead.getAndSet(false)) {
      backend.places.release();
    }
  }
}
