package dev.sxg.cli.cert;

import dev.sxg.cli.ExitCode;
import dev.sxg.cli.SxgCommand;
import dev.sxg.core.FailingExchanges;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sxg dev-failures}. */
@Command(
    name = "dev-failures",
    description = {
      "Write a broken exchange for each reason code, for tests.",
      "index.tsv gives each file's code and the time to judge it at. Trust root.pem and ct-logs.json, which are new with each run."
    },
    footer = {"%nExamples:", "  sxg dev-failures https://example.org/ -o failures"})
public final class DevFailuresCommand extends SxgCommand {
  @Parameters(paramLabel = "URL", description = "The URL that the exchanges are for.")
  private String url;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      required = true,
      description = "A new or empty folder, or that of an earlier run.")
  private Path folder;

  @Option(names = "--date", paramLabel = "TIME", description = "Take this time for now.")
  private @Nullable Instant date;

  @Override
  protected int run() throws IOException {
    FailingExchanges.write(folder, url, date == null ? context().clock().instant() : date);
    err()
        .println(
            "Wrote "
                + FailingExchanges.reasons().size()
                + " failing exchanges and a valid one; index.tsv lists them.");
    return ExitCode.OK;
  }
}
