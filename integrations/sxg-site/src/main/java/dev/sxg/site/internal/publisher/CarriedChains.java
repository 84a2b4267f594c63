package dev.sxg.site.internal.publisher;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.OcspAnswer;
import dev.sxg.core.SignatureInfo;
import dev.sxg.report.Check;
import dev.sxg.report.SxgException;
import dev.sxg.site.internal.folder.ExchangeFile;
import dev.sxg.site.internal.folder.Layout;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The copies of the publisher's chain in exchanges' {@code data:} cert-urls. No signature covers
 * them, so each is judged afresh, and only once in a run. Thread-safe.
 */
public final class CarriedChains {
  private final CertChain given;
  private final Instant now;
  private final Map<String, Optional<CertChain>> byUrl = new ConcurrentHashMap<>();

  public CarriedChains(CertChain given, Instant now) {
    this.given = given;
    this.now = now;
  }

  /** Returns the chain that a signature carries, if it is the publisher's and its answer holds. */
  public Optional<CertChain> of(SignatureInfo signature) {
    return signature.carriesChain()
        ? byUrl.computeIfAbsent(signature.certUrl().orElseThrow(), url -> judge(signature))
        : Optional.empty();
  }

  /** Takes note of the chains that a folder's exchanges carry. */
  public void readFolder(Path folder) throws IOException {
    if (Files.isDirectory(folder)) {
      for (Path file : Layout.list(folder).exchanges()) {
        read(file);
      }
    }
  }

  /** Returns the one with the newest answer among those seen so far. */
  public Optional<CertChain> newest() {
    return byUrl.values().stream()
        .flatMap(Optional::stream)
        .max(Comparator.comparing(chain -> answer(chain).thisUpdate()));
  }

  public boolean isHalfSpent(CertChain carried) {
    return !now.isBefore(answer(carried).midpoint());
  }

  /** Returns whether a carried answer is half spent and the fresh chain has a newer one. */
  public boolean givesWay(CertChain carried, CertChain fresh) {
    return isHalfSpent(carried) && answer(fresh).thisUpdate().isAfter(answer(carried).thisUpdate());
  }

  /** Returns when the OCSP answer of a stapled chain lapses. */
  public static Instant end(CertChain chain) {
    return answer(chain).nextUpdate();
  }

  private void read(Path file) throws IOException {
    try (ExchangeFile stored = ExchangeFile.open(file)) {
      stored.head().signatures().forEach(this::of);
    } catch (SxgException | FileSystemException reportedByTheRun) {
      // It has no answer to offer.
    }
  }

  private Optional<CertChain> judge(SignatureInfo signature) {
    try {
      CertChain chain = signature.carriedChain().orElseThrow();
      boolean sound =
          chain.ocsp().isPresent()
              && chain.equals(given.withOcsp(answer(chain).encoded()))
              && chain.checkOcsp(now).stream().noneMatch(Check::isFailed);
      return sound ? Optional.of(chain) : Optional.empty();
    } catch (SxgException damaged) {
      return Optional.empty();
    }
  }

  private static OcspAnswer answer(CertChain chain) {
    return chain.ocsp().orElseThrow();
  }
}
