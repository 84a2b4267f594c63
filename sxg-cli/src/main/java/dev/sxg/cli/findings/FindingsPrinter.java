package dev.sxg.cli.findings;

import static dev.sxg.cli.ReportPrinter.word;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.sxg.cli.ExitCode;
import dev.sxg.cli.JsonLine;
import dev.sxg.disclosure.Finding;
import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.Level;
import dev.sxg.report.Verdict;
import dev.sxg.report.internal.support.Terminal;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URI;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Prints findings for people or as JSON. Everything that it prints may be a stranger's text. */
public final class FindingsPrinter {
  private static final int SHOWN = 100;
  private static final int SHOWN_OF_A_CODE = 20;

  /** These say that the document was never seen whole, and nothing against it. */
  private static final Set<String> NOT_READ = Set.of("json.memory", "http.unreachable");

  private final Findings findings;
  private final boolean strict;
  private final Verdict verdict;

  private FindingsPrinter(Findings findings, boolean strict) {
    this.findings = findings;
    this.strict = strict;
    if (findings.all().stream().anyMatch(this::fails)) {
      verdict = Verdict.INVALID;
    } else if (!wasRead() || (strict && !findings.isStrictlyValid())) {
      verdict = Verdict.UNDETERMINED;
    } else {
      verdict = Verdict.VALID;
    }
  }

  /** Judges a document by its findings. */
  public static FindingsPrinter of(Findings findings, boolean strict) {
    return new FindingsPrinter(findings, strict);
  }

  private boolean wasRead() {
    return NOT_READ.stream().noneMatch(findings::has);
  }

  private boolean fails(Finding finding) {
    return finding.level() == Level.ERROR
        ? !NOT_READ.contains(finding.code())
        : strict && finding.level() == Level.WARNING;
  }

  public int exitCode() {
    return ExitCode.of(verdict);
  }

  /** Prints the verdict on a line that starts with the name, then the findings. */
  public void text(PrintWriter out, String name) {
    String note = "";
    if (verdict != Verdict.VALID && findings.isValid() && wasRead()) {
      note = " under --strict";
    } else if (verdict == Verdict.VALID && !findings.at(Level.NOT_CHECKED).isEmpty()) {
      note = ", with parts not checked";
    }
    out.println(Terminal.safe(name) + ": " + word(verdict) + note);
    list(out, findings);
  }

  /** Prints the findings, errors first. Of very many, it prints some of each code. */
  public static void list(PrintWriter out, Findings findings) {
    boolean many = findings.all().size() > SHOWN;
    Map<String, Integer> counts = new HashMap<>();
    List<Finding> shown =
        findings.all().stream()
            .sorted(Comparator.comparing(Finding::level))
            .filter(
                finding ->
                    !many || counts.merge(finding.code(), 1, Integer::sum) <= SHOWN_OF_A_CODE)
            .toList();
    for (Finding finding : shown) {
      String place = finding.location().toString();
      out.println(
          Terminal.safe(
              "  "
                  + word(finding.level()).replace('_', ' ')
                  + " "
                  + finding.code()
                  + (place.isEmpty() ? "" : " at " + place)
                  + ": "
                  + finding.message()));
      if (!finding.cure().isEmpty()) {
        out.println("    fix: " + Terminal.safe(finding.cure()));
      }
    }
    if (shown.size() < findings.all().size()) {
      out.println("  more findings with these codes are not shown; --json lists more");
    }
  }

  /** Prints one JSON object: the caller's own fields, those of every report, and the findings. */
  public void json(PrintWriter out, @Nullable URI url, JsonLine.Fields own) throws IOException {
    JsonLine.print(
        out,
        json -> {
          own.write(json);
          json.writeStringField("verdict", word(verdict));
          json.writeStringField("url", url == null ? null : url.toString());
          writeChecks(json);
          json.writeArrayFieldStart("findings");
          for (Finding finding : findings.all()) {
            write(json, finding);
          }
          json.writeEndArray();
        });
  }

  /** Each code that failed or was skipped, once, in the form that {@code verify} has. */
  private void writeChecks(JsonGenerator json) throws IOException {
    Map<String, String> statuses = new LinkedHashMap<>();
    for (Finding finding : findings.all()) {
      if (fails(finding)) {
        statuses.put(finding.code(), "failed");
      } else if (finding.level() == Level.NOT_CHECKED || NOT_READ.contains(finding.code())) {
        statuses.putIfAbsent(finding.code(), "skipped");
      }
    }
    json.writeArrayFieldStart("checks");
    for (Map.Entry<String, String> check : statuses.entrySet()) {
      json.writeStartObject();
      json.writeStringField("code", check.getKey());
      json.writeStringField("status", check.getValue());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private static void write(JsonGenerator json, Finding finding) throws IOException {
    json.writeStartObject();
    json.writeStringField("code", finding.code());
    if (finding.code().matches("[0-9.]+")) {
      json.writeStringField("test", finding.code());
    }
    json.writeStringField("level", word(finding.level()));
    if (finding.location().line().isPresent()) {
      json.writeNumberField("line", finding.location().line().getAsInt());
    }
    if (finding.location().pointer().isPresent()) {
      json.writeStringField("pointer", finding.location().pointer().get());
    }
    json.writeStringField("message", finding.message());
    json.writeStringField("cure", finding.cure());
    json.writeEndObject();
  }
}
