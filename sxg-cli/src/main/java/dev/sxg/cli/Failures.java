package dev.sxg.cli;

import dev.sxg.cert.internal.support.AtomicFile;
import dev.sxg.cert.internal.support.FileFailures;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import dev.sxg.report.Verdict;
import dev.sxg.report.internal.support.Json;
import dev.sxg.report.internal.support.Terminal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** Turns whatever a command throws into words and an exit code. */
public final class Failures {
  /** Stands in the JSON for a failure that no rule of the library's describes. */
  private static final Reason FAILED =
      Reason.inconclusive(
          "command.failed", "command", "The command had the options and files that it needs");

  private Failures() {}

  /**
   * Explains a failure on stderr. A command calls this itself only to go on to its next input.
   *
   * @return the exit code, never 0
   */
  public static int explain(Context context, Throwable thrown) {
    Throwable failure = unwrap(thrown);
    if (!context.env("SXG_DEBUG").orElse("0").equals("0")) {
      thrown.printStackTrace(context.err());
    }
    if (failure instanceof SxgException refusal) {
      return refused(context, context.hints().addTo(refusal.report()));
    }
    if (failure instanceof IOException io) {
      return say(context, ExitCode.USAGE, describe(context, io));
    }
    if (failure instanceof InvalidPathException path) {
      return say(context, ExitCode.USAGE, describe(path));
    }
    // The libraries' builders refuse a bad option with a plain IllegalArgumentException.
    if (failure instanceof UsageException
        || (failure.getClass() == IllegalArgumentException.class && failure.getMessage() != null)) {
      return say(context, ExitCode.USAGE, String.valueOf(failure.getMessage()));
    }
    if (failure instanceof OutOfMemoryError) {
      return say(
          context, ExitCode.UNDETERMINED, "out of memory; allow more, as in SXG_JAVA_OPTS=-Xmx2g");
    }
    if (failure instanceof InterruptedException) {
      Thread.currentThread().interrupt();
      return say(context, ExitCode.UNDETERMINED, "interrupted");
    }
    return say(
        context,
        ExitCode.UNDETERMINED,
        "internal error (" + failure + "); run again with SXG_DEBUG=1 and report the output");
  }

  /** Returns the file, the cause and the cure of a failure to read or write. */
  public static String describe(Context context, IOException failure) {
    if (failure instanceof FileSystemException onFile && onFile.getFile() != null) {
      Path file = Path.of(onFile.getFile());
      // A rename that fails names the temporary file first, which the user never sees.
      if (AtomicFile.isTemporary(file) && onFile.getOtherFile() != null) {
        file = Path.of(onFile.getOtherFile());
      }
      return context.name(file) + ": " + FileFailures.causeAndCure(onFile);
    }
    return FileFailures.causeAndCure(failure);
  }

  static String describe(InvalidPathException path) {
    boolean ascii = path.getInput().chars().allMatch(c -> c < 0x80);
    String cure = ascii ? "use another name" : "use a UTF-8 locale, as in LC_ALL=C.UTF-8";
    return path.getInput() + ": not a usable file name (" + path.getReason() + "); " + cure;
  }

  private static Throwable unwrap(Throwable thrown) {
    boolean wrapper =
        thrown instanceof UncheckedIOException
            || thrown instanceof DirectoryIteratorException
            || thrown instanceof ExecutionException
            || thrown instanceof CompletionException;
    Throwable cause = thrown.getCause();
    return wrapper && cause != null ? unwrap(cause) : thrown;
  }

  private static int refused(Context context, Report report) {
    String verdict = report.verdict() == Verdict.UNDETERMINED ? "undetermined" : "refused";
    int code = ExitCode.of(report.verdict());
    context
        .err()
        .println(Terminal.safe("sxg: " + verdict + report.url().map(" "::concat).orElse("")));
    ReportPrinter.checks(context.err(), report, Check.Status.FAILED);
    answerInJson(context, Report.of(report.url().orElse(null), report.failures()));
    return code;
  }

  static int say(Context context, int exitCode, String message) {
    context.err().println("sxg: " + Terminal.safe(message));
    answerInJson(context, Report.of(null, List.of(Check.failed(FAILED, message, ""))));
    return exitCode;
  }

  private static void answerInJson(Context context, Report failure) {
    if (context.answersInJson) {
      Map<String, @Nullable Object> fields = failure.toMap();
      fields.put("action", "refused");
      try {
        context.out().println(Json.line(fields));
      } catch (UncheckedIOException stdoutItselfFailed) {
        context.answersInJson = false;
      }
    }
  }
}
