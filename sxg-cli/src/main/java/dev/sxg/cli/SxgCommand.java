package dev.sxg.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The base of every command that does something. A command that only groups subcommands is a plain
 * class with {@code @Command(subcommands = ...)}.
 *
 * <p>{@code --help} and {@code --version} are added for it. Options may be of the types {@code
 * Instant}, {@code Duration}, {@link ByteSize}, {@link HostPort} and any enum, in any letter case.
 * A {@code Path} arrives resolved against the working folder, except for {@code -}.
 */
public abstract class SxgCommand {
  private @Nullable Context context;

  /**
   * Does the work. What it throws is explained on stderr and sets the exit code: an {@code
   * SxgException} by its verdict; any other {@code IOException} or a {@link UsageException} as 2.
   *
   * @return one of {@link ExitCode}
   */
  protected abstract int run() throws IOException, InterruptedException;

  /** Returns what this command adds to the library's cures. */
  protected Hints hints() {
    return Hints.COMMON;
  }

  /** Returns the outside world. Commands reach it in no other way. */
  protected final Context context() {
    return Objects.requireNonNull(context, "the command is not running yet");
  }

  /** Returns where results go. */
  protected final PrintWriter out() {
    return context().out();
  }

  /** Returns where progress and warnings go. */
  protected final PrintWriter err() {
    return context().err();
  }

  final int runIn(Context context) throws IOException, InterruptedException {
    this.context = context;
    context.hints = this::hints;
    return run();
  }
}
