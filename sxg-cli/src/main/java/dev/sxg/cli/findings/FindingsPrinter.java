package dev.sxg.cli.findings;

import static dev.sxg.cli.ReportPrinter.word;

import dev.sxg.cli.ExitCode;
import dev.sxg.disclosure.Finding;
import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.Level;
import dev.sxg.report.Verdict;
import dev.sxg.report.internal.support.Json;
import dev.sxg.report.internal.support.Terminal;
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

  /** The flags that give a CSAF test what it needs in order to decide. */
  private static final Map<String, String> TO_CHECK =
      Map.of("6.1.11", "--cwe FILE", "6.1.12", "--languages FILE");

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
        out.println("    fix: " + Terminal.safe(cure(finding)));
      }
    }
    if (shown.size() < findings.all().size()) {
      out.println("  more findings with these codes are not shown; --json lists more");
    }
  }

  /** Prints one JSON object: the caller's own fields, those of every report, and the findings. */
  public void json(PrintWriter out, @Nullable URI url, Map<String, ?> own) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>(own);
    fields.put("verdict", word(verdict));
    fields.put("url", url);
    fields.put("checks", checks());
    fields.put("findings", findings.all().stream().map(FindingsPrinter::fields).toList());
    out.println(Json.line(fields));
  }

  /** Each code that failed or was skipped, once, in the form that {@code verify} has. */
  private List<Map<String, String>> checks() {
    Map<String, String> statuses = new LinkedHashMap<>();
    for (Finding finding : findings.all()) {
      if (fails(finding)) {
        statuses.put(finding.code(), "failed");
      } else if (finding.level() == Level.NOT_CHECKED || NOT_READ.contains(finding.code())) {
        statuses.putIfAbsent(finding.code(), "skipped");
      }
    }
    return statuses.entrySet().stream()
        .map(entry -> check(entry.getKey(), entry.getValue()))
        .toList();
  }

  private static Map<String, String> check(String code, String status) {
    Map<String, String> fields = new LinkedHashMap<>();
    fields.put("code", code);
    fields.put("status", status);
    return fields;
  }

  private static Map<String, Object> fields(Finding finding) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("code", finding.code());
    if (finding.code().matches("[0-9.]+")) {
      fields.put("test", finding.code());
    }
    fields.put("level", word(finding.level()));
    finding.location().line().ifPresent(line -> fields.put("line", line));
    finding.location().pointer().ifPresent(pointer -> fields.put("pointer", pointer));
    fields.put("message", finding.message());
    fields.put("cure", cure(finding));
    return fields;
  }

  private static String cure(Finding finding) {
    String flag = finding.level() != Level.ERROR ? TO_CHECK.get(finding.code()) : null;
    return flag == null ? finding.cure() : finding.cure() + " (" + flag + ")";
  }
}
