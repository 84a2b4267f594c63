package dev.sxg.cli.sign;

import dev.sxg.cli.Hints;
import dev.sxg.cli.SxgCommand;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.site.SigningReasons;
import dev.sxg.site.SiteChanges;
import dev.sxg.site.SiteSigner;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sxg withdraw}. */
@Command(
    name = "withdraw",
    header = "Tell the holders of an exchange to stop using it.",
    description = {
      "",
      "Removes the exchange, and publishes validity data with an update and no signatures. It"
          + " needs no key. Browsers do not ask for validity data, so their copies last until"
          + " they expire. A withdrawn version is never signed again.",
      ""
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  sxg withdraw out news/launch.html",
      "  sxg withdraw out https://example.org/app.js --earlier"
    })
public final class WithdrawCommand extends SxgCommand {
  @Parameters(index = "0", paramLabel = "DIR", description = "The signed folder.")
  private Path folder = Path.of("");

  @Parameters(
      index = "1",
      paramLabel = "PATH|URL",
      description = "The resource: its URL, its path in the site, or its exchange.")
  private String resource = "";

  @Option(names = "--earlier", description = "Keep the current version; withdraw those before it.")
  private boolean earlier;

  @Mixin private StateOption state = new StateOption();

  @Mixin private SummaryPrinter printer = new SummaryPrinter();

  @Override
  protected Hints hints() {
    return Hints.COMMON.with(Reason.SIGNATURE_VALIDITY_URL, "drop --validity-url");
  }

  @Override
  protected int run() throws IOException {
    Path kept = state.folder;
    Path root = kept != null && Files.notExists(folder) ? folder : folder.toRealPath();
    String named = resource;
    // The shell completes an exchange's path from the working folder.
    if (!resource.contains("://") && Files.isRegularFile(context().path(resource))) {
      Path file = context().path(resource).toRealPath();
      named =
          file.startsWith(root)
              ? root.relativize(file).toString().replace(File.separatorChar, '/')
              : resource;
    }
    SiteChanges summary;
    try (Progress progress = new Progress(context(), "Withdrawing")) {
      if (kept == null) {
        summary =
            earlier
                ? SiteSigner.withdrawEarlier(folder, named, progress)
                : SiteSigner.withdraw(folder, named, progress);
      } else {
        summary =
            earlier
                ? SiteSigner.withdrawEarlier(folder, kept, named, progress)
                : SiteSigner.withdraw(folder, kept, named, progress);
      }
    } catch (SxgException e) {
      Outputs.asUsage(e, SigningReasons.NO_EARLIER_VERSION, "--validity-data keeps them");
      throw e;
    }
    return printer.print(context(), summary, SiteChanges.Action.WITHDRAWN, false);
  }
}
