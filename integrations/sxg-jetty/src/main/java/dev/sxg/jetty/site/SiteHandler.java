package dev.sxg.jetty.site;

import dev.sxg.cert.CertChain;
import dev.sxg.jetty.internal.JettyHeaders;
import dev.sxg.jetty.site.internal.Catalog;
import dev.sxg.jetty.site.internal.SiteResponder;
import dev.sxg.jetty.site.internal.SiteTrust;
import dev.sxg.site.SiteVerifier;
import java.io.IOException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.function.Predicate;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/**
 * Serves a signed folder: each exchange under its file's name, each resource under its signed path
 * in the form that Accept asks for, and the chains and validity data. It follows changes to the
 * folder, and leaves any other path to the next handler. It needs no key, and checks no signature
 * unless it is given a {@linkplain Builder#verifier verifier}.
 *
 * <p>Jetty by default refuses a path that holds {@code %25}, and answers with at most 16 KiB of
 * headers; see {@code HttpConfiguration} if your site needs more.
 */
public final class SiteHandler extends Handler.Abstract {
  private final SiteResponder responder;

  private SiteHandler(SiteResponder responder) {
    this.responder = responder;
  }

  /** Starts a handler for a folder of {@code .sxg} files. */
  public static Builder builder(Path folder) {
    return new Builder(folder);
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) throws IOException {
    return responder.handle(request, response, callback);
  }

  /** Sets up a {@link SiteHandler}. Not thread-safe. */
  public static final class Builder {
    private final Path folder;
    private Predicate<CertChain> inlines = SiteResponder::isDevelopment;
    private @Nullable SiteVerifier verifier;
    private @Nullable String siteUrl;
    private InstantSource clock = InstantSource.system();

    private Builder(Path folder) {
      this.folder = folder;
    }

    /**
     * Sets whether each exchange carries the folder's copy of its chain in a {@code data:} URL, so
     * that it verifies with no origin. By default only those under the development CA do.
     */
    public Builder inlineChains(boolean inline) {
      this.inlines = chain -> inline;
      return this;
    }

    /**
     * Serves only what verifies. Each exchange is verified whole for each request, before a byte of
     * it is sent, and one that is not valid gets 403.
     *
     * @param siteUrl what every exchange must be below, or null for the folder's one origin
     */
    public Builder verifier(SiteVerifier verifier, @Nullable String siteUrl) {
      this.verifier = verifier;
      this.siteUrl = siteUrl;
      return this;
    }

    /** Sets the clock, which is the system's by default. */
    public Builder clock(InstantSource clock) {
      this.clock = clock;
      return this;
    }

    /**
     * Builds the handler.
     *
     * @throws IOException if the folder can't be read
     */
    public SiteHandler build() throws IOException {
      return build(new Catalog(folder));
    }

    SiteHandler build(Catalog catalog) throws IOException {
      return new SiteHandler(
          new SiteResponder(
              catalog,
              inlines,
              request -> JettyHeaders.wantExchange(request.getHeaders()),
              clock,
              verifier == null ? null : SiteTrust.of(verifier, catalog, siteUrl)));
    }
  }
}
