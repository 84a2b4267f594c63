package dev.sxg.jetty.site.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.internal.support.Sha256;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Preload;
import dev.sxg.jetty.internal.OuterResponse;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.PublicKey;
import java.time.InstantSource;
import java.util.Base64;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.StringUtil;

/**
 * Shows a site in Chromium when its origin is not there. A landing page prefetches the first page
 * and its subresources, as a referrer would. A stand-in for the origin, on loopback, supplies what
 * is not preloaded and the pages that links lead to.
 */
public final class ChromiumPreview implements Closeable {
  /** No file is served under a dot name, so this hides none. */
  private static final String LANDING = "/.sxg-preview";

  private static final String PAGE =
      """
      <!doctype html>
      <meta charset="utf-8">
      <title>sxg preview</title>
      <link rel="icon" href="data:,">
      <p>Opening <a href="%s" data-prefetch="%s">%s</a> from its signed exchange.
      <script>
        const link = document.querySelector('a');
        const prefetch = (href) => new Promise((done) => document.head.append(Object.assign(
            document.createElement('link'), {rel: 'prefetch', href, onload: done, onerror: done})));
        Promise.all(link.dataset.prefetch.split(' ').map(prefetch)).then(() => link.click());
      </script>
      """;

  private final Catalog catalog;
  private final Catalog.Listed first;
  private final Set<String> pins = new LinkedHashSet<>();
  private final SiteListener origin;

  /** Starts the stand-in. */
  public ChromiumPreview(Catalog catalog, InstantSource clock) throws IOException {
    this.catalog = catalog;
    this.first = firstPage(catalog);
    ExchangeHead head = catalog.head(first);
    CertChain chain = chainOf(head);
    // A real certificate must earn Chromium's trust as it will in production.
    if (SiteResponder.isDevelopment(chain)) {
      pins.add(pin(chain.leaf().getPublicKey()));
    }
    ThrowawayTls tls = ThrowawayTls.create(clock.instant());
    pins.add(pin(tls.key()));
    // Pages come only as exchanges, so that a refused one is an error and not a quiet fallback.
    SiteResponder standIn =
        new SiteResponder(
            catalog,
            any -> true,
            request -> "document".equals(request.getHeaders().get("Sec-Fetch-Dest")),
            clock,
            null);
    this.origin =
        SiteListener.start(
            new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0),
            tls.context(),
            new Handler.Abstract() {
              @Override
              public boolean handle(Request request, Response response, Callback callback)
                  throws IOException {
                return standIn.handle(request, response, callback);
              }
            });
  }

  /** Puts the landing page in front of the site. */
  public Handler before(Handler site) {
    return new Handler.Wrapper(site) {
      @Override
      public boolean handle(Request request, Response response, Callback callback)
          throws Exception {
        if (!LANDING.equals(request.getHttpURI().getPath())) {
          return super.handle(request, response, callback);
        }
        response
            .getHeaders()
            .put(HttpHeader.CONTENT_TYPE, "text/html; charset=utf-8")
            .put(HttpHeader.CACHE_CONTROL, "no-store");
        OuterResponse.send(request, response, landingPage().getBytes(UTF_8), callback);
        return true;
      }
    };
  }

  /**
   * Returns a line for a POSIX shell. The keys are trusted only in the new, empty profile.
   *
   * @param server where the handler from {@link #before} listens, which must be loopback
   */
  public String commandLine(String server, boolean asRoot) {
    return "chromium --user-data-dir=\"$(mktemp -d)\" --no-first-run"
        + (asRoot ? " --no-sandbox " : " ")
        + Stream.of(
                "--ignore-certificate-errors-spki-list=" + String.join(",", pins),
                "--host-resolver-rules=MAP " + first.url().host() + " 127.0.0.1:" + origin.port(),
                server + LANDING)
            .map(word -> "'" + word.replace("'", "'\\''") + "'")
            .collect(Collectors.joining(" "));
  }

  @Override
  public void close() throws IOException {
    origin.close();
  }

  private String landingPage() throws IOException {
    String page = catalog.pathOfFile(first);
    Set<String> files = new LinkedHashSet<>(List.of(page));
    for (Preload preload : catalog.head(first).preloads()) {
      catalog.signedFor(preload.url()).map(catalog::pathOfFile).ifPresent(files::add);
    }
    // Canonical paths hold no markup.
    return PAGE.formatted(
        page, String.join(" ", files), StringUtil.sanitizeXmlString(first.url().toString()));
  }

  private CertChain chainOf(ExchangeHead head) throws IOException {
    Optional<CertChain> published = catalog.chainOf(head);
    if (published.isPresent()) {
      return published.get();
    }
    return head.signatures()
        .get(0)
        .carriedChain()
        .orElseThrow(
            () ->
                new IOException(
                    "the chain of "
                        + head.url()
                        + " is not in the folder; sign with a certificate, and leave its chain at the default URL"));
  }

  private static Catalog.Listed firstPage(Catalog catalog) throws IOException {
    Optional<Catalog.Listed> home = catalog.signedFor(catalog.base(), Optional.empty());
    return home.or(
            () -> catalog.all().stream().filter(each -> each.name().contains(".htm")).findFirst())
        .or(() -> catalog.all().stream().findFirst())
        .orElseThrow(
            () -> new IOException("there is no exchange to show; sign a site into the folder"));
  }

  private static String pin(PublicKey key) {
    return Base64.getEncoder().encodeToString(Sha256.of(key.getEncoded()));
  }
}
