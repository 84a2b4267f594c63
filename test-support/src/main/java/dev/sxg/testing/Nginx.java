package dev.sxg.testing;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;

/** A real nginx. */
public final class Nginx extends WebServer {
  private static final String FRAME =
      """
      %s
      daemon off;
      worker_processes 1;
      pid server.pid;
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

  private Nginx(Launch launch) {
    super(launch);
  }

  /**
   * Starts the server, and returns once it listens.
   *
   * @param site makes the inside of the {@code http} block from the port, on which it must listen
   *     at 127.0.0.1. Relative paths in it are under {@link #folder()}.
   */
  public static Nginx start(Path parent, IntFunction<String> site)
      throws IOException, InterruptedException {
    String program = Needs.program("nginx");
    // Workers would otherwise become "nobody", who can't read the test's folder.
    String user = "root".equals(System.getProperty("user.name")) ? "user root;" : "";
    return launch(
        parent,
        port -> FRAME.formatted(user, site.apply(port)),
        folder -> List.of(program, "-p", folder + "/", "-c", "server.conf", "-e", "error.log"),
        Nginx::new);
  }
}
