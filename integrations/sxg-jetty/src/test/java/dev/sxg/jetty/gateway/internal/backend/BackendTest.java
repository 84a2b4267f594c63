package dev.sxg.jetty.gateway.internal.backend;

import static dev.sxg.testing.ScriptedServer.page;
import static java.util.stream.Collectors.toSet;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.core.internal.url.BuilderArguments;
import dev.sxg.testing.ScriptedServer;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.client.Result;
import org.eclipse.jetty.io.ByteBufferPool;
import org.eclipse.jetty.io.RetainableByteBuffer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.util.BufferUtil;
import org.junit.jupiter.api.Test;

class BackendTest {
  @Test
  void oneThatIsFullTakesNothingFromAnother() throws Exception {
    Server server = new Server();
    BackendClient client = new BackendClient(server);
    server.addBean(client);
    server.start();
    try (ScriptedServer silent = new ScriptedServer();
        ScriptedServer live = new ScriptedServer()) {
      silent.always("");
      live.always(page("a"));
      Backend full = withOnePlace(silent);
      Backend other = withOnePlace(live);
      CompletableFuture<Result> waiting = send(client, full);

      assertInstanceOf(RejectedExecutionException.class, send(client, full).get().getFailure());
      assertEquals(200, send(client, other).get().getResponse().getStatus());
      assertEquals(200, send(client, other).get().getResponse().getStatus());
      assertFalse(waiting.isDone());
    } finally {
      server.stop();
    }
  }

  @Test
  void largeHeadsShareABudgetThatOrdinaryOnesDoNotNeed() throws Exception {
    Server server = new Server();
    BackendClient client = new BackendClient(server);
    server.addBean(client);
    server.start();
    try (ScriptedServer scripted = new ScriptedServer()) {
      Backend backend = withOnePlace(scripted);
      String start = "HTTP/1.1 200 OK\r\n";
      String longLine = "X: " + "x".repeat(100_000);
      scripted.always(page("a", longLine));
      assertTrue(send(client, backend).get().isSucceeded());
      assertEquals(0, client.largeHeads.used());

      assertTrue(client.largeHeads.tryTake(Runtime.getRuntime().maxMemory() / 8));
      for (String large :
          List.of(
              start + longLine,
              start + "A: b\r\n".repeat(900),
              page("a", "X: " + "x".repeat(30_000)))) {
        scripted.always(large);
        assertInstanceOf(
            RejectedExecutionException.class,
            send(client, backend).get(1, TimeUnit.MINUTES).getFailure());
      }
      scripted.always(page("x".repeat(500_000), "X: " + "x".repeat(8_000)));
      assertTrue(send(client, backend).get().isSucceeded());
    } finally {
      server.stop();
    }
  }

  @Test
  void aBrokenResponseLeavesAloneTheBuffersThatOthersHaveByThen() throws Exception {
    List<ByteBuffer> handedOn = new CopyOnWriteArrayList<>();
    ByteBufferPool busyPool =
        new ByteBufferPool.NonPooling() {
          @Override
          public RetainableByteBuffer.Mutable acquire(int size, boolean direct) {
            ByteBuffer buffer = BufferUtil.allocate(size, direct);
            // As if another connection took it at once, and read five bytes.
            return RetainableByteBuffer.wrap(
                buffer, () -> handedOn.add(buffer.position(0).limit(5)));
          }
        };
    Server server = new Server(null, null, busyPool);
    BackendClient client = new BackendClient(server);
    server.addBean(client);
    server.start();
    try (ScriptedServer scripted = new ScriptedServer()) {
      scripted.always("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n1\r\na\r\nno size\r\n");
      assertTrue(send(client, withOnePlace(scripted)).get().isFailed());
    } finally {
      server.stop();
    }
    assertEquals(Set.of(5), handedOn.stream().map(ByteBuffer::remaining).collect(toSet()));
  }

  private static Backend withOnePlace(ScriptedServer server) {
    Backend backend =
        new Backend(BuilderArguments.origin(server.url(), "the backend", ""), Duration.ofHours(1));
    backend.places.drainPermits();
    backend.places.release();
    return backend;
  }

  private static CompletableFuture<Result> send(BackendClient client, Backend backend) {
    CompletableFuture<Result> result = new CompletableFuture<>();
    backend.newRequest(client, "/", null).send(result::complete);
    return result;
  }
}
