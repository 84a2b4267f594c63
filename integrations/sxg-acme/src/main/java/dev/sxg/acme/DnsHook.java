package dev.sxg.acme;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.report.SxgException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Answers DNS-01 through a program of the user's. */
final class DnsHook {
  private static final Duration PATIENCE = Duration.ofMinutes(10);
  private static final int QUOTED_BYTES = 1000;

  private DnsHook() {}

  static Closeable present(Path program, AcmeChallenge.Proof proof) throws IOException {
    run(program, "present", proof);
    return () -> run(program, "cleanup", proof);
  }

  private static void run(Path program, String action, AcmeChallenge.Proof proof)
      throws IOException {
    Path log = Files.createTempFile("sxg-hook", ".log");
    try {
      Process process =
          new ProcessBuilder(program.toString(), action, proof.name(), proof.value())
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      process.getOutputStream().close();
      if (!ends(process)) {
        throw failure(program, action + " did not end within ten minutes", log);
      } else if (process.exitValue() != 0) {
        throw failure(program, action + " exited with " + process.exitValue(), log);
      }
    } finally {
      Files.deleteIfExists(log);
    }
  }

  private static boolean ends(Process process) throws InterruptedIOException {
    try {
      return process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while the DNS hook ran");
    } finally {
      if (process.isAlive()) {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
      }
    }
  }

  private static SxgException failure(Path program, String what, Path log) throws IOException {
    try (InputStream in = Files.newInputStream(log)) {
      in.skipNBytes(Math.max(0, Files.size(log) - QUOTED_BYTES));
      String said = new String(in.readNBytes(QUOTED_BYTES), UTF_8).strip();
      return new SxgException(
          AcmeReasons.CHALLENGE,
          program + " " + what + (said.isEmpty() ? "" : ": " + said),
          "have it exit with 0 once the TXT record is set or removed");
    }
  }
}
