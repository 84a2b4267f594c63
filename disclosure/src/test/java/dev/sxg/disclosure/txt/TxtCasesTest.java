package dev.sxg.disclosure.txt;

import static java.util.Map.entry;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.sxg.disclosure.txt.internal.notes.Code;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Tsv;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class TxtCasesTest {
  private static final Map<String, String> REASONS =
      Map.ofEntries(
          entry("expires-far-future.txt", "~expires.far"),
          entry("bom.txt", "encoding.bom"),
          entry("no-final-newline.txt", "line.no-end"),
          entry("html-error-page.txt", "file.html"),
          entry("contact-missing.txt", "contact.missing"),
          entry("contact-bare-address.txt", "uri.no-scheme"),
          entry("contact-http.txt", "uri.not-https"),
          entry("no-space-after-colon.txt", "field.separator"),
          entry("expires-missing.txt", "expires.missing"),
          entry("expires-duplicate.txt", "expires.repeated"),
          entry("expires-past.txt", "expires.past"),
          entry("expires-rfc5322.txt", "expires.format"),
          entry("languages-duplicate.txt", "languages.repeated"),
          entry("signed-tampered.txt", "signature.bad"),
          entry("canary-rfc3339.txt", "expires.format"),
          entry("canary-expires-past.txt", "expires.past"));

  @TestFactory
  Stream<DynamicTest> everyRowGetsItsVerdictForItsOwnReason() throws Exception {
    Path folder = Needs.shared("disclosure/securitytxt");
    return Tsv.rows(folder.resolve("expected.tsv")).stream()
        .map(row -> dynamicTest(row.get("file"), () -> checkRow(folder, row)));
  }

  private static void checkRow(Path folder, Map<String, String> row) throws Exception {
    TxtChecker checker = TxtChecker.of(TxtKind.valueOf(row.get("kind").toUpperCase(Locale.ROOT)));
    boolean keyed = !row.get("key").isEmpty();
    if (keyed) {
      checker = checker.signedBy(PgpPublicKeys.read(folder.resolve(row.get("key"))));
    }
    TxtReport report =
        checker.check(folder.resolve(row.get("file")), Instant.parse(row.get("time")));
    assertEquals(row.get("expected").equals("valid"), report.isValid());
    assertEquals(REASONS.getOrDefault(row.get("file"), ""), Samples.codes(report));
    assertEquals(keyed && report.isValid(), report.signer().isPresent());
  }

  @Test
  void theManualListsEveryCode() throws Exception {
    String manual =
        Files.readString(Needs.project().resolve("docs/security-txt.md"))
            + Files.readString(Needs.project().resolve("docs/limits.md"));
    for (Code code : Code.values()) {
      assertTrue(manual.contains("`" + code.id() + "`"), code.id());
    }
  }
}
