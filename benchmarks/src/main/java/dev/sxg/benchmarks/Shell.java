package dev.sxg.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs programs in the working folder. One that fails ends the benchmarks. */
record Shell(Path folder) {
  /** Returns what a program prints. */
  String output(List<String> command) throws IOException, InterruptedException {
    seconds(command);
    return Files.readString(log());
  }

  /** Returns the time from a program's start to its end. */
  double seconds(List<String> command) throws IOException, InterruptedException {
    ProcessBuilder program =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log().toFile());
    long start = System.nanoTime();
    int exitCode = program.start().waitFor();
    long end = System.nanoTime();
    if (exitCode != 0) {
      throw new IOException(String.join(" ", command) + " failed:\n" + Files.readString(log()));
    }
    return (end - start) / 1e9;
  }

  /** Returns a program's peak resident memory in MiB. */
  double peakMemory(List<String> command) throws IOException, InterruptedException {
    List<String> timed = new ArrayList<>(List.of("time", "-f", "%M", "-o", "peak"));
    timed.addAll(command);
    seconds(timed);
    return Long.parseLong(Files.readString(folder.resolve("peak")).strip()) / 1024.0;
  }

  private Path log() {
    return folder.resolve("log");
  }
}
