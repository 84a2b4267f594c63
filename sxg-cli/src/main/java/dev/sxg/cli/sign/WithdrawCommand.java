package dev.sxg.cli.sign;

import dev.sxg.cli.SxgCommand;
import dev.sxg.cli.options.SignedFolders;
import dev.sxg.site.internal.folder.FileNames;
import dev.sxg.site.internal.folder.Layout;
import dev.sxg.site.internal.sign.Outcome;
import dev.sxg.site.internal.sign.Summary;
import dev.sxg.site.internal.sign.Withdrawal;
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

  @Mixin private SummaryPrinter printer = new SummaryPrinter();

  @Override
  protected int run() throws IOException {
    Path root = folder.toRealPath();
    if (!Files.exists(root.resolve(Layout.STATE))) {
      SignedFolders.requireExchanges(context(), folder);
    }
    SignedFolders.requireRoot(context(), folder);
    String named = resource;
    // The shell completes an exchange's path from the working folder.
    if (!resource.contains("://") && Files.isRegularFile(context().path(resource))) {
      Path file = context().path(resource).toRealPath();
      named = file.startsWith(root) ? FileNames.relative(root, file).orElse(resource) : resource;
    }
    Summary summary = Withdrawal.run(folder, named, earlier, context()::warn);
    return printer.print(context(), summary, Outcome.Action.WITHDRAWN, false);
  }
}
