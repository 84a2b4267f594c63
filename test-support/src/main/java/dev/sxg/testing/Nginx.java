package dev.sxg.testing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;

/** A real nginx on a free loopback port, with all its files in a folder of the test's own. */
public final class Nginx implements AutoCloseable {
  private static final int ATTEMPTS = 5;
  private static final int PATIENCE_SECONDS = 60;
  private static final String FRAME =
      """
      %s
      daemon off;
      worker_processes 1;
      pid nginx.pid;
      error_log error.log;
      events { worker_connections 1024; }
      http {
        access_log off;
        client_body_temp_path body;
        proxy_temp_path proxy;
        fastcgi_temp_path fastcgi;
        uwsgi_temp_path uwsgi;
        scgi_temp_path scgi;
      %s
      }
      """;

  private final Process process;
  private final Path folder;
  private final int port;

  private Nginx(Process process, Path folder, int port) {
    this.process = process;
    this.folder = folder;
    this.port = port;
  }

  /**
   * Starts nginx, and returns once it listens.
   *
   * @param http makes the inside of the {@code http} block from the port, on which it must listen
   *     at 127.0.0.1. Relative paths in it are under {@link #folder()}.
   */
  public static Nginx start(Path parent, IntFunction<String> http)
      throws IOException, InterruptedException {
    String program = Needs.program("nginx");
    // Workers would otherwise become "nobody", who can't read the test's folder.
    String user = "root".equals(System.getProperty("user.name")) ? "user root;" : "";
    for (int attempt = 1; ; attempt++) {
      Path folder = Files.createTempDirectory(parent, "nginx").toAbsolutePath();
      int port = freePort();
      Files.writeString(folder.resolve("nginx.conf"), FRAME.formatted(user, http.apply(port)));
      Process process =
          new ProcessBuilder(program, "-p", folder + "/", "-c", "nginx.conf", "-e", "error.log")
              .redirectErrorStream(true)
              .redirectOutput(folder.resolve("output.log").toFile())
              .start();
      Nginx nginx = new Nginx(process, folder, port);
      if (nginx.comesUp()) {
        return nginx;
      }
      nginx.close();
      // Another process may take the port between our look and nginx's start.
      if (attempt == ATTEMPTS || !nginx.log().contains("Address already in use")) {
        throw new IOException("nginx did not start:\n" + nginx.log());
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

  /** Returns what nginx has complained of so far. */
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
    while (!Files.exists(folder.resolve("nginx.pid"))) {
      if (process.waitFor(20, TimeUnit.MILLISECONDS) || System.nanoTime() - deadline > 0) {
        return false;
      }
    }
    return true;
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket =
        new ServerSocket(0, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))) {
      return socket.getLocalPort();
    }
  }
}
