package dev.sxg.site.internal.publisher;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.Ocsp;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.site.internal.folder.PublishedChains;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gives chains the newest good OCSP answer that can be had. */
public record ChainStapler(Publisher publisher, Consumer<String> warn) {
  public CertChain freshest(CertChain given, @Nullable CertChain published) throws IOException {
    return Ocsp.freshest(given, published, publisher.responder(), publisher.clock(), warn);
  }

  /** Seeks a new answer for exchanges to carry, and makes do with the one that they carry now. */
  public CertChain freshestOr(CertChain given, @Nullable CertChain carried) throws IOException {
    try {
      return freshest(given, null);
    } catch (SxgException e) {
      if (carried == null || e.reason().equals(Reason.OCSP_REVOKED)) {
        throw e;
      }
      warn.accept(
          "keeping the OCSP answer that holds until "
              + CarriedChains.end(carried)
              + ": "
              + cause(e));
      return carried;
    }
  }

  /** Returns the publisher with an answer that holds, asking the responder only if it has none. */
  public Publisher withAnswer() throws IOException {
    CertChain chain = publisher.chain();
    if (chain == null || holds(chain, publisher.clock().instant())) {
      return publisher;
    }
    return publisher.withChain(freshest(chain, null));
  }

  /** Publishes the publisher's chain with the best answer, and returns when that lapses. */
  public Instant publish(CertChain given, PublishedChains chains) throws IOException {
    CertChain fresh = freshest(given, chains.read(given.name()).orElse(null));
    chains.write(fresh);
    return fresh.ocsp().orElseThrow().nextUpdate();
  }

  /** Keeps the chains of earlier certificates usable for as long as their exchanges are cached. */
  public void maintainEarlier(PublishedChains chains) throws IOException {
    Optional<String> current = Optional.ofNullable(publisher.chain()).map(CertChain::name);
    for (CertChain chain : chains.prune()) {
      boolean expired = publisher.clock().instant().isAfter(chain.leaf().getNotAfter().toInstant());
      if (!expired && !current.equals(Optional.of(chain.name()))) {
        try {
          chains.write(freshest(chain, null));
        } catch (SxgException e) {
          warn.accept("the earlier chain " + chain.name() + " has no new OCSP answer: " + cause(e));
        }
      }
    }
  }

  static void refuseIfRevoked(List<Check> checks) throws SxgException {
    for (Check check : checks) {
      if (check.isFailed() && check.reason().equals(Reason.OCSP_REVOKED)) {
        throw new SxgException(check);
      }
    }
  }

  private static boolean holds(CertChain chain, Instant now) throws SxgException {
    List<Check> checks = chain.checkOcsp(now);
    refuseIfRevoked(checks);
    for (Check check : checks) {
      if (check.isFailed()) {
        return false;
      }
    }
    return true;
  }

  private static String cause(SxgException e) {
    return e.report().failures().get(0).message();
  }
}
