package dev.sxg.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.internal.support.SmallFiles;
import dev.sxg.report.Reason;
import dev.sxg.report.internal.support.Terminal;
import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** The world outside a command: streams, environment, clock and working folder. */
public final class Context {
  private static final String DASH = "-";

  private final InputStream stdin;
  private final OutputStream stdout;
  private final PrintWriter out;
  private final PrintWriter err;
  private final Map<String, String> environment;
  private final InstantSource clock;
  private final Path folder;

  /** A Path drops the slash at its end, with which the user said that it is a folder. */
  private final Set<Path> typedAsFolders = ConcurrentHashMap.newKeySet();

  /** Whether the caller reads JSON on stdout, and so must find a failure there too. */
  boolean answersInJson;

  Supplier<Hints> hints = () -> Hints.COMMON;

  Context(
      InputStream stdin,
      OutputStream stdout,
      OutputStream stderr,
      Map<String, String> environment,
      InstantSource clock,
      Path folder) {
    this.stdin = stdin;
    this.stdout = new StandardOutput(stdout);
    this.out = new PrintWriter(this.stdout, true, UTF_8);
    this.err = new PrintWriter(stderr, true, UTF_8);
    this.environment = environment;
    this.clock = clock;
    this.folder = folder;
  }

  static Context ofProcess() {
    return new Context(
        System.in,
        new FileOutputStream(FileDescriptor.out),
        new FileOutputStream(FileDescriptor.err),
        System.getenv(),
        // Messages quote the time, and nobody reads nine digits.
        Clock.tickMillis(ZoneOffset.UTC),
        Path.of(""));
  }

  public InputStream stdin() {
    return stdin;
  }

  /** Returns stdout for bytes, unbuffered. Closing it only flushes; a failed write ends the run. */
  public OutputStream stdout() {
    out.flush();
    return stdout;
  }

  /** Returns stdout for UTF-8 text, flushed at each line. A failed write ends the run. */
  public PrintWriter out() {
    return out;
  }

  /** Returns stderr for UTF-8 text, flushed at each line. */
  public PrintWriter err() {
    return err;
  }

  /** Prints a warning on stderr. The text may be a stranger's. */
  public void warn(String message) {
    err.println("sxg: warning: ".concat(Terminal.safe(message)));
  }

  public Map<String, String> environment() {
    return environment;
  }

  /** Returns an environment variable, unless it is unset or empty. */
  public Optional<String> env(String name) {
    String value = environment.get(name);
    return value == null || value.isEmpty() ? Optional.empty() : Optional.of(value);
  }

  /** Returns what the running command adds to the library's cures. */
  public Hints hints() {
    return hints.get();
  }

  public InstantSource clock() {
    return clock;
  }

  /** Returns whether stderr is a terminal, which the launcher knows and Java does not. */
  public boolean isErrTerminal() {
    return Boolean.getBoolean("sxg.stderr.terminal");
  }

  /** Returns the console on which to ask for a passphrase, if a person is there. */
  @SuppressWarnings("SystemConsoleNull") // It is null without a terminal, except on Java 22 to 24.
  public Optional<Console> console() {
    return stdin.equals(System.in) ? Optional.ofNullable(System.console()) : Optional.empty();
  }

  /** Returns the working folder. */
  public Path folder() {
    return folder;
  }

  /** Resolves a name that the user typed against the working folder; {@code -} stays as it is. */
  public Path path(String name) {
    if (name.isEmpty()) {
      throw new UsageException("a file name is empty; check the variables in the command");
    }
    // These two may lead to a regular file that the shell opened, which must not be replaced.
    if (name.equals(DASH) || name.equals("/dev/stdout") || name.equals("/dev/stdin")) {
      return Path.of(DASH);
    }
    if (isUrl(name)) {
      throw new UsageException(
          "a URL stands where a file is needed; download it, and name the file");
    }
    Path path = folder.resolve(name);
    if (name.endsWith("/")) {
      typedAsFolders.add(path);
    }
    return path;
  }

  /** Returns a path as the user would name it. Print it through {@link Terminal#safe}. */
  public String name(Path path) {
    boolean inside = folder.isAbsolute() && path.startsWith(folder);
    String name = (inside ? folder.relativize(path) : path).toString();
    return name.isEmpty() ? "." : name;
  }

  /** Like {@link #name}, for a file to read, which may be stdin. */
  public String inputName(Path path) {
    return isDash(path) ? "stdin" : name(path);
  }

  /** Returns whether an argument is a web URL, and so no path. */
  public static boolean isUrl(String name) {
    return name.regionMatches(true, 0, "https://", 0, 8)
        || name.regionMatches(true, 0, "http://", 0, 7);
  }

  /** Returns whether a path stands for stdin or stdout. */
  public static boolean isDash(Path path) {
    return path.toString().equals(DASH);
  }

  /** Opens a file, or stdin for {@code -}. */
  public InputStream open(Path path) throws IOException {
    if (isDash(path)) {
      return stdin;
    }
    if (Files.isDirectory(path)) {
      throw new FileSystemException(path.toString(), null, "Is a directory");
    }
    return Files.newInputStream(path);
  }

  /**
   * Reads at most {@code limit + 1} bytes of a file or of stdin, so that the parser that is handed
   * them can refuse an input past its limit.
   */
  public byte[] read(Path path, int limit) throws IOException {
    try (InputStream in = open(path)) {
      return in.readNBytes(limit + 1);
    }
  }

  /** Reads a whole file or stdin, and refuses one past the limit by its name. */
  public byte[] read(Path path, int limit, Reason tooLarge) throws IOException {
    byte[] content = read(path, limit);
    if (content.length > limit) {
      throw SmallFiles.tooLarge(name(path), limit, tooLarge);
    }
    return content;
  }

  /** Starts an output that appears at its commit, or stdout for {@code -}. */
  public Output create(Path path) throws IOException {
    checkOutput(path);
    return isDash(path) ? Output.onto(stdout()) : Output.at(path);
  }

  /** Refuses a file to write that was typed as a folder, or that holds a private key. */
  public void checkOutput(Path path) throws IOException {
    if (typedAsFolders.contains(path)) {
      throw new UsageException(
          name(path) + "/ names a folder, and the output is one file; add its name");
    } else if (!isDash(path) && Output.holdsKey(path)) {
      throw new UsageException(
          "the output would replace the private key in " + name(path) + "; name another file");
    }
  }

  /** Writes a whole file at once, or stdout for {@code -}. */
  public void write(Path path, byte[] content) throws IOException {
    try (Output output = create(path)) {
      output.stream().write(content);
      output.commit();
    }
  }
}
