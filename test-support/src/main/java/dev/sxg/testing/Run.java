package dev.sxg.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A finished run of a program. */
public record Run(int exitCode, String out, String err) {
  private static final int PATIENCE_SECONDS = 300;

  /** Runs a program in a folder, with no input. */
  public static Run in(Path folder, String... command) {
    return in(folder, Map.of(), List.of(command));
  }

  /** Runs a program in a folder, with no input and with more environment variables. */
  public static Run in(Path folder, Map<String, String> environment, List<String> command) {
    try {
      Path out = Files.createTempFile("run", ".out");
      Path err = Files.createTempFile("run", ".err");
      try {
        ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
        builder.environment().putAll(environment);
        Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
        process.getOutputStream().close();
        if (!process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
          process.descendants().forEach(ProcessHandle::destroyForcibly);
          process.destroyForcibly();
          throw new AssertionError(command + " did not end: " + text(err));
        }
        return new Run(process.exitValue(), text(out), text(err));
      } finally {
        Files.delete(out);
        Files.delete(err);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  /** Fails the test, showing the output, unless the program exited with 0. */
  public Run succeeded() {
    return exitedWith(0);
  }

  /** Fails the test, showing the output, unless the program exited with this code. */
  public Run exitedWith(int expected) {
    if (exitCode != expected) {
      throw new AssertionError("exit code " + exitCode + ", not " + expected + "\n" + out + err);
    }
    return this;
  }

  private static String text(Path file) throws IOException {
    return new String(Files.readAllBytes(file), UTF_8);
  }
}
