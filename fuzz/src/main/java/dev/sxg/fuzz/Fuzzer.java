package dev.sxg.fuzz;

import static dev.sxg.fuzz.Target.require;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What Jazzer calls. It runs in the target's working folder. */
public final class Fuzzer {
  private static @Nullable Target target;

  private Fuzzer() {}

  /** Sets up the target that the one argument names, and puts its seeds in the corpus. */
  public static void fuzzerInitialize(String[] arguments) throws IOException {
    target = Targets.named(arguments[0], Path.of("").toAbsolutePath());
    int number = 0;
    for (byte[] seed : target.seeds()) {
      // This also loads the parser's classes before the fuzzer's clock starts.
      require(target.run(seed), "seed " + number + " is accepted");
      Files.write(Path.of("corpus", "seed-" + number++), seed);
    }
  }

  /** Runs one input. */
  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    Objects.requireNonNull(target).run(input);
  }
}
