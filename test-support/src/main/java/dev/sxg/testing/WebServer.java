package dev.sxg.testing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.IntFunction;

/** A real web server on a free loopback port, with all its files in a folder of the test's own. */
public abstract class WebServer implements AutoCloseable {
  private static final int ATTEMPTS = 5;
  private static final int PATIENCE_SECONDS = 60;

  /** A server's process, which writes server.pid in its folder once it listens. */
  record Launch(Process process, Path folder, int port) {}

  private final Process process;
  private final Path folder;
  private final int port;

  WebServer(Launch launch) {
    this.process = launch.process();
    this.folder = launch.folder();
    this.port = launch.port();
  }

  /** Runs a command in a new folder that holds the configuration as server.conf. */
  static <T extends WebServer> T launch(
      Path parent,
      IntFunction<String> config,
      Function<Path, List<String>> command,
      Function<Launch, T> wrap)
      throws IOException, InterruptedException {
    for (int attempt = 1; ; attempt++) {
      Path folder = Files.createTempDirectory(parent, "server").toAbsolutePath();
      int port = freePort();
      Files.writeString(folder.resolve("server.conf"), config.apply(port));
      ProcessBuilder builder =
          new ProcessBuilder(command.apply(folder))
              .directory(folder.toFile())
              .redirectErrorStream(true)
              .redirectOutput(folder.resolve("output.log").toFile());
      builder.environment().keySet().removeIf(name -> name.startsWith("XDG_"));
      builder.environment().put("HOME", folder.toString());
      T started = wrap.apply(new Launch(builder.start(), folder, port));
      WebServer server = started;
      if (server.comesUp()) {
        return started;
      }
      server.close();
      // Another process may take the port between our look and the server's start.
      if (attempt == ATTEMPTS || !server.log().contains("ddress already in use")) {
        throw new IOException("the server did not start:\n" + server.log());
      }
    }
  }

  public int port() {
    return port;
  }

  /** Returns the http URL of a path that starts with a slash. */
  public String url(String path) {
    return "http://127.0.0.1:" + port + path;
  }

  public Path folder() {
    return folder;
  }

  /** Returns what the server has complained of so far. */
  public String log() throws IOException {
    Path errors = folder.resolve("error.log");
    return Files.readString(folder.resolve("output.log"))
        + (Files.exists(errors) ? Files.readString(errors) : "");
  }

  @Override
  public void close() {
    process.destroy();
    try {
      if (process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
        return;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly();
  }

  /** The pid file is written once the ports are bound. */
  private boolean comesUp() throws InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
    while (!Files.exists(folder.resolve("server.pid"))) {
      if (process.waitFor(20, TimeUnit.MILLISECONDS) || System.nanoTime() - deadline > 0) {
        return false;
      }
    }
    return true;
  }

  static int freePort() throws IOException {
    try (ServerSocket socket =
        new ServerSocket(0, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))) {
      return socket.getLocalPort();
    }
  }
}
