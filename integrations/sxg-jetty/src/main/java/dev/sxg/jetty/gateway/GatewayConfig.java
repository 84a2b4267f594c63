package dev.sxg.jetty.gateway;

import dev.sxg.cert.DevCa;
import dev.sxg.cert.OcspTransport;
import dev.sxg.cert.Passphrase;
import dev.sxg.jetty.gateway.internal.config.SiteKeepers;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Sets up a {@link Gateway} whose sites are listed in a TOML file. While it runs, it takes up
 * changes to the file; a broken file leaves the old sites in force, and shows in {@link
 * Gateway#problems()}. Not thread-safe.
 *
 * <pre>{@code
 * Gateway gateway = Gateway.config(Path.of("sites.toml")).responder(cert -> responder).build();
 * }</pre>
 */
public final class GatewayConfig {
  private final Path file;
  private @Nullable DevCa development;
  private @Nullable Function<Path, OcspTransport> responders;
  private Passphrase passphrase = Passphrase.NONE;
  private @Nullable Path state;
  private @Nullable Long cacheBytes;
  private InstantSource clock = InstantSource.system();

  GatewayConfig(Path file) {
    this.file = file;
  }

  /** Has this CA issue for the sites that name no key. What its folder holds stays as it is. */
  public GatewayConfig development(DevCa ca) {
    this.development = ca;
    return this;
  }

  /**
   * Sets how the OCSP responder of the certificate in a file is reached. Sites with keys need it.
   */
  public GatewayConfig responder(Function<Path, OcspTransport> forCertificate) {
    this.responders = forCertificate;
    return this;
  }

  /** Sets the passphrase or PIN of the keys whose sites name no file for it. */
  public GatewayConfig passphrase(Passphrase passphrase) {
    this.passphrase = passphrase;
    return this;
  }

  /** Keeps each site's OCSP answers and earlier chains below this folder, under its host's name. */
  public GatewayConfig stateFolder(Path folder) {
    this.state = folder;
    return this;
  }

  /** Bounds the cache that all sites share, whatever the file says. */
  public GatewayConfig cacheSize(long bytes) {
    this.cacheBytes = Gateway.checkCacheSize(bytes);
    return this;
  }

  /** Sets the clock, which is the system's by default. */
  public GatewayConfig clock(InstantSource clock) {
    this.clock = clock;
    return this;
  }

  /**
   * Reads the file and builds the gateway. The upkeep of its certificates begins now, and ends when
   * the gateway is stopped. A site whose certificate has lapsed is served unsigned.
   *
   * @throws IllegalArgumentException naming the file, the site and the key, if the file is wrong
   * @throws SxgException if a site's key or certificate is unfit
   */
  public Gateway build() throws IOException {
    DevCa ca = development == null ? null : development.inMemory();
    SitesInFile sites =
        new SitesInFile(
            file, new SiteKeepers(ca, responders, passphrase, state, clock), cacheBytes);
    return new Gateway(sites, true, sites.cacheBytes());
  }
}
