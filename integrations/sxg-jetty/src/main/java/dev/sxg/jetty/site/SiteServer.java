package dev.sxg.jetty.site;

import dev.sxg.jetty.site.internal.Catalog;
import dev.sxg.jetty.site.internal.ChromiumPreview;
import dev.sxg.jetty.site.internal.SiteListener;
import dev.sxg.site.SiteVerifier;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.Optional;
import org.eclipse.jetty.server.Handler;
import org.jspecify.annotations.Nullable;

/**
 * Serves a signed folder on plain HTTP, as a {@link SiteHandler} does but with gzip, on Jetty
 * threads of its own.
 *
 * <pre>{@code
 * try (SiteServer server = SiteServer.builder(folder).start()) {
 *   System.out.println(server.url());
 *   server.join();
 * }
 * }</pre>
 */
public final class SiteServer implements Closeable {
  private final Catalog catalog;
  private final SiteListener listener;
  private final @Nullable ChromiumPreview preview;

  private SiteServer(Catalog catalog, SiteListener listener, @Nullable ChromiumPreview preview) {
    this.catalog = catalog;
    this.listener = listener;
    this.preview = preview;
  }

  /** Starts a server for a folder of {@code .sxg} files. */
  public static Builder builder(Path folder) {
    return new Builder(folder);
  }

  /** Returns the URL of the site's root on this server. It ends with a slash. */
  public String url() {
    return listener.url() + catalog.base();
  }

  /** Returns the origin that the folder's first exchange claims, if there is one. */
  public Optional<String> origin() {
    return catalog.all().stream().map(listed -> listed.url().origin()).findFirst();
  }

  /** Returns whether the folder held no exchange when it was last scanned. */
  public boolean isEmpty() {
    return catalog.all().isEmpty();
  }

  /** Returns a line for a POSIX shell that opens the site in Chromium, if there is a preview. */
  public Optional<String> chromiumCommand() {
    boolean asRoot = "root".equals(System.getProperty("user.name"));
    return Optional.ofNullable(preview).map(shown -> shown.commandLine(listener.url(), asRoot));
  }

  /** Waits until the server is closed. */
  public void join() throws InterruptedException {
    listener.join();
  }

  @Override
  public void close() throws IOException {
    try (preview) {
      listener.close();
    }
  }

  /** Sets up a {@link SiteServer}. Not thread-safe. */
  public static final class Builder {
    private final Path folder;
    private final SiteHandler.Builder handler;
    private InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    private InstantSource clock = InstantSource.system();
    private boolean chromiumPreview;
    private boolean verifies;

    private Builder(Path folder) {
      this.folder = folder;
      this.handler = SiteHandler.builder(folder);
    }

    /** Sets where to listen. The default is any free port of loopback. */
    public Builder listen(InetSocketAddress address) {
      this.address = address;
      return this;
    }

    /** See {@link SiteHandler.Builder#inlineChains}. */
    public Builder inlineChains(boolean inline) {
      handler.inlineChains(inline);
      return this;
    }

    /** See {@link SiteHandler.Builder#verifier}. */
    public Builder verifier(SiteVerifier verifier, @Nullable String siteUrl) {
      handler.verifier(verifier, siteUrl);
      this.verifies = true;
      return this;
    }

    /**
     * Sets whether to run a stand-in for the origin too, for {@link SiteServer#chromiumCommand}.
     */
    public Builder chromiumPreview(boolean preview) {
      this.chromiumPreview = preview;
      return this;
    }

    /** Sets the clock, which is the system's by default. */
    public Builder clock(InstantSource clock) {
      this.clock = clock;
      return this;
    }

    /**
     * Starts to listen.
     *
     * @throws IOException if the folder can't be read, or the address can't be used
     * @throws IllegalArgumentException if a preview is asked for away from loopback
     */
    public SiteServer start() throws IOException {
      if (chromiumPreview && verifies) {
        throw new IllegalArgumentException(
            "in a preview Chromium does the verifying; choose one of the two");
      }
      var host = address.getAddress();
      if (chromiumPreview
          && host != null
          && !host.isLoopbackAddress()
          && !host.isAnyLocalAddress()) {
        throw new IllegalArgumentException(
            "without TLS, Chromium takes exchanges only from loopback; listen on 127.0.0.1");
      }
      Catalog catalog = new Catalog(folder);
      Handler site = handler.clock(clock).build(catalog);
      if (!chromiumPreview) {
        return new SiteServer(catalog, SiteListener.start(address, null, site), null);
      }
      ChromiumPreview preview = new ChromiumPreview(catalog, clock);
      try {
        return new SiteServer(
            catalog, SiteListener.start(address, null, preview.before(site)), preview);
      } catch (IOException | RuntimeException e) {
        preview.close();
        throw e;
      }
    }
  }
}
