package dev.sxg.site.internal.source;

import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.disclosure.txt.TxtChecker;
import dev.sxg.disclosure.txt.TxtKind;
import dev.sxg.disclosure.txt.TxtReport;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** What else to check when a verified exchange holds a security.txt or a canary.txt. */
public final class Disclosures {
  /** The file's {@code Canonical} fields do not list the URL that it is signed for. */
  public static final Reason CANONICAL =
      Reason.of("disclosure.canonical", "RFC 9116 2.5.2", "Canonical lists the signed URL");

  /** How much of a payload {@link #check} needs: one byte more than such a file may have. */
  public static final int MAX_BYTES = TxtChecker.MAX_BYTES + 1;

  private Disclosures() {}

  /** Returns whether a URL is that of a security.txt or a canary.txt. */
  public static boolean appliesTo(String url) {
    return kind(url).isPresent();
  }

  /**
   * Compares {@code Canonical} with the signed URL. Returns no check for any other kind of file.
   *
   * @param payload the verified payload, or its first {@link #MAX_BYTES} bytes
   */
  public static List<Check> check(String url, byte[] payload) {
    Optional<TxtKind> kind = kind(url);
    if (kind.isEmpty()) {
      return List.of();
    }
    // The fields are read whatever the time, so any will do.
    TxtReport report = TxtChecker.of(kind.get()).check(payload, Instant.EPOCH);
    if (report.canonical().isEmpty()) {
      return List.of(Check.skipped(CANONICAL, "no Canonical field could be read in the file"));
    }
    return List.of(
        report.allowsUrl(url)
            ? Check.passed(CANONICAL)
            : Check.failed(
                    CANONICAL,
                    "the file's Canonical fields do not list the URL that it is signed for",
                    "do not trust it; if it is yours, add the URL as a Canonical field")
                .with("url", url)
                .with("canonical", String.join(" ", report.canonical())));
  }

  private static Optional<TxtKind> kind(String url) {
    return WebUrl.parse(url).flatMap(parsed -> TxtKind.ofName(parsed.path()));
  }
}
