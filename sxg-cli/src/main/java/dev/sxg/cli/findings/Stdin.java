package dev.sxg.cli.findings;

import dev.sxg.cli.Context;
import dev.sxg.cli.UsageException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Stdin can be read only once. */
public final class Stdin {
  private Stdin() {}

  /** Refuses a command line that names it for several inputs, of which null is one not given. */
  public static void requireOneReader(List<? extends @Nullable Path> inputs) {
    if (inputs.stream().filter(input -> input != null && Context.isDash(input)).count() > 1) {
      throw new UsageException("only one input can come from stdin; name a file for the others");
    }
  }
}
