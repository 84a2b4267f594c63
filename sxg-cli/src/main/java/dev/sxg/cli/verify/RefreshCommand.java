package dev.sxg.cli.verify;

import dev.sxg.cli.Context;
import dev.sxg.cli.ExitCode;
import dev.sxg.cli.Hints;
import dev.sxg.cli.ReportPrinter;
import dev.sxg.cli.SxgCommand;
import dev.sxg.cli.options.Overwrites;
import dev.sxg.cli.options.SignedFolders;
import dev.sxg.cli.options.StagedOutput;
import dev.sxg.core.Delivery;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Expect;
import dev.sxg.core.ValidityData;
import dev.sxg.core.ValiditySource;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import dev.sxg.report.internal.support.Json;
import dev.sxg.report.internal.support.Terminal;
import dev.sxg.site.SignedFolder;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "refresh",
    description = "Give an exchange newer signatures from its validity URL, with no key.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "%nNothing is written unless the result is valid. No news is exit code 0 while the exchange"
          + " still holds.",
      "%nExamples:",
      "  sxg refresh page.sxg",
      "  sxg refresh page.sxg --validity validity.cbor --dev --offline -o fresh.sxg"
    })
final class RefreshCommand extends SxgCommand {
  @Parameters(paramLabel = "FILE", description = "The exchange, expired or not, or - for stdin.")
  private Path file;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write here, and not in place of FILE.")
  private @Nullable Path output;

  @Option(
      names = "--validity",
      paramLabel = "FILE",
      description = "Use this validity data, and do not fetch it.")
  private @Nullable Path validity;

  @Option(names = "--url", paramLabel = "URL", description = "The URL that it must be for.")
  private @Nullable String url;

  @Mixin private TrustOptions trustOptions;

  @Option(names = "--json", description = "Print the result as one JSON object.")
  private boolean json;

  /** The validity data that told of a newer version, if any did. */
  private @Nullable ValidityData update;

  @Override
  protected Hints hints() {
    return Trust.HINTS;
  }

  @Override
  protected int run() throws IOException {
    Path target = output == null ? file : output;
    Overwrites.refuse(target, validity, "the validity data");
    trustOptions.protect(target, context());
    Trust trust = trustOptions.load(context(), url == null ? List.of() : List.of(url));
    Report report;
    boolean refreshed;
    try (InputStream in = context().open(file);
        StagedOutput out = new StagedOutput(context(), target)) {
      SignedFolder folder = SignedFolders.around(file);
      Expect expect = url == null ? Expect.anyUrl() : Expect.url(url);
      Delivery delivery = Delivery.file(in);
      ExchangeHead held = delivery.head().orElse(null);
      ValiditySource source =
          held == null
              ? trust.validity(validity, folder)
              : trust.validityFor(held, validity, folder);
      try {
        report =
            trust
                .forPassingOn(folder)
                .refreshOrKeep(
                    delivery, expect, place -> noteUpdate(source.load(place)), out.stream());
      } catch (SxgException refusal) {
        report = refusal.report();
      }
      refreshed =
          report.isValid() && report.checks().contains(Check.passed(Reason.VALIDITY_NO_NEWS));
      if (refreshed || (report.isValid() && !Overwrites.isSame(file, target))) {
        out.commit();
      }
    }
    NamedReport outcome =
        NamedReport.of(context().name(file), hints().addTo(report), Optional.empty());
    print(Context.isDash(target) ? err() : out(), outcome, refreshed, context().name(target));
    return ExitCode.of(report.verdict());
  }

  private ValidityData noteUpdate(ValidityData data) {
    update = data.hasUpdate() ? data : update;
    return data;
  }

  private void print(PrintWriter out, NamedReport outcome, boolean refreshed, String target) {
    if (json) {
      out.println(Json.line(fields(outcome, refreshed)));
      return;
    }

    ReportPrinter.text(out, outcome.report(), outcome.name(), false);
    if (refreshed) {
      out.println(Terminal.safe("  refreshed: wrote " + target));
    } else if (outcome.report().isValid()) {
      out.println("  no news: the exchange keeps its signatures");
    }
    outcome.validUntil().ifPresent(end -> out.println("  expires " + end));

    if (update != null) {
      String size =
          update.updateSize().isPresent()
              ? " of about " + update.updateSize().getAsLong() + " bytes"
              : "";
      out.println("  update: a newer version" + size + " is at the exchange's URL");
    }
  }

  private Map<String, @Nullable Object> fields(NamedReport outcome, boolean refreshed) {

    Map<String, @Nullable Object> json = outcome.fields();
    json.put("refreshed", refreshed);
    json.put("update", update != null);
    if (update != null && update.updateSize().isPresent()) {
      json.put("updateSize", update.updateSize().getAsLong());
    } else {
      json.put("updateSize", null);
    }
    return json;
  }
}
