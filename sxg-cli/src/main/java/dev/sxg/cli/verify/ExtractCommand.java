package dev.sxg.cli.verify;

import dev.sxg.cli.Context;
import dev.sxg.cli.Hints;
import dev.sxg.cli.ReportPrinter;
import dev.sxg.cli.SxgCommand;
import dev.sxg.cli.UsageException;
import dev.sxg.cli.options.SignedFolders;
import dev.sxg.report.Reason;
import dev.sxg.report.Verdict;
import dev.sxg.report.internal.support.Json;
import dev.sxg.report.internal.support.Terminal;
import dev.sxg.site.SignedFolder;
import dev.sxg.site.SiteExtractor;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "extract",
    description = "Verify exchanges, and write the plain files that they prove.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "%nEach file goes to the place that its signed URL gives. Nothing unproven is written.",
      "%nExamples:",
      "  sxg extract out --dev --offline -o site",
      "  sxg extract archive --url https://example.org/ --trust root.pem --at signing -o site"
    })
final class ExtractCommand extends SxgCommand {
  @Parameters(paramLabel = "FILE|DIR", description = "An exchange, or a folder of them.")
  private Path source;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "DIR",
      description = "The folder to write into.")
  private Path target;

  @Option(
      names = "--url",
      paramLabel = "URL",
      description = "The site's base, which the output stands for. Other exchanges are refused.")
  private @Nullable String url;

  @Mixin private TrustOptions trustOptions;

  @Option(
      names = "--check-withdrawn",
      description = "Ask the validity URL, or offline the folder, if each version was withdrawn.")
  private boolean checkWithdrawn;

  @Option(names = "--json", description = "Print one JSON object for each exchange.")
  private boolean json;

  @Option(
      names = {"-v", "--verbose"},
      description = "List each exchange.")
  private boolean verbose;

  @Override
  protected Hints hints() {
    return Trust.HINTS
        .with(Reason.SIGNATURE_EXPIRED, Trust.FOR_AN_ARCHIVE)
        .with(Reason.OCSP_EXPIRED, Trust.FOR_AN_ARCHIVE);
  }

  @Override
  protected int run() throws IOException {
    if (Context.isDash(source) || Context.isDash(target)) {
      throw new UsageException("extract works on files; for a pipe, use sxg verify --payload-out");
    }
    Trust trust = trustOptions.load(context(), url == null ? List.of() : List.of(url));
    SignedFolder folder =
        SignedFolders.around(Files.isDirectory(source) ? source.resolve("any") : source);
    SiteExtractor extractor =
        SiteExtractor.of(
            trust.forVerifying(List.of(), checkWithdrawn ? trust.validity(null, folder) : null));
    List<NamedReport> outcomes = new ArrayList<>();
    Hints hints = hints();
    (url == null ? extractor : extractor.withSiteUrl(url))
        .extract(source, target)
        .reports()
        .forEach(
            (file, report) ->
                outcomes.add(
                    NamedReport.of(context().name(file), hints.addTo(report), Optional.empty())));
    for (NamedReport outcome : outcomes) {
      if (json) {
        out().println(Json.line(outcome.fields()));
      } else if (verbose) {
        ReportPrinter.text(out(), outcome.report(), outcome.name(), false);
      }
    }
    Tally tally = new Tally(outcomes);
    PrintWriter summary = json ? err() : out();
    tally.print(summary, context().name(source), !json && !verbose);
    long valid = tally.count(Verdict.VALID);
    summary.println(
        Terminal.safe(
            "extracted "
                + ReportPrinter.exchanges(valid)
                + " into "
                + context().name(target)
                + (valid == 0 ? "" : ", as signed by " + tally.origin())));
    tally.hint(err());
    return tally.exitCode();
  }
}
