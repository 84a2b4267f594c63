package dev.sxg.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A headless Chromium that reaches nothing but a {@link LoopbackWeb}, with every check of an
 * exchange left on.
 *
 * <pre>{@code
 * Chromium.trust(home, rootInDer);
 * try (Chromium browser = new Chromium(home, web, List.of()); Chromium.Tab tab = browser.newTab()) {
 *   tab.call("Page.navigate", Map.of("url", "https://cdn.example/page.sxg"));
 * }
 * }</pre>
 */
public final class Chromium implements AutoCloseable {
  /** How long anything may take. It is long, so that a busy machine fails no test. */
  public static final Duration PATIENCE = Duration.ofMinutes(2);

  private static final List<String> QUIET =
      List.of(
          "--headless",
          "--disable-gpu",
          "--disable-quic",
          "--no-first-run",
          "--no-proxy-server",
          "--disable-background-networking",
          "--disable-component-update",
          "--disable-extensions",
          "--disable-sync",
          "--remote-debugging-port=0");
  private static final Pattern LISTENING = Pattern.compile("DevTools listening on (ws://\\S+)\\s");

  private final Process process;
  private final Thread reaper = new Thread(this::kill);
  private final DevTools devTools;

  /** Starts Chromium with further flags. It keeps all its files in the home folder. */
  public Chromium(Path home, LoopbackWeb web, List<String> flags) throws IOException {
    List<String> command = new ArrayList<>(List.of(Needs.program("chromium")));
    command.addAll(QUIET);
    command.add("--user-data-dir=" + Files.createTempDirectory(home, "profile"));
    command.add("--host-resolver-rules=MAP * 127.0.0.1:" + web.port());
    command.add("--ignore-certificate-errors-spki-list=" + web.keyHash());
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox");
    }
    command.addAll(flags);
    command.add("about:blank");
    Path log = home.resolve("chromium.log");
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
    builder.environment().keySet().removeIf(name -> name.startsWith("XDG_"));
    builder.environment().putAll(Map.of("HOME", home.toString(), "TMPDIR", home.toString()));
    process = builder.start();
    Runtime.getRuntime().addShutdownHook(reaper);
    try {
      devTools = new DevTools(address(log));
    } catch (IOException e) {
      kill();
      throw e;
    }
  }

  /**
   * Makes a Chromium that later starts in this home trust a root.
   *
   * @return false if NSS, which keeps the roots, will not take the certificate
   */
  public static boolean trust(Path home, byte[] root) throws IOException {
    String certutil = Needs.program("certutil");
    Path folder = home.resolve(".pki/nssdb");
    if (!Files.exists(folder)) {
      Run.in(Files.createDirectories(folder), certutil, "-d", "sql:.", "-N", "--empty-password")
          .succeeded();
    }
    String name =
        Files.write(Files.createTempFile(folder, "root", ".der"), root).getFileName().toString();
    return Run.in(folder, certutil, "-d", "sql:.", "-A", "-t", "C,,", "-n", name, "-i", name)
            .exitCode()
        == 0;
  }

  /** Opens a tab that shares no cache with another, saves no download, and reports its requests. */
  public Tab newTab() throws IOException {
    return new Tab();
  }

  private URI address(Path log) throws IOException {
    Instant deadline = Instant.now().plus(PATIENCE);
    while (true) {
      String said = Files.readString(log, ISO_8859_1);
      Matcher address = LISTENING.matcher(said);
      if (address.find()) {
        return URI.create(address.group(1));
      } else if (endsWithin(Duration.ofMillis(20)) || Instant.now().isAfter(deadline)) {
        throw new IOException("Chromium did not start: " + said);
      }
    }
  }

  private boolean endsWithin(Duration time) throws IOException {
    try {
      return process.waitFor(time.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException(e);
    }
  }

  private void kill() {
    List<ProcessHandle> children = process.descendants().toList();
    process.destroyForcibly();
    children.forEach(ProcessHandle::destroyForcibly);
  }

  @Override
  public void close() throws IOException {
    devTools.abort();
    kill();
    endsWithin(PATIENCE);
    Runtime.getRuntime().removeShutdownHook(reaper);
  }

  /** One tab, driven by the DevTools protocol. */
  public final class Tab implements AutoCloseable {
    private final String context;
    private final String session;

    private Tab() throws IOException {
      context =
          devTools
              .call("", "Target.createBrowserContext", Map.of())
              .path("browserContextId")
              .asText();
      devTools.call(
          "",
          "Browser.setDownloadBehavior",
          Map.of("behavior", "deny", "browserContextId", context));
      JsonNode target =
          devTools.call(
              "", "Target.createTarget", Map.of("url", "about:blank", "browserContextId", context));
      session =
          devTools
              .call(
                  "",
                  "Target.attachToTarget",
                  Map.of("targetId", target.path("targetId"), "flatten", true))
              .path("sessionId")
              .asText();
      devTools.call(session, "Network.enable", Map.of());
    }

    /** Runs a command, and returns its result. */
    public JsonNode call(String method, Map<String, ?> parameters) throws IOException {
      return devTools.call(session, method, parameters);
    }

    /** Takes the oldest event, with its "method" and "params", or none if the time runs out. */
    public Optional<JsonNode> nextEvent(Duration patience) throws IOException {
      try {
        return Optional.ofNullable(
            devTools.events(session).poll(patience.toMillis(), TimeUnit.MILLISECONDS));
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new IOException(e);
      }
    }

    @Override
    public void close() throws IOException {
      devTools.call("", "Target.disposeBrowserContext", Map.of("browserContextId", context));
      devTools.events(session).clear();
    }
  }
}
