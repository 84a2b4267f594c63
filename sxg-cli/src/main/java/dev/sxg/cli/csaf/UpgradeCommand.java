package dev.sxg.cli.csaf;

import dev.sxg.cli.Context;
import dev.sxg.cli.SxgCommand;
import dev.sxg.cli.findings.FindingsPrinter;
import dev.sxg.cli.options.Overwrites;
import dev.sxg.disclosure.Finding;
import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.csaf.CsafOutput;
import dev.sxg.disclosure.csaf.CsafUpgrader;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sxg csaf upgrade}. */
@Command(
    name = "upgrade",
    description = {
      "Turn a November 2020 draft document into final CSAF 2.0.",
      "Each change of content is reported. If something is left that only the publisher can settle, the result is written for editing and the exit code is 1."
    },
    footer = {
      "%nExamples:",
      "  sxg csaf upgrade draft.json -o final.json --publisher-name 'Example Ltd' \\",
      "      --publisher-namespace https://example.com"
    })
final class UpgradeCommand extends SxgCommand {
  @Parameters(paramLabel = "FILE", description = "The draft document, or - for stdin.")
  private Path file;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      required = true,
      description = "Where to write the result, or - for stdout.")
  private Path output;

  @Option(
      names = "--publisher-name",
      paramLabel = "NAME",
      description = "The publisher's name, which the draft lacks and 2.0 requires.")
  private @Nullable String name;

  @Option(
      names = "--publisher-namespace",
      paramLabel = "URL",
      description = "A URL that the publisher controls, which 2.0 requires too.")
  private @Nullable String namespace;

  @Option(
      names = "--remediate-fixed",
      description =
          "A remediation that names no product is for the fixed products, where none is listed as affected.")
  private boolean remediateFixed;

  @Mixin private Catalogues catalogues;

  @Option(
      names = "--strict",
      description = "Fail also on a change of content, a warning, or a part that was not checked.")
  private boolean strict;

  @Option(names = "--json", description = "Print the report as one line of JSON.")
  private boolean json;

  @Override
  protected int run() throws IOException {
    Overwrites.refuse(output, file, "the advisory");
    catalogues.protect(output);
    CsafUpgrader upgrader = upgrader();
    CsafOutput result = AdvisoryFiles.read(context(), file, upgrader::upgrade, upgrader::upgrade);
    if (result.hasContent()) {
      AdvisoryFiles.write(context(), result, output);
    }
    PrintWriter report = Context.isDash(output) ? err() : out();
    FindingsPrinter printer =
        FindingsPrinter.of(
            new Findings(result.findings().all().stream().map(UpgradeCommand::withFlag).toList()),
            strict);
    if (json) {
      Map<String, @Nullable Object> fields = new LinkedHashMap<>();
      fields.put("file", context().name(file));
      fields.put("output", result.hasContent() ? context().name(output) : null);
      printer.json(report, null, fields);
    } else {
      printer.text(report, context().name(result.hasContent() ? output : file));
    }
    if (!result.findings().isValid()) {
      err()
          .println(
              result.hasContent()
                  ? "sxg: the result was written, but is not valid until its errors are settled"
                  : "sxg: nothing was written");
    }
    return printer.exitCode();
  }

  private CsafUpgrader upgrader() throws IOException {
    CsafUpgrader upgrader = CsafUpgrader.create(catalogues.checker(context(), List.of(file)));
    if (name != null) {
      upgrader = upgrader.withPublisherName(name);
    }
    if (namespace != null) {
      upgrader = upgrader.withPublisherNamespace(namespace);
    }
    return remediateFixed ? upgrader.withRemediationsForFixedProducts() : upgrader;
  }

  /** Names the flag that settles what the upgrade cannot. */
  private static Finding withFlag(Finding finding) {
    String flag =
        switch (finding.location().pointer().orElse("")) {
          case "/document/publisher/name" -> "--publisher-name NAME";
          case "/document/publisher/namespace" -> "--publisher-namespace URL";
          default -> finding.code().equals("6.1.29") ? "--remediate-fixed" : null;
        };
    return flag == null || finding.level() != Level.ERROR
        ? finding
        : new Finding(
            finding.code(),
            finding.level(),
            finding.location(),
            finding.message(),
            finding.cure() + " (" + flag + ")");
  }
}
