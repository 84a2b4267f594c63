package dev.sxg.cli.csaf;

import dev.sxg.cli.Context;
import dev.sxg.cli.ExitCode;
import dev.sxg.cli.Failures;
import dev.sxg.cli.SxgCommand;
import dev.sxg.cli.findings.FindingsPrinter;
import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.csaf.CheckLevel;
import dev.sxg.disclosure.csaf.CsafChecker;
import dev.sxg.disclosure.csaf.CsafReport;
import dev.sxg.disclosure.csaf.Dialect;
import dev.sxg.disclosure.csaf.provider.CsafFolderChecker;
import dev.sxg.disclosure.csaf.provider.FolderReport;
import dev.sxg.report.internal.support.Terminal;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
      "  sxg csaf check site/.well-known/csaf",
      "  sxg csaf check advisory.json --cwe cwec_latest.xml.zip --strict",
      "  sxg csaf check - --json < advisory.json"
    })
final class CsafCheckCommand extends SxgCommand {
  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "An advisory, a folder of them, a provider's folder, or - for stdin.")
  private List<Path> files;

  @Mixin private Catalogues catalogues;

  @Option(
      names = "--level",
      paramLabel = "LEVEL",
      description =
          "The tests to run: mandatory (the default), optional (adds 6.2, as warnings) or informative (adds 6.3 too, as information).")
  private CheckLevel level = CheckLevel.MANDATORY;

  @Option(
      names = "--strict",
      description = "Fail also on a warning, and on a part that was not checked.")
  private boolean strict;

  @Option(names = "--json", description = "Print one JSON object a line, one for each file.")
  private boolean json;

  @Override
  protected int run() throws IOException {
    CsafChecker checker = catalogues.checker(context(), files).withLevel(level);
    int exitCode = ExitCode.OK;
    for (Path file : files) {
      exitCode = ExitCode.worse(exitCode, check(checker, file));
    }
    return exitCode;
  }

  private int check(CsafChecker checker, Path file) throws IOException {
    try {
      if (!Context.isDash(file) && Files.isDirectory(file)) {
        return checkFolder(checker, file);
      }
      CsafReport report = AdvisoryFiles.read(context(), file, checker::check, checker::check);
      return print(file, report.findings(), report.dialect(), true);
    } catch (IOException e) {
      return Failures.explain(context(), e);
    }
  }

  private int checkFolder(CsafChecker checker, Path folder) throws IOException {
    FolderReport report = CsafFolderChecker.of(checker).check(folder, context().clock().instant());
    String name = context().name(folder);
    if (report.files().isEmpty()) {
      throw new FileSystemException(
          folder.toString(), null, "it holds no advisory; name a folder with .json files in it");
    }
    int exitCode = ExitCode.OK;
    int faulty = 0;
    for (Map.Entry<Path, Findings> file : report.files().entrySet()) {
      Findings findings = file.getValue();
      int own =
          print(file.getKey(), findings, report.dialect(file.getKey()), !findings.all().isEmpty());
      faulty += own == ExitCode.OK ? 0 : 1;
      exitCode =
          ExitCode.worse(exitCode, findings.has(FolderReport.UNREADABLE) ? ExitCode.USAGE : own);
    }
    (json ? err() : out())
        .println(
            Terminal.safe(
                "%s: %d checked%s; %s"
                    .formatted(
                        name,
                        report.advisories(),
                        report.isProvider() ? ", in a provider's folder" : "",
                        faulty == 0 ? "all valid" : faulty + " of its files did not pass")));
    return exitCode;
  }

  private int print(Path file, Findings findings, Optional<Dialect> dialect, boolean inText) {
    FindingsPrinter printer = FindingsPrinter.of(findings, strict);
    if (json) {
      Map<String, @Nullable Object> fields = new LinkedHashMap<>();
      fields.put("file", context().name(file));
      fields.put(
          "dialect",
          dialect.map(known -> known == Dialect.FINAL_2_0 ? "2.0" : "draft-2020-11").orElse(null));
      printer.json(out(), null, fields);
    } else if (inText) {
      printer.text(out(), context().name(file));
    }
    return printer.exitCode();
  }
}
