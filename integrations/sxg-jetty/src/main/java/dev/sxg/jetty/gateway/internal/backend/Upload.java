package dev.sxg.jetty.gateway.internal.backend;

import java.util.concurrent.CompletableFuture;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.Trailers;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.jspecify.annotations.Nullable;

/**
 * A client's body on its way to the backend. None is read until {@link #begin}, since reading is
 * what makes Jetty tell the client to continue.
 */
final class Upload implements org.eclipse.jetty.client.Request.Content {
  private final Request request;
  private final CompletableFuture<Boolean> wanted = new CompletableFuture<>();
  private volatile boolean awaitsClient;
  private volatile @Nullable HttpFields trailers;

  Upload(Request request) {
    this.request = request;
  }

  void begin() {
    wanted.complete(true);
  }

  /** Leaves the body unread, unless it has begun. */
  void decline() {
    wanted.complete(false);
  }

  boolean hasBegun() {
    return wanted.getNow(false);
  }

  boolean awaitsClient() {
    return awaitsClient;
  }

  @Nullable HttpFields trailers() {
    return trailers;
  }

  @Override
  public long getLength() {
    return request.getLength();
  }

  @Override
  public @Nullable String getContentType() {
    return null;
  }

  @Override
  public Content.@Nullable Chunk read() {
    if (!hasBegun()) {
      return null;
    }
    Content.Chunk chunk = request.read();
    awaitsClient = chunk == null;
    if (Content.Chunk.isFailure(chunk)) {
      return Content.Chunk.from(new ClientFailure(chunk.getFailure()));
    } else if (chunk instanceof Trailers last) {
      trailers = last.getTrailers();
    }
    return chunk;
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // It never fails.
  public void demand(Runnable reader) {
    wanted.thenAccept(
        yes -> {
          if (yes) {
            request.demand(reader);
          }
        });
  }

  /** The client's request is not failed, as that would cut off the answer to it. */
  @Override
  public void fail(Throwable failure) {
    decline();
  }
}
