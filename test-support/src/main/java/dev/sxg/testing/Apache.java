package dev.sxg.testing;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A real Apache, as Debian builds it. Under root its workers read only what anyone may. */
public final class Apache extends WebServer {
  private static final String FRAME =
      """
      ServerName localhost
      PidFile server.pid
      ErrorLog error.log
      DefaultRuntimeDir .
      User nobody
      Group nogroup
      StartServers 1
      TypesConfig /etc/mime.types
      <Directory />
        Require all denied
      </Directory>
      """;
  private static final String MODULES =
      Stream.of("mpm_event", "authz_core", "alias", "deflate", "headers", "mime", "rewrite")
          .map(
              name ->
                  "LoadModule " + name + "_module /usr/lib/apache2/modules/mod_" + name + ".so\n")
          .collect(Collectors.joining());

  private Apache(Launch launch) {
    super(launch);
  }

  /**
   * Starts the server, and returns once it listens.
   *
   * @param site makes the virtual hosts from the port, on which it must listen at 127.0.0.1.
   *     Relative paths in it are under {@link #folder()}.
   */
  public static Apache start(Path parent, IntFunction<String> site)
      throws IOException, InterruptedException {
    String program = Needs.program("apache2");
    // With FOREGROUND, Apache would signal the tests' whole process group as it stops.
    return launch(
        parent,
        port -> MODULES + FRAME + site.apply(port),
        folder -> List.of(program, "-d", folder.toString(), "-f", "server.conf", "-DNO_DETACH"),
        Apache::new);
  }
}
