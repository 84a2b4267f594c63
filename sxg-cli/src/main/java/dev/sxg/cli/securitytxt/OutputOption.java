package dev.sxg.cli.securitytxt;

import dev.sxg.cli.Context;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** Where a file goes, never over another unasked. */
final class OutputOption {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Where to write. Default: stdout.")
  private Path path = Path.of("-");

  @Option(names = "--force", description = "Replace the output file if it exists.")
  private boolean force;

  Path path() {
    return path;
  }

  void requireFree() throws IOException {
    if (!force && !Context.isDash(path) && Files.isRegularFile(path)) {
      throw new FileAlreadyExistsException(
          path.toString(), null, "already exists; add --force to replace it");
    }
  }

  void write(Context context, byte[] content) throws IOException {
    requireFree();
    Path folder = path.getParent();
    if (folder != null && !Files.exists(folder)) {
      Files.createDirectories(folder);
    }
    context.write(path, content);
  }
}
