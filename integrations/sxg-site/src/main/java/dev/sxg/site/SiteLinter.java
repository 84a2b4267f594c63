package dev.sxg.site;

import dev.sxg.core.Delivery;
import dev.sxg.core.Expect;
import dev.sxg.report.Check;
import dev.sxg.report.Diagnosis;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.site.internal.lint.FolderPages;
import dev.sxg.site.internal.lint.LintReasons;
import dev.sxg.site.internal.lint.Linter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Applies the format's own rules and those of large caches, to a folder or to one exchange. It
 * checks no signature and no trust unless it is given a {@link SiteVerifier}. Immutable and
 * thread-safe.
 *
 * <pre>{@code
 * Map<Path, Diagnosis> found = SiteLinter.create().lintFolder(Path.of("out"));
 * }</pre>
 */
public final class SiteLinter {
  /** cert-url is https. */
  public static final Reason CERT_URL = LintReasons.CERT_URL;

  /** At least 120 seconds remain. */
  public static final Reason REMAINING_LIFE = LintReasons.REMAINING_LIFE;

  /** The signature is not about to expire. */
  public static final Reason NEAR_EXPIRY = LintReasons.NEAR_EXPIRY;

  /** The signed Link has no more than 20 preloads, and nothing but preloads. */
  public static final Reason LINK = LintReasons.LINK;

  /** The signed Link has only the parameters that caches know. */
  public static final Reason LINK_PARAMETER = LintReasons.LINK_PARAMETER;

  private final InstantSource clock;
  private final Duration nearExpiry;
  private final @Nullable SiteVerifier verifier;

  private SiteLinter(InstantSource clock, Duration nearExpiry, @Nullable SiteVerifier verifier) {
    this.verifier = verifier;
    this.clock = clock;
    this.nearExpiry = nearExpiry;
  }

  /** Returns a linter on the system's clock, which warns of signatures with under 2 days left. */
  public static SiteLinter create() {
    return new SiteLinter(InstantSource.system(), Duration.ofDays(2), null);
  }

  /** Returns a copy with another clock. */
  public SiteLinter withClock(InstantSource other) {
    return new SiteLinter(other, nearExpiry, verifier);
  }

  /** Returns a copy that warns of signatures that expire this soon. */
  public SiteLinter withExpiryWarning(Duration within) {
    return new SiteLinter(clock, within, verifier);
  }

  /** Returns a copy that also verifies. A stream is then read into a temporary file. */
  public SiteLinter withVerifier(SiteVerifier other) {
    return new SiteLinter(clock, nearExpiry, other);
  }

  /**
   * Lints every {@code .sxg} file below a folder, in the order of the names. A file that cannot be
   * read fails with {@link SiteReport#UNREADABLE}.
   */
  public Map<Path, Diagnosis> lintFolder(Path folder) throws IOException {
    SignedFolder opened = SignedFolder.open(folder);
    List<Path> files = opened.exchanges();
    SiteVerifier withChains =
        verifier == null
            ? null
            : verifier.withChainsFrom(
                SignedFolder.containing(folder.resolve("any")).orElse(opened));
    Linter linter = linter(() -> files);
    Map<Path, Diagnosis> found = new LinkedHashMap<>();
    for (Path file : files) {
      try (InputStream in = Files.newInputStream(file)) {
        found.put(file, verified(linter.lint(in, null), withChains, file, null));
      } catch (FileSystemException e) {
        found.put(file, new Diagnosis(SiteReport.unreadable(e), List.of()));
      }
    }
    return Collections.unmodifiableMap(found);
  }

  /** Lints one file, and compares its preloads with the signed folder that it lies in. */
  public Diagnosis lint(Path file) throws IOException {
    SignedFolder folder = SignedFolder.containing(file).orElse(null);
    try (InputStream in = Files.newInputStream(file)) {
      if (!Files.isRegularFile(file)) {
        return lint(in);
      }
      Diagnosis found = linter(folder == null ? null : folder::exchanges).lint(in, null);
      return verified(found, withChainsFrom(folder), file, null);
    }
  }

  /**
   * Returns what the pages of a signed folder, or one page in such a folder, will still ask of the
   * origin. Exchanges that cannot be read are passed over.
   */
  public List<OriginRequest> originRequests(Path path) throws IOException {
    if (Files.isDirectory(path)) {
      return OriginRequest.of(new FolderPages(SignedFolder.open(path).exchanges()).ofAll());
    }
    SignedFolder folder = SignedFolder.containing(path).orElse(null);
    return folder == null
        ? List.of()
        : OriginRequest.of(new FolderPages(folder.exchanges()).of(List.of(path)));
  }

  /** Lints one exchange, which is read to its end. */
  public Diagnosis lint(InputStream exchange) throws IOException {
    return lintStream(exchange, null);
  }

  /** Lints an exchange along with the HTTP response that carried it from this URL. */
  public Diagnosis lintServed(
      String url, Map<String, List<String>> outerHeaders, InputStream exchange) throws IOException {
    return lintStream(exchange, new Linter.Served(url, outerHeaders));
  }

  private Diagnosis lintStream(InputStream exchange, Linter.@Nullable Served served)
      throws IOException {
    if (verifier == null) {
      return linter(null).lint(exchange, served);
    }
    Path copy = Files.createTempFile("sxg-lint", ".sxg");
    try {
      try (OutputStream out = Files.newOutputStream(copy)) {
        exchange.transferTo(out);
      }
      try (InputStream in = Files.newInputStream(copy)) {
        return verified(linter(null).lint(in, served), verifier, copy, served);
      }
    } finally {
      Files.deleteIfExists(copy);
    }
  }

  private @Nullable SiteVerifier withChainsFrom(@Nullable SignedFolder folder) {
    return verifier == null || folder == null ? verifier : verifier.withChainsFrom(folder);
  }

  /** Adds the verifier's failures, but for those that the lint rules have found too. */
  private static Diagnosis verified(
      Diagnosis linted, @Nullable SiteVerifier verifier, Path file, Linter.@Nullable Served served)
      throws IOException {
    if (verifier == null) {
      return linted;
    }
    Report report = linted.report();
    List<Check> checks = new ArrayList<>(report.checks());
    try (InputStream in = Files.newInputStream(file)) {
      Delivery delivery =
          served == null ? Delivery.file(in) : Delivery.served(served.headers(), in);
      verifier.verify(delivery, Expect.anyUrl()).failures().stream()
          .filter(failure -> !report.failed(failure.reason()))
          .forEach(checks::add);
    }
    return new Diagnosis(Report.of(report.url().orElse(null), checks), linted.warnings());
  }

  private Linter linter(Linter.@Nullable Neighbours neighbours) {
    return new Linter(clock.instant(), nearExpiry, neighbours);
  }
}
