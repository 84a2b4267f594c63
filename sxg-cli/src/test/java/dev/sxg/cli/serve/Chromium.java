package dev.sxg.cli.serve;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sxg.testing.Needs;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A real Chromium, started by a shell from a command line, with its one tab under DevTools. */
final class Chromium implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Duration PATIENCE = Duration.ofSeconds(90);

  private final BlockingQueue<String> messages = new LinkedBlockingQueue<>();
  private final Process shell;
  private final Path log;
  private @Nullable WebSocket tab;

  /** Adds only what a test needs: no window, DevTools, and no host but those the line maps. */
  Chromium(Path parent, String commandLine) throws IOException {
    Path home = Files.createTempDirectory(parent, "home");
    String function =
        "chromium() { '%s' --headless --disable-gpu --no-proxy-server --remote-debugging-port=0 \"$@\"; }\n"
            .formatted(Needs.program("chromium"));
    String confined =
        commandLine.replaceFirst("(MAP \\S+ [\\d.:]+)", "$1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
    log = home.resolve("log");
    ProcessBuilder builder = new ProcessBuilder("sh", "-c", function + confined);
    builder.environment().keySet().removeIf(name -> name.startsWith("XDG_"));
    builder.environment().putAll(Map.of("HOME", home.toString(), "TMPDIR", home.toString()));
    shell = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
  }

  /** Waits until a condition holds in a loaded page, then returns an expression's value there. */
  String when(String condition, String expression) throws Exception {
    String guarded =
        "document.readyState == 'complete' && (%s) ? String(%s) : undefined"
            .formatted(condition, expression);
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (shell.isAlive() && System.nanoTime() - deadline < 0) {
      JsonNode value = evaluate(guarded);
      if (value.isTextual()) {
        return value.asText();
      }
      Thread.sleep(100);
    }
    throw new AssertionError(
        "never " + condition + ", at " + evaluate("location.href") + "\n" + Files.readString(log));
  }

  @Override
  public void close() {
    List<ProcessHandle> started = shell.descendants().toList();
    started.forEach(ProcessHandle::destroyForcibly);
    shell.destroyForcibly().onExit().join();
    // Their files are deleted next. An orphan that nobody reaps never counts as ended.
    CompletableFuture.allOf(
            started.stream().map(ProcessHandle::onExit).toArray(CompletableFuture[]::new))
        .completeOnTimeout(null, 1, TimeUnit.SECONDS)
        .join();
  }

  private JsonNode evaluate(String expression) throws Exception {
    if (tab == null) {
      tab = connect();
    }
    if (tab == null) {
      return JSON.missingNode();
    }
    Map<String, Object> call =
        Map.of("id", 1, "method", "Runtime.evaluate", "params", Map.of("expression", expression));
    tab.sendText(JSON.writeValueAsString(call), true).get();
    String reply = messages.poll(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    return JSON.readTree(Objects.requireNonNull(reply)).at("/result/result/value");
  }

  private @Nullable WebSocket connect() throws Exception {
    Matcher listening =
        Pattern.compile("DevTools listening on ws://([\\d.:]+)/").matcher(Files.readString(log));
    if (!listening.find()) {
      return null;
    }
    try (InputStream list =
        URI.create("http://" + listening.group(1) + "/json/list").toURL().openStream()) {
      for (JsonNode target : JSON.readTree(list)) {
        if (target.path("type").asText().equals("page")) {
          URI address = URI.create(target.path("webSocketDebuggerUrl").asText());
          return HttpClient.newHttpClient()
              .newWebSocketBuilder()
              .buildAsync(address, new Replies())
              .get();
        }
      }
    }
    return null;
  }

  private final class Replies implements WebSocket.Listener {
    private final StringBuilder text = new StringBuilder();

    @Override
    public @Nullable CompletionStage<?> onText(WebSocket socket, CharSequence part, boolean last) {
      text.append(part);
      if (last) {
        if (text.indexOf("{\"id\"") == 0) {
          messages.add(text.toString());
        }
        text.setLength(0);
      }
      socket.request(1);
      return null;
    }
  }
}
