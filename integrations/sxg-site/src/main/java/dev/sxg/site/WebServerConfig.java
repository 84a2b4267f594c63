package dev.sxg.site;

import dev.sxg.site.internal.webserver.Deployment;
import dev.sxg.site.internal.webserver.ServerKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;

/**
 * Writes the configuration with which another web server serves a signed folder. Not thread-safe.
 *
 * <p>Each configuration reads an index, a hidden file that is written into the signed folder along
 * with it. {@link SiteSigner} keeps that file current, so the configuration outlasts a deploy.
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
    if (!hostAndPort.matches("([\\w.*-]+|\\[[\\w:.%]+]):[1-9]\\d{0,4}")) {
      throw new IllegalArgumentException("the address must be HOST:PORT, with a port above 0");
    }
    this.listen = hostAndPort;
    return this;
  }

  /** Sets the clock, which is the system's by default. */
  public WebServerConfig clock(InstantSource clock) {
    this.clock = clock;
    return this;
  }

  /**
   * Returns a {@code server} block for nginx, and writes its index.
   *
   * @throws IOException if a folder can't be used, or there is no exchange
   */
  public String nginx() throws IOException {
    return ServerKind.NGINX.configure(deployment());
  }

  /**
   * Returns a site block for a Caddyfile, and writes its index.
   *
   * @throws IOException if a folder can't be used, or there is no exchange
   */
  public String caddy() throws IOException {
    return ServerKind.CADDY.configure(deployment());
  }

  /**
   * Returns a virtual host for Apache, and writes its index.
   *
   * @throws IOException if a folder can't be used, or there is no exchange
   */
  public String apache() throws IOException {
    return ServerKind.APACHE.configure(deployment());
  }

  private Deployment deployment() throws IOException {
    Path signed = SignedFolder.open(folder).path();
    if (!Files.isDirectory(plain)) {
      throw new IOException(plain + " is no folder; name the one you signed");
    }
    return new Deployment(
        signed.toAbsolutePath().normalize(),
        plain.toAbsolutePath().normalize(),
        listen,
        clock.instant());
  }
}
