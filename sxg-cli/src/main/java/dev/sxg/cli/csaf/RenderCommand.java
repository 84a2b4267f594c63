package dev.sxg.cli.csaf;

import dev.sxg.cli.ExitCode;
import dev.sxg.cli.SxgCommand;
import dev.sxg.cli.findings.FindingsPrinter;
import dev.sxg.cli.options.Overwrites;
import dev.sxg.disclosure.Finding;
import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.csaf.CsafOutput;
import dev.sxg.disclosure.csaf.CsafRenderer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sxg csaf render}. */
@Command(
    name = "render",
    description = {
      "Write an advisory as one HTML page that loads nothing and runs no script.",
      "An invalid advisory is rendered under a notice, with a warning."
    },
    footer = {"%nExamples:", "  sxg csaf render advisory.json -o advisory.html"})
final class RenderCommand extends SxgCommand {
  @Parameters(paramLabel = "FILE", description = "The advisory, or - for stdin.")
  private Path file;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      required = true,
      description = "Where to write the page, or - for stdout.")
  private Path output;

  @Option(names = "--strict", description = "Refuse an invalid advisory.")
  private boolean strict;

  @Override
  protected int run() throws IOException {
    Overwrites.refuse(output, file, "the advisory");
    CsafOutput page =
        AdvisoryFiles.read(context(), file, CsafRenderer::render, CsafRenderer::render);
    Findings errors = new Findings(page.findings().at(Level.ERROR));
    if (!page.hasContent() || (strict && !errors.isValid())) {
      FindingsPrinter printer = FindingsPrinter.of(errors, false);
      printer.text(err(), context().name(file));
      err().println("sxg: nothing was written");
      return printer.exitCode();
    }
    AdvisoryFiles.write(context(), page, output);
    if (!errors.isValid()) {
      context().warn(context().name(file) + " is not valid CSAF 2.0, and the page says so");
      FindingsPrinter.list(err(), errors);
    }
    List<Finding> leftOut =
        page.findings().all().stream()
            .filter(finding -> finding.code().equals("render.left-out"))
            .toList();
    if (!leftOut.isEmpty()) {
      context().warn("the page leaves out parts of " + context().name(file) + ", and says so");
      FindingsPrinter.list(err(), new Findings(leftOut));
    }
    return ExitCode.OK;
  }
}
