package dev.sxg.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** A connection that speaks Chromium's DevTools protocol. */
final class DevTools implements WebSocket.Listener {
  private static final ObjectMapper JSON = new ObjectMapper();
  private final Map<Integer, CompletableFuture<JsonNode>> replies = new ConcurrentHashMap<>();
  private final Map<String, BlockingQueue<JsonNode>> events = new ConcurrentHashMap<>();
  private final StringBuilder unread = new StringBuilder();
  private final WebSocket socket;
  private int lastId;

  DevTools(URI address) throws IOException {
    socket =
        await(
            HttpClient.newBuilder()
                .proxy(HttpClient.Builder.NO_PROXY)
                .build()
                .newWebSocketBuilder()
                .buildAsync(address, this));
  }

  /** Sends a command to a session, or to the browser if that is empty. */
  synchronized CompletableFuture<JsonNode> send(
      String session, String method, Map<String, ?> parameters) throws IOException {
    Map<String, Object> command =
        new HashMap<>(Map.of("id", ++lastId, "method", method, "params", parameters));
    if (!session.isEmpty()) {
      command.put("sessionId", session);
    }
    CompletableFuture<JsonNode> reply = new CompletableFuture<>();
    replies.put(lastId, reply);
    await(socket.sendText(JSON.writeValueAsString(command), true));
    return reply;
  }

  JsonNode call(String session, String method, Map<String, ?> parameters) throws IOException {
    JsonNode reply = await(send(session, method, parameters));
    if (reply.has("error")) {
      throw new IOException(method + ": " + reply.get("error"));
    }
    return reply.path("result");
  }

  BlockingQueue<JsonNode> events(String session) {
    return events.computeIfAbsent(session, unused -> new LinkedBlockingQueue<>());
  }

  void abort() {
    socket.abort();
  }

  @Override
  public @Nullable CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
    unread.append(text);
    if (last) {
      try {
        JsonNode message = JSON.readTree(unread.toString());
        CompletableFuture<JsonNode> reply = replies.remove(message.path("id").asInt());
        if (reply != null) {
          reply.complete(message);
        } else {
          events(message.path("sessionId").asText()).add(message);
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      unread.setLength(0);
    }
    from.request(1);
    return null;
  }

  @Override
  public void onError(WebSocket from, Throwable error) {
    replies.values().forEach(reply -> reply.completeExceptionally(error));
  }

  private static <T> T await(CompletableFuture<T> future) throws IOException {
    try {
      return future.get(Chromium.PATIENCE.toSeconds(), TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      throw new IOException("Chromium did not answer", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException(e);
    }
  }
}
