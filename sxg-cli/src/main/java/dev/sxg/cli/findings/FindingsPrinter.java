package dev.sxg.cli.findings;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.sxg.cli.ExitCode;
import dev.sxg.cli.JsonLine;
import dev.sxg.cli.Terminal;
import dev.sxg.disclosure.Finding;
import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.Level;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Prints findings for people or as JSON. Everything that it prints may be a stranger's text. */
public final class FindingsPrinter {
  private static final int SHOWN = 100;
  private static final int SHOWN_OF_A_CODE = 20;

  private FindingsPrinter() {}

  /** Returns the exit code for these findings. */
  public static int exitCode(Findings findings, boolean strict) {
    return passes(findings, strict) ? ExitCode.OK : ExitCode.INVALID;
  }

  /** Prints the verdict on a line that starts with the name, then the findings. */
  public static void text(PrintWriter out, String name, Findings findings, boolean strict) {
    String verdict = verdict(findings, strict);
    if (findings.isValid() && !passes(findings, strict)) {
      verdict += " under --strict";
    } else if (findings.isValid() && !findings.at(Level.NOT_CHECKED).isEmpty()) {
      verdict += ", with parts not checked";
    }
    out.println(Terminal.safe(name) + ": " + verdict);
    list(out, findings);
  }

  /** Prints the findings, errors first. Of very many, it prints some of each code. */
  public static void list(PrintWriter out, Findings findings) {
    boolean many = findings.all().size() > SHOWN;
    Map<String, Integer> counts = new HashMap<>();
    List<Finding> shown =
        findings.all().stream().sorted(Comparator.comparing(Finding::level)).toList().stream()
            .filter(
                finding ->
                    !many || counts.merge(finding.code(), 1, Integer::sum) <= SHOWN_OF_A_CODE)
            .toList();
    for (Finding finding : shown) {
      String place = finding.location().toString();
      out.println(
          Terminal.safe(
              "  "
                  + level(finding).replace('_', ' ')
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

  /** Prints one JSON object: the caller's own fields, then {@code verdict} and {@code findings}. */
  public static void json(PrintWriter out, Findings findings, boolean strict, JsonLine.Fields own)
      throws IOException {
    JsonLine.print(
        out,
        json -> {
          own.write(json);
          json.writeStringField("verdict", verdict(findings, strict));
          json.writeArrayFieldStart("findings");
          for (Finding finding : findings.all()) {
            write(json, finding);
          }
          json.writeEndArray();
        });
  }

  private static void write(JsonGenerator json, Finding finding) throws IOException {
    json.writeStartObject();
    json.writeStringField("code", finding.code());
    if (finding.code().matches("[0-9.]+")) {
      json.writeStringField("test", finding.code());
    }
    json.writeStringField("level", level(finding));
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

  private static boolean passes(Findings findings, boolean strict) {
    return strict ? findings.isStrictlyValid() : findings.isValid();
  }

  private static String verdict(Findings findings, boolean strict) {
    return passes(findings, strict) ? "valid" : "invalid";
  }

  private static String level(Finding finding) {
    return finding.level().name().toLowerCase(Locale.ROOT);
  }
}
