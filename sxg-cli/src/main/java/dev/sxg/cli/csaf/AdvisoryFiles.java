package dev.sxg.cli.csaf;

import dev.sxg.cli.Context;
import dev.sxg.cli.Output;
import dev.sxg.disclosure.csaf.CsafOutput;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads and writes the documents of the commands. */
final class AdvisoryFiles {
  interface Reading<S, T> {
    T from(S source) throws IOException;
  }

  private AdvisoryFiles() {}

  /** A regular file is read by its path, so that one past the limit is refused unread. */
  static <T> T read(
      Context context, Path file, Reading<Path, T> byPath, Reading<InputStream, T> byStream)
      throws IOException {
    if (!Context.isDash(file) && Files.isRegularFile(file)) {
      return byPath.from(file);
    }
    try (InputStream in = context.open(file)) {
      return byStream.from(in);
    }
  }

  static void write(Context context, CsafOutput content, Path file) throws IOException {
    try (Output output = context.create(file)) {
      content.writeTo(output.stream());
      output.commit();
    }
  }
}
