package dev.sxg.disclosure.txt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.disclosure.Finding;
import dev.sxg.disclosure.Level;
import java.time.Instant;
import java.util.stream.Collectors;

/** Texts and shorthands that the tests share. */
final class Samples {
  static final Instant NOW = Instant.parse("2026-01-15T12:00:00Z");
  static final String CONTACT = "Contact: mailto:security@example.org\n";
  static final String EXPIRES = "Expires: 2026-09-30T00:00:00Z\n";
  static final String URL = "https://example.org/.well-known/security.txt";
  static final String MINIMAL = CONTACT + EXPIRES;
  static final String PLACED = "Canonical: " + URL + "\n" + MINIMAL;
  static final String CANARY = CONTACT + "Expires: Wed, 30 Sep 2026 18:00:00 -0700\n";
  static final TxtChecker SECURITY = TxtChecker.of(TxtKind.SECURITY);

  private Samples() {}

  static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }

  static TxtReport check(String text) {
    return SECURITY.check(bytes(text), NOW);
  }

  /** All but the INFO findings: {@code code@line} for an error, with ~ or ? before the others. */
  static String summary(TxtReport report) {
    return report.findings().all().stream()
        .filter(finding -> finding.level() != Level.INFO)
        .map(Samples::summary)
        .collect(Collectors.joining(" "));
  }

  private static String summary(Finding finding) {
    String mark = finding.level() == Level.WARNING ? "~" : "?";
    return (finding.level() == Level.ERROR ? "" : mark)
        + finding.code()
        + (finding.location().line().isPresent() ? "@" + finding.location().line().getAsInt() : "");
  }

  /** As {@link #summary}, without the lines. */
  static String codes(TxtReport report) {
    return summary(report).replaceAll("@\\d+", "");
  }
}
