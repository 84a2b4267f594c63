package dev.sxg.jetty.cache.internal.serve;

import dev.sxg.cert.internal.support.MemoryBudget;
import dev.sxg.core.Serving;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.jetty.cache.internal.admit.CacheReasons;
import dev.sxg.jetty.cache.internal.admit.CacheSettings;
import dev.sxg.jetty.cache.internal.admit.ChainName;
import dev.sxg.jetty.cache.internal.admit.Entry;
import dev.sxg.jetty.cache.internal.admit.Holdings;
import dev.sxg.jetty.cache.internal.store.EntryFile;
import dev.sxg.jetty.internal.Futures;
import dev.sxg.jetty.internal.JettyHeaders;
import dev.sxg.jetty.internal.OuterResponse;
import dev.sxg.jetty.internal.Replies;
import dev.sxg.report.Reason;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpMethod;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.ByteBufferPool;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.IO;

/** Answers /doc/, /go/ and /cert/. It never blocks the caller. */
public final class CacheRoutes {
  public static final String REASON_HEADER = "Sxg-Reason";

  private static final int STREAM_BUFFER = 1 << 16;

  private final CacheSettings settings;
  private final Holdings holdings;
  private final CacheMeters meters;
  private final Executor disk;
  private final String prefix;

  /** What slow readers hold of the heap. Past it, even small files are streamed. */
  private final MemoryBudget sending = new MemoryBudget(Runtime.getRuntime().maxMemory() / 8);

  private record Call(
      WebUrl url, boolean go, Request request, Response response, Callback callback) {}

  public CacheRoutes(CacheSettings settings, Holdings holdings, CacheMeters meters, Executor disk) {
    this.settings = settings;
    this.holdings = holdings;
    this.meters = meters;
    this.disk = disk;
    this.prefix = WebUrl.parse(settings.publicUrl() + "/").orElseThrow().path();
  }

  /** Returns false if the path is under none of the routes. */
  public boolean handle(Request request, Response response, Callback callback) {
    String target = Objects.toString(request.getHttpURI().getPathQuery(), "");
    // A proxy in front may or may not have taken off the public URL's path.
    String[] parts =
        target.substring(target.startsWith(prefix) ? prefix.length() - 1 : 0).split("/", 3);
    if (parts.length < 3 || !List.of("doc", "go", "cert").contains(parts[1])) {
      return false;
    } else if (Replies.refusesMethod(request, response, callback)) {
      return true;
    } else if (parts[1].equals("cert")) {
      serveChain(parts[2], request, response, callback);
      return true;
    }
    WebUrl url = settings.listed("https://" + parts[2]).orElse(null);
    if (url == null) {
      meters.unlisted.increment();
      Replies.error(request, response, callback, HttpStatus.NOT_FOUND_404);
    } else {
      serve(new Call(url, parts[1].equals("go"), request, response, callback), true);
    }
    return true;
  }

  private void serve(Call call, boolean mayRetry) {
    Instant now = settings.clock().instant();
    Entry ready = holdings.ready(call.url(), now);
    if (ready != null) {
      deliver(call, new Holdings.Found(ready, true), now, mayRetry);
      return;
    }
    Futures.finish(
        holdings
            .find(call.url())
            .<Runnable>handle(
                (found, failure) ->
                    failure == null
                        ? () -> deliver(call, found, settings.clock().instant(), mayRetry)
                        : () -> redirect(call, CacheReasons.refusal(failure).reason())),
        call.callback(),
        Runnable::run);
  }

  private void deliver(Call call, Holdings.Found found, Instant now, boolean mayRetry) {
    Entry entry = found.entry();
    if (!holdings.isValid(entry, now)) {
      retry(call, mayRetry, Reason.SIGNATURE_EXPIRED);
      return;
    }
    (found.hit() ? meters.hits : meters.misses).increment();
    if (found.hit()) {
      holdings.noteUse(entry);
    }
    if (call.go()) {
      call.response().getHeaders().put("Content-Security-Policy", GoPage.POLICY);
      String page =
          GoPage.html(
              entry.url, settings.address("/doc/", entry.url), entry.subresources().addresses());
      Replies.text(
          call.request(),
          call.response(),
          call.callback(),
          HttpStatus.OK_200,
          "text/html;charset=utf-8",
          page);
      return;
    }
    EntryFile.Range range =
        JettyHeaders.acceptGzip(call.request().getHeaders())
            ? entry.file.shortest
            : entry.file.plain;
    ByteBuffer body = entry.file.inMemory(range);
    if (HttpMethod.HEAD.is(call.request().getMethod())) {
      putHeaders(call, entry, range, now);
      call.response().write(true, ByteBuffer.allocate(0), call.callback());
    } else if (body != null && sending.tryTake(body.capacity())) {
      Request.addCompletionListener(call.request(), failure -> sending.giveBack(body.capacity()));
      putHeaders(call, entry, range, now);
      call.response().write(true, body, call.callback());
    } else {
      Futures.finish(
          CompletableFuture.runAsync(() -> stream(call, entry, range, mayRetry), disk),
          call.callback(),
          started -> {});
    }
  }

  private void stream(Call call, Entry entry, EntryFile.Range range, boolean mayRetry) {
    FileChannel file;
    try {
      file = entry.file.openChecked();
    } catch (IOException e) {
      holdings.discardIfDamaged(entry, e);
      retry(call, mayRetry, CacheReasons.STORAGE);
      return;
    }
    Request.addCompletionListener(call.request(), failure -> IO.close(file));
    putHeaders(call, entry, range, settings.clock().instant());
    ByteBufferPool.Sized buffers =
        new ByteBufferPool.Sized(
            call.request().getComponents().getByteBufferPool(), true, STREAM_BUFFER);
    Content.copy(
        Content.Source.from(buffers, file, range.offset(), range.length()),
        call.response(),
        call.callback());
  }

  private void putHeaders(Call call, Entry entry, EntryFile.Range range, Instant now) {
    OuterResponse.put(
        call.response(),
        Serving.exchangeHeaders(now, entry.validUntil(), now.plus(CacheSettings.RECHECK)));
    HttpFields.Mutable headers = call.response().getHeaders();
    headers.put(OuterResponse.VARY_CODING);
    headers.put(HttpHeader.CONTENT_LENGTH, range.length());
    if (!range.equals(entry.file.plain)) {
      headers.put(OuterResponse.GZIP);
    }
    String link = entry.subresources().outerLink();
    if (link != null) {
      headers.put(HttpHeader.LINK, link);
    }
  }

  private void retry(Call call, boolean mayRetry, Reason otherwise) {
    if (mayRetry) {
      serve(call, false);
    } else {
      redirect(call, otherwise);
    }
  }

  private void redirect(Call call, Reason reason) {
    meters.refused(reason);
    call.response().getHeaders().put(HttpHeader.LOCATION, call.url().toString());
    call.response().getHeaders().put(REASON_HEADER, reason.code());
    Replies.error(
        call.request(), call.response(), call.callback(), HttpStatus.FOUND_302, reason.code());
  }

  private void serveChain(String name, Request request, Response response, Callback callback) {
    Futures.finish(
        ChainName.parse(name)
            .map(holdings::chain)
            .orElseGet(() -> CompletableFuture.completedFuture(Optional.empty())),
        callback,
        chain -> {
          if (chain.isEmpty()) {
            Replies.error(request, response, callback, HttpStatus.NOT_FOUND_404);
            return;
          }
          OuterResponse.put(
              response, Serving.chainHeaders(chain.get(), settings.clock().instant()));
          OuterResponse.send(request, response, chain.get().encoded(), callback);
        });
  }
}
