package dev.sxg.cli.options;

import dev.sxg.cli.Context;
import dev.sxg.cli.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Keeps a command from writing over a file that it was given to read. */
public final class Overwrites {
  private Overwrites() {}

  /**
   * Refuses an output that is an input. Null stands for an option that was not given.
   *
   * @param what the input in words, such as "the key"
   */
  public static void refuse(@Nullable Path output, @Nullable Path input, String what)
      throws IOException {
    if (isSame(output, input)) {
      throw new UsageException("the output would replace " + what + "; name another file");
    }
  }

  /** Returns whether two names lead to one regular file, or would once it is made. */
  public static boolean isSame(@Nullable Path a, @Nullable Path b) throws IOException {
    if (a == null || b == null || Context.isDash(a) || Context.isDash(b)) {
      return false;
    } else if (Files.exists(a) && Files.exists(b)) {
      return Files.isRegularFile(a) && Files.isSameFile(a, b);
    }
    return a.toAbsolutePath().normalize().equals(b.toAbsolutePath().normalize());
  }
}
