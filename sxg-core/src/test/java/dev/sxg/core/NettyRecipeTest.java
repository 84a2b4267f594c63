package dev.sxg.core;

import static dev.sxg.core.Fixture.NOW;
import static dev.sxg.core.Fixture.PUBLISHER;
import static dev.sxg.core.Fixture.URL;
import static dev.sxg.core.Fixture.assertFails;
import static dev.sxg.core.Fixture.assertValid;
import static dev.sxg.core.Fixture.in;
import static dev.sxg.core.Fixture.verifier;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.sxg.cert.CertChain;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpVersion;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(300)
class NettyRecipeTest {
  private static final byte[] PAYLOAD = Feeding.randomBytes(20_000);

  private final EventLoopGroup clients =
      new MultiThreadIoEventLoopGroup(2, NioIoHandler.newFactory());
  private final ServerSocket server = new ServerSocket(0, 1000, InetAddress.getLoopbackAddress());
  private final List<Socket> accepted = new ArrayList<>();

  NettyRecipeTest() throws IOException {}

  @AfterEach
  void stop() throws IOException {
    clients.shutdownGracefully(0, 10, TimeUnit.SECONDS).syncUninterruptibly();
    for (Socket socket : accepted) {
      socket.close();
    }
    server.close();
  }

  private CompletableFuture<Report> download(AsyncVerifier async, ExchangeFeed.Receiver receiver)
      throws IOException {
    VerifyingNettyHandler handler = new VerifyingNettyHandler(async, Expect.url(URL), receiver);
    new Bootstrap()
        .group(clients)
        .channel(NioSocketChannel.class)
        .option(ChannelOption.AUTO_READ, false)
        .handler(
            new ChannelInitializer<>() {
              @Override
              protected void initChannel(Channel channel) {
                channel.pipeline().addLast(new HttpClientCodec(), handler);
              }
            })
        .connect(server.getLocalSocketAddress())
        .syncUninterruptibly()
        .channel()
        .writeAndFlush(new DefaultFullHttpRequest(HttpVersion.HTTP_1_1, HttpMethod.GET, "/"));
    accepted.add(server.accept());
    return handler.report;
  }

  private static byte[] response(byte[] exchange) throws IOException {
    StringBuilder head = new StringBuilder("HTTP/1.1 200 OK\r\nContent-Length: " + exchange.length);
    Serving.exchangeHeaders(NOW, NOW)
        .forEach((name, value) -> head.append("\r\n" + name + ": " + value));
    return Fixture.join((head + "\r\n\r\n").getBytes(UTF_8), in(exchange));
  }

  /** No download gets its chain, or its next piece, before all have got as far. */
  @Test
  void aThousandSlowDownloadsAreVerifiedOnTwoThreads() throws Exception {
    int count = 1000;
    Semaphore asked = new Semaphore(0);
    Semaphore records = new Semaphore(0);
    CompletableFuture<CertChain> chain = new CompletableFuture<>();
    AsyncChainSource chains =
        (url, force) -> {
          asked.release();
          return chain.thenApplyAsync(same -> same, clients);
        };
    AsyncVerifier async = verifier().build().async(chains);
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    Map<CompletableFuture<Report>, ByteBuffer> downloads = new HashMap<>();
    for (int i = 0; i < count; i++) {
      ByteBuffer received = ByteBuffer.allocate(PAYLOAD.length);
      ExchangeFeed.Receiver receiver =
          proven -> {
            threads.add(Thread.currentThread());
            received.put(proven);
            records.release();
          };
      downloads.put(download(async, receiver), received);
    }
    byte[] response = response(Feeding.signed(PAYLOAD, 2000));
    int at = 0;
    for (int end = response.length - 9 * 2032 + 32; at < response.length; end += 2032) {
      int next = Math.min(end, response.length);
      for (Socket socket : accepted) {
        socket.getOutputStream().write(response, at, next - at);
      }
      if (at == 0) {
        asked.acquire(count);
        assertEquals(0, records.availablePermits());
        chain.complete(PUBLISHER.chain());
      }
      records.acquire(count);
      at = next;
    }
    for (Map.Entry<CompletableFuture<Report>, ByteBuffer> download : downloads.entrySet()) {
      assertValid(download.getKey().get());
      assertArrayEquals(PAYLOAD, download.getValue().array());
    }
    assertEquals(count, downloads.size());
    assertEquals(2, threads.size());
  }

  @Test
  void aChangedRecordIsRefused() throws Exception {
    byte[] exchange = Feeding.signed(PAYLOAD, 2000);
    exchange[exchange.length - 3000] ^= 1;
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    CompletableFuture<Report> report =
        download(verifier().build().async(Feeding.AT_ONCE), Feeding.into(out));
    accepted.get(0).getOutputStream().write(response(exchange));
    assertThrows(ExecutionException.class, report::get);
    assertFails(Feeding.report(report), Reason.PAYLOAD_MISMATCH);
    assertArrayEquals(Arrays.copyOf(PAYLOAD, 16_000), out.toByteArray());
  }

  @Test
  void aDownloadThatBreaksOffFails() throws Exception {
    CompletableFuture<Report> report =
        download(verifier().build().async(Feeding.AT_ONCE), proven -> {});
    accepted.get(0).getOutputStream().write(response(Feeding.signed(PAYLOAD, 2000)), 0, 5000);
    accepted.get(0).shutdownOutput();
    assertInstanceOf(
        IOException.class, assertThrows(ExecutionException.class, report::get).getCause());
  }
}
