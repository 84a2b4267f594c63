package dev.sxg.site.internal.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.disclosure.Finding;
import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.txt.TxtChecker;
import dev.sxg.disclosure.txt.TxtKind;
import dev.sxg.disclosure.txt.TxtReport;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** What else to check when a verified exchange holds a security.txt or a canary.txt. */
public final class Disclosures {
  /** The file's {@code Canonical} fields do not list the URL that it is signed for. */
  public static final Reason CANONICAL =
      Reason.of("disclosure.canonical", "RFC 9116 2.5.2", "Canonical lists the signed URL");

  /** The file is too large or damaged to tell its {@code Expires} and {@code Canonical}. */
  public static final Reason UNREADABLE =
      Reason.of("disclosure.unreadable", "site", "Expires and Canonical can be read");

  /** How much of a payload {@link #check} needs: one byte more than such a file may have. */
  public static final int MAX_BYTES = TxtChecker.MAX_BYTES + 1;

  private static final Pattern FIELD =
      Pattern.compile("(?im)^[ \t]*+(?:Contact|Expires|Canonical):");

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
    Optional<Check> unreadable = unreadable(url, payload, report);
    if (unreadable.isPresent()) {
      return List.of(unreadable.get());
    }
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

  /** Fails a file that may hide its fields, as it would escape every rule that rests on them. */
  static Optional<Check> unreadable(String url, byte[] payload, TxtReport report) {
    if (report.wasParsed()
        || report.findings().has("file.empty")
        || !(isWellKnown(url) || showsField(payload))) {
      return Optional.empty();
    }
    Finding cause = report.findings().at(Level.ERROR).get(0);
    return Optional.of(
        Check.failed(
                UNREADABLE,
                "no field can be read, so Expires and Canonical are unknown: " + cause.message(),
                "do not trust it; if it is yours, " + cause.cure())
            .with("finding", cause.code()));
  }

  /** Elsewhere, the name may be that of a chapter on security. */
  static boolean isWellKnown(String url) {
    String path = path(url);
    int slash = path.lastIndexOf('/');
    return appliesTo(url) && (slash == 0 || path.substring(0, slash).endsWith("/.well-known"));
  }

  /** Searches the text, since the parser gives up on a large or damaged file. */
  private static boolean showsField(byte[] payload) {
    String text = new String(payload, ISO_8859_1).replaceAll("[\\x00\\x80-\\xff]", "");
    return FIELD.matcher(text).find();
  }

  /** The one rule for URLs: the last segment of the path counts, and a query does not. */
  static Optional<TxtKind> kind(String url) {
    return TxtKind.ofName(path(url));
  }

  private static String path(String url) {
    return WebUrl.parse(url).map(WebUrl::path).orElse("");
  }
}
