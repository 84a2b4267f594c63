package dev.sxg.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.testing.Run;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Runs {@code sxg} for a test, in this process or in a child JVM. */
public final class Cli {
  private final Path folder;
  private final Map<String, String> environment = new HashMap<>();
  private Map<String, String> commands = Main.COMMANDS;
  private InstantSource clock = InstantSource.system();
  private byte[] stdin = new byte[0];

  private Cli(Path folder) {
    this.folder = folder.toAbsolutePath();
  }

  /** Starts with this working folder, no input and an empty environment. */
  public static Cli in(Path folder) {
    return new Cli(folder);
  }

  public Cli stdin(byte[] bytes) {
    stdin = bytes.clone();
    return this;
  }

  public Cli stdin(String text) {
    return stdin(text.getBytes(UTF_8));
  }

  public Cli env(String name, String value) {
    environment.put(name, value);
    return this;
  }

  public Cli clock(InstantSource clock) {
    this.clock = clock;
    return this;
  }

  public Cli at(Instant now) {
    return clock(InstantSource.fixed(now));
  }

  Cli only(String name, Class<?> command) {
    commands = Map.of(name, command.getName());
    return this;
  }

  /** Runs in this process. */
  public Run run(String... args) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Run run = runTo(out, args);
    return new Run(run.exitCode(), out.toString(UTF_8), run.err());
  }

  /** Runs in this process with stdout going to a stream: for bytes, or for a server on a thread. */
  public Run runTo(OutputStream stdout, String... args) {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int exitCode = runTo(stdout, err, args);
    return new Run(exitCode, "", err.toString(UTF_8));
  }

  /** Runs in this process with both streams given, and returns the exit code. */
  public int runTo(OutputStream stdout, OutputStream stderr, String... args) {
    var in = new ByteArrayInputStream(stdin);
    return Main.run(commands, new Context(in, stdout, stderr, environment, clock, folder), args);
  }

  /** Runs in a child JVM, which has the real clock and no input. */
  public Run fork(List<String> jvmOptions, String... args) {
    return Run.in(folder, environment, child(jvmOptions, args).command());
  }

  /** Prepares a child JVM, for a test that pipes to it, or kills it. */
  public ProcessBuilder child(List<String> jvmOptions, String... args) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:+UseSerialGC", "-XX:-UsePerfData"));
    command.add("--enable-native-access=ALL-UNNAMED");
    command.addAll(jvmOptions);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(List.of(args));
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().putAll(environment);
    return builder;
  }
}
