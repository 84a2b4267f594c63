package dev.sxg.jetty.site;

import dev.sxg.jetty.internal.BuilderArguments;
import dev.sxg.jetty.site.internal.Catalog;
import dev.sxg.jetty.site.internal.NginxConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;

/**
 * Writes the configuration with which another web server serves a signed folder. Not thread-safe.
 *
 * <pre>{@code
 * String block = WebServerConfig.of(signed).plainFiles(sources).listen("127.0.0.1:8080").nginx();
 * }</pre>
 */
public final class WebServerConfig {
  private final Path folder;
  private Path plain;
  private String listen = "127.0.0.1:8080";
  private InstantSource clock = InstantSource.system();

  private WebServerConfig(Path folder) {
    this.folder = folder;
    this.plain = folder;
  }

  /** Starts a configuration for a signed folder. */
  public static WebServerConfig of(Path folder) {
    return new WebServerConfig(folder);
  }

  /** Names the folder of unsigned files. By default they lie beside the exchanges. */
  public WebServerConfig plainFiles(Path plain) {
    this.plain = plain;
    return this;
  }

  /**
   * Sets where the server listens. The default is {@code 127.0.0.1:8080}.
   *
   * @throws IllegalArgumentException unless it is HOST:PORT, with a port above 0
   */
  public WebServerConfig listen(String hostAndPort) {
    BuilderArguments.require(
        hostAndPort.matches("([\\w.*-]+|\\[[\\w:.%]+]):[1-9]\\d{0,4}"),
        "the address must be HOST:PORT, with a port above 0");
    this.listen = hostAndPort;
    return this;
  }

  /** Sets the clock, which is the system's by default. */
  public WebServerConfig clock(InstantSource clock) {
    this.clock = clock;
    return this;
  }

  /**
   * Returns a {@code server} block for nginx.
   *
   * @throws IOException if a folder can't be read, or there is no exchange
   */
  public String nginx() throws IOException {
    Catalog catalog = new Catalog(folder);
    if (!Files.isDirectory(plain)) {
      throw new IOException(plain + " is no folder; name the one you signed");
    }
    return NginxConfig.of(catalog, plain, listen, clock.instant());
  }
}
