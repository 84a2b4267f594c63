package dev.sxg.cli.sign;

import dev.sxg.site.SiteSigner;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option of every command that changes a signed folder. */
final class StateOption {
  @Option(
      names = "--state",
      paramLabel = "DIR",
      description =
          "Keep the record, earlier chains and validity data here, apart from the signed folder.")
  @Nullable Path folder;

  void applyTo(SiteSigner.Builder builder) {
    if (folder != null) {
      builder.stateFolder(folder);
    }
  }
}
