package dev.sxg.servlet;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.CertificateKeeper;
import dev.sxg.core.Serving;
import dev.sxg.core.Signer;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.SxgException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Signs with a keeper's certificate, and serves its chains under the context path. */
final class KeptCertificate implements SignerSource {
  private static final String CHAIN_SUFFIX = ".cbor";
  private static final Duration LIFETIME = Duration.ofDays(1);

  private final CertificateKeeper keeper;
  private final WebUrl origin;
  private final InstantSource clock;
  private volatile @Nullable Prepared prepared;

  private record Prepared(CertChain chain, String contextPath, Signer signer) {}

  KeptCertificate(CertificateKeeper keeper, WebUrl origin, InstantSource clock) {
    this.keeper = keeper;
    this.origin = origin;
    this.clock = clock;
  }

  @Override
  public Lease lease(String contextPath) throws SxgException {
    CertificateKeeper.Current current = keeper.current().orElseThrow(this::whyNone);
    CertChain chain = current.chain();
    Prepared known = prepared;
    if (known == null || !known.chain().equals(chain) || !known.contextPath().equals(contextPath)) {
      Signer signer =
          Signer.builder(current.key(), chain)
              .certUrl(origin.origin() + contextPath + "/" + Serving.chainPath(chain))
              .lifetime(LIFETIME)
              .clock(clock)
              .build()
              .withNotAfter(chain.leaf().getNotAfter().toInstant());
      known = new Prepared(chain, contextPath, signer);
      prepared = known;
    }
    return new Lease(known.signer(), current.until());
  }

  private SxgException whyNone() {
    // The problem may have passed since the keeper was asked.
    return keeper.problems().stream()
        .findFirst()
        .map(SxgException::new)
        .orElseGet(
            () ->
                new SxgException(
                    SigningFilter.NOT_HELD, "the certificate was not ready", "ask again"));
  }

  /** A name that the keeper does not know is left to the application, which may have its own. */
  @Override
  public boolean servesChain(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    String path = request.getRequestURI();
    if (!path.endsWith(CHAIN_SUFFIX) || !List.of("GET", "HEAD").contains(request.getMethod())) {
      return false;
    }
    String folder = request.getServletContext().getContextPath() + "/" + Serving.CHAINS_PATH;
    CertChain chain =
        path.startsWith(folder)
            ? named(path.substring(folder.length(), path.length() - CHAIN_SUFFIX.length()))
            : null;
    if (chain == null) {
      return false;
    }
    if (chain.ocsp().isEmpty()) {
      response.sendError(HttpServletResponse.SC_SERVICE_UNAVAILABLE);
      return true;
    }
    byte[] body = chain.encoded();
    Serving.chainHeaders(chain, clock.instant()).forEach(response::setHeader);
    response.setContentLength(body.length);
    if (request.getMethod().equals("GET")) {
      response.getOutputStream().write(body);
    }
    return true;
  }

  private @Nullable CertChain named(String name) throws InterruptedIOException {
    try {
      return keeper.chain(name).orElse(null);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while looking for a chain");
    }
  }
}
