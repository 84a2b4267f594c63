package dev.sxg.cli.csaf;

import dev.sxg.cli.ExitCode;
import dev.sxg.cli.Failures;
import dev.sxg.cli.SxgCommand;
import dev.sxg.cli.findings.FindingsPrinter;
import dev.sxg.disclosure.csaf.CsafChecker;
import dev.sxg.disclosure.csaf.CsafReport;
import dev.sxg.disclosure.csaf.Dialect;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sxg csaf check}. */
@Command(
    name = "check",
    description =
        "Check advisories, offline: the structure of CSAF 2.0 or of its November 2020 draft, and for 2.0 every mandatory test.",
    footer = {
      "%nExamples:",
      "  sxg csaf check advisories/*.json",
      "  sxg csaf check advisory.json --cwe cwec_latest.xml.zip --strict",
      "  sxg csaf check - --json < advisory.json"
    })
final class CsafCheckCommand extends SxgCommand {
  @Parameters(paramLabel = "FILE", arity = "1..*", description = "An advisory, or - for stdin.")
  private List<Path> files;

  @Mixin private Catalogues catalogues;

  @Option(
      names = "--strict",
      description = "Fail also on a warning, and on a part that was not checked.")
  private boolean strict;

  @Option(names = "--json", description = "Print one JSON object a line, one for each file.")
  private boolean json;

  @Override
  protected int run() throws IOException {
    CsafChecker checker = catalogues.checker(context(), files);
    int exitCode = ExitCode.OK;
    for (Path file : files) {
      exitCode = ExitCode.worse(exitCode, check(checker, file));
    }
    return exitCode;
  }

  private int check(CsafChecker checker, Path file) throws IOException {
    String name = context().name(file);
    CsafReport report;
    try {
      report = AdvisoryFiles.read(context(), file, checker::check, checker::check);
    } catch (IOException e) {
      return Failures.explain(context(), e);
    }
    FindingsPrinter printer = FindingsPrinter.of(report.findings(), strict);
    if (json) {
      Map<String, @Nullable Object> fields = new LinkedHashMap<>();
      fields.put("file", name);
      fields.put(
          "dialect",
          report
              .dialect()
              .map(dialect -> dialect == Dialect.FINAL_2_0 ? "2.0" : "draft-2020-11")
              .orElse(null));
      printer.json(out(), null, fields);
    } else {
      printer.text(out(), name);
    }
    return printer.exitCode();
  }
}
