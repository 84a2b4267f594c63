package dev.sxg.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.internal.support.Json;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReportPrinterTest {
  private static final String URL = "https://example.org/é\033[2J\n\u202e";
  private static final List<Check> CHECKS =
      List.of(
          Check.passed(Reason.URL_INVALID),
          Check.skipped(Reason.SCT_POLICY, "no list"),
          Check.failed(Reason.OCSP_EXPIRED, "lapsed", "renew").with("at", 5).forSignature(2));

  private final StringWriter text = new StringWriter();
  private final PrintWriter out = new PrintWriter(text);

  @Test
  void textPutsFailuresFirstAndEscapesStrangersText() {
    ReportPrinter.text(out, Report.of(URL, CHECKS), "a.sxg", false);
    assertEquals(
        List.of(
            "invalid  https://example.org/é\\u001b[2J\\u000a\\u202e  (a.sxg)",
            "  failed  ocsp.expired (section 4, signature 2): lapsed",
            "          at: 5",
            "          to fix: renew",
            "  skipped sct.policy (section 4): no list"),
        text.toString().lines().toList());
  }

  @Test
  void verboseTextAddsWhatPassed() {
    ReportPrinter.text(out, Report.of(null, CHECKS), null, true);
    assertTrue(
        text.toString()
            .contains("  passed  " + Reason.URL_INVALID.rule() + " (url.invalid, section 5.3)"),
        text.toString());
  }

  @Test
  void jsonIsOneAsciiLineEach() throws IOException {
    out.println(Json.line(ReportPrinter.fields(Report.of(URL, CHECKS), "a.sxg")));
    out.println(Report.of(null, List.of()).toJson());
    List<String> lines = text.toString().lines().toList();
    assertEquals("{\"verdict\":\"undetermined\",\"url\":null,\"checks\":[]}", lines.get(1));
    assertFalse(lines.get(0).matches(".*[^ -~].*"));
    JsonNode report = new ObjectMapper().readTree(lines.get(0));
    assertEquals(URL, report.get("url").asText());
    assertEquals("a.sxg", report.get("file").asText());
    assertEquals(
        "{'code':'ocsp.expired','status':'failed','section':'4','message':'lapsed',"
            + "'cure':'renew','values':{'at':'5'},'signature':2}",
        report.at("/checks/2").toString().replace('"', '\''));
  }
}
