package dev.sxg.core;

import static java.util.stream.Collectors.toMap;

import dev.sxg.report.Report;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.LastHttpContent;
import java.io.EOFException;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;

/** The Netty recipe of docs/non-blocking.md. */
final class VerifyingNettyHandler extends SimpleChannelInboundHandler<HttpObject> {
  final CompletableFuture<Report> report = new CompletableFuture<>();
  private final Function<Map<String, List<String>>, ExchangeFeed> start;
  private CompletionStage<?> fed = CompletableFuture.allOf();
  private ExchangeFeed feed;
  private boolean ended;

  VerifyingNettyHandler(AsyncVerifier async, Expect expect, ExchangeFeed.Receiver receiver) {
    start = headers -> async.feed(headers, expect, receiver);
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    report.whenComplete((valid, failure) -> context.close());
    context.read();
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, HttpObject part) throws IOException {
    if (part.decoderResult().isFailure()) {
      throw new IOException(part.decoderResult().cause());
    }
    if (part instanceof HttpResponse response) {
      HttpHeaders headers = response.headers();
      feed = start.apply(headers.names().stream().collect(toMap(name -> name, headers::getAll)));
    }
    if (part instanceof HttpContent content) {
      ByteBuf bytes = content.content().retain();
      fed =
          fed.thenCompose(done -> feed.write(bytes.nioBuffer()))
              .whenComplete((done, failure) -> bytes.release());
    }
    if (part instanceof LastHttpContent) {
      ended = true;
      fed = fed.thenCompose(done -> feed.end()).thenAccept(report::complete);
    }
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    fed.whenComplete(
        (done, failure) -> {
          if (failure == null) {
            context.read();
          } else {
            report.completeExceptionally(failure);
          }
        });
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    if (!ended) {
      report.completeExceptionally(new EOFException("the download broke off"));
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
    report.completeExceptionally(failure);
  }
}
