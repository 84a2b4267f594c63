package dev.sxg.jetty.push;

import dev.sxg.jetty.internal.HeaderBytes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.MetaData;
import org.eclipse.jetty.http2.ErrorCode;
import org.eclipse.jetty.http2.api.Stream;
import org.eclipse.jetty.http2.frames.HeadersFrame;
import org.eclipse.jetty.http2.frames.ResetFrame;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/** A response as a blocking stream. The window opens only as far as the caller has read. */
class Incoming extends InputStream implements Stream.Listener {
  private final Duration timeout;
  private final CompletableFuture<Stream> stream = new CompletableFuture<>();
  private final CompletableFuture<MetaData.Response> response = new CompletableFuture<>();
  private volatile CompletableFuture<Boolean> readable = new CompletableFuture<>();
  private volatile @Nullable IOException failure;
  private ByteBuffer unread = BufferUtil.EMPTY_BUFFER;
  private boolean ended;

  Incoming(Duration timeout) {
    this.timeout = timeout;
  }

  MetaData.Response response() throws IOException {
    return Http2.await(response, timeout);
  }

  Map<String, List<String>> headers() throws IOException {
    Map<String, List<String>> headers = new LinkedHashMap<>();
    for (HttpField field : response().getHttpFields()) {
      headers
          .computeIfAbsent(field.getLowerCaseName(), name -> new ArrayList<>())
          .add(HeaderBytes.fromJetty(Objects.toString(field.getValue(), "")));
    }
    return headers;
  }

  /** Tells the server why no more is wanted. Only the first reset is sent. */
  void reset(int error) {
    fail(new IOException("the stream is closed"));
    Stream open = stream.getNow(null);
    if (open != null) {
      Http2.reset(open, error);
    }
  }

  /** Cancels the stream unless it was read to its end. */
  void cancel() {
    if (!ended) {
      reset(ErrorCode.CANCEL_STREAM_ERROR.code);
    }
  }

  @Override
  public void onNewStream(Stream opened) {
    stream.complete(opened);
  }

  @Override
  public void onHeaders(Stream from, HeadersFrame frame) {
    // Trailers are not signed, and are passed over like interim responses.
    if (frame.getMetaData() instanceof MetaData.Response head
        && !HttpStatus.isInformational(head.getStatus())) {
      response.complete(head);
    }
  }

  @Override
  public void onDataAvailable(Stream from) {
    readable.complete(true);
  }

  @Override
  public void onReset(Stream from, ResetFrame frame, Callback callback) {
    fail(new IOException("the server reset the stream with code " + frame.getError()));
    callback.succeeded();
  }

  @Override
  public void onFailure(Stream from, int error, String reason, Throwable cause, Callback callback) {
    fail(new IOException("the stream failed: " + reason, cause));
    callback.succeeded();
  }

  @Override
  public int read() throws IOException {
    return fill() ? unread.get() & 0xff : -1;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    if (length == 0) {
      return 0;
    } else if (!fill()) {
      return -1;
    }
    int count = Math.min(length, unread.remaining());
    unread.get(target, offset, count);
    return count;
  }

  private boolean fill() throws IOException {
    Stream source = Http2.await(stream, timeout);
    while (!unread.hasRemaining() && !ended) {
      CompletableFuture<Boolean> next = new CompletableFuture<>();
      readable = next;
      Stream.Data data = source.readData();
      if (data != null) {
        unread = BufferUtil.copy(data.frame().getByteBuffer());
        data.release();
      }
      // Jetty shows a reset as an end, which must not pass for the real one.
      if (failure != null || source.isReset()) {
        unread = BufferUtil.EMPTY_BUFFER;
        throw new IOException("the stream was cut off", failure);
      } else if (data == null) {
        source.demand();
        Http2.await(next, timeout);
      } else {
        ended = data.frame().isEndStream();
      }
    }
    return unread.hasRemaining();
  }

  private void fail(IOException why) {
    failure = why;
    response.completeExceptionally(why);
    readable.complete(true);
  }
}
