package dev.sxg.site;

import dev.sxg.core.Expect;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import dev.sxg.site.internal.extract.Extraction;
import dev.sxg.site.internal.source.SiteUrl;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Verifies exchanges, and writes their payloads as plain files. Only a payload that is proven whole
 * is written, at the path that its signed URL gives, and never outside the target. Immutable and
 * thread-safe.
 *
 * <pre>{@code
 * SiteReport report = SiteExtractor.of(SiteVerifier.of(verifier)).extract(signed, Path.of("site"));
 * }</pre>
 */
public final class SiteExtractor {
  private final SiteVerifier verifier;
  private final @Nullable String base;

  private SiteExtractor(SiteVerifier verifier, @Nullable String base) {
    this.verifier = verifier;
    this.base = base;
  }

  /** Returns an extractor for which the target stands for the root of the exchanges' one origin. */
  public static SiteExtractor of(SiteVerifier verifier) {
    return new SiteExtractor(verifier, null);
  }

  /**
   * Returns a copy for which the target stands for this URL, and which refuses what is not below
   * it.
   *
   * @throws SxgException with {@code url.invalid} if it cannot be a folder's URL
   */
  public SiteExtractor withSiteUrl(String url) throws SxgException {
    return new SiteExtractor(verifier, SiteUrl.parse(url).base());
  }

  /**
   * Extracts one exchange, or all below a folder on one thread for each core. An exchange whose
   * report is valid has been written, in place of any file that was there; no other has.
   *
   * @throws IllegalArgumentException if no site URL is set, and valid exchanges differ in origin
   */
  public SiteReport extract(Path source, Path target) throws IOException {
    Path real = source.toRealPath();
    try (Extraction extraction = new Extraction(target)) {
      SiteVerifier.Job job =
          (run, file, delivery) ->
              extraction.take(
                  file,
                  delivery.head(),
                  base,
                  payload -> run.verify(delivery, Expect.anyUrl(), payload));
      Map<Path, Report> reports =
          new LinkedHashMap<>(
              Files.isDirectory(real)
                  ? verifier.forEach(source, job, (file, report) -> {}).reports()
                  : Map.of(source, verifier.forOne(source, job)));
      extraction.finish(reports);
      return new SiteReport(reports);
    }
  }
}
