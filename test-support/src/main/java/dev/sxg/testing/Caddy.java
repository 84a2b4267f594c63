package dev.sxg.testing;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;

/** A real Caddy, which has no admin port and asks for no certificate. */
public final class Caddy extends WebServer {
  private static final String FRAME =
      """
      {
        admin off
        auto_https off
      }
      """;

  private Caddy(Launch launch) {
    super(launch);
  }

  /**
   * Starts the server, and returns once it listens.
   *
   * @param site makes the site blocks from the port, on which it must listen at 127.0.0.1. Relative
   *     paths in it are under {@link #folder()}.
   */
  public static Caddy start(Path parent, IntFunction<String> site)
      throws IOException, InterruptedException {
    String program = Needs.program("caddy");
    return launch(
        parent,
        port -> FRAME + site.apply(port),
        folder ->
            List.of(
                program,
                "run",
                "--adapter",
                "caddyfile",
                "--config",
                "server.conf",
                "--pidfile",
                "server.pid"),
        Caddy::new);
  }
}
