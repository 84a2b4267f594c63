package dev.sxg.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportTest {
  private static final Map<Character, Check> CHECKS =
      Map.of(
          'p', Check.passed(Reason.CERT_HOST),
          's', Check.skipped(Reason.SCT_POLICY, "not asked"),
          'u', Check.failed(Reason.CHAIN_UNAVAILABLE, "down", "wait"),
          'f', Check.failed(Reason.CERT_EXPIRED, "old", "renew"));

  /** A letter picks a check, and a digit after it the signature that it is about. */
  private static Report report(@Nullable String url, String words) {
    List<Check> checks = new ArrayList<>();
    for (String word : words.split(" ", -1)) {
      Check check = CHECKS.get(word.charAt(0));
      checks.add(word.length() == 1 ? check : check.forSignature(word.charAt(1) - '0'));
    }
    return Report.of(url, checks);
  }

  @ParameterizedTest
  @CsvSource({
    "p s, VALID", "p u, UNDETERMINED", "u p, UNDETERMINED", "u f, INVALID", "f u, INVALID",
    "f p, INVALID", "f1 p2, VALID", "u1 p2, VALID", "f1 u2, UNDETERMINED", "f1 f2, INVALID",
    "p1 f1, INVALID", "u1 f1, INVALID", "p1 f, INVALID", "p1 u, UNDETERMINED", "u1 f, INVALID",
    "f1 u, INVALID"
  })
  void oneGoodSignatureIsEnoughAndAnyOtherFailureCounts(String checks, Verdict verdict) {
    assertEquals(verdict, report(null, checks).verdict());
    assertEquals(verdict == Verdict.VALID, report(null, checks).isValid());
  }

  @Test
  void nothingCheckedIsNotValid() {
    assertEquals(Verdict.UNDETERMINED, Report.of(null, List.of()).verdict());
  }

  @Test
  void tellsWhichChecksFailed() {
    Report report = report(null, "p s f");
    assertEquals(List.of(CHECKS.get('f')), report.failures());
    assertTrue(report.failed(Reason.CERT_EXPIRED));
    assertFalse(report.failed(Reason.CERT_HOST));
    assertFalse(report.failed(Reason.SCT_POLICY));
  }

  @Test
  void printsAllButThePassedChecks() {
    assertEquals("valid", report(null, "p").toString());
    assertEquals(
        "invalid https://a.example/\n  skipped "
            + CHECKS.get('s')
            + "\n  failed  "
            + CHECKS.get('f'),
        report("https://a.example/", "p s f").toString());
  }

  @Test
  void invisibleCharactersOfEveryPlaneAreEscaped() {
    String tag = Character.toString(0xe0041);
    String smile = Character.toString(0x1f600);
    assertEquals("\\udb40\\udc41" + smile, Check.skipped(Reason.CERT_HOST, tag + smile).message());
  }

  @Test
  void aSerialisedRefusalKeepsItsReport() throws Exception {
    Report report =
        Report.of(
            "https://example.org/",
            List.of(
                Check.passed(Reason.URL_INVALID),
                Check.skipped(Reason.SCT_POLICY, "not asked for"),
                Check.failed(Reason.STATUS_NOT_200, "it is 404", "serve it unsigned")
                    .with("status", 404)
                    .forSignature(2)));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(new SxgException(report));
    }
    SxgException copy =
        (SxgException)
            new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    assertEquals(report.toJson(), copy.report().toJson());
    assertEquals(Reason.STATUS_NOT_200, copy.reason());
    assertTrue(copy.reason().isBrowserOnly());
  }
}
