package dev.sxg.cli;

import dev.sxg.cert.internal.support.AtomicFile;
import dev.sxg.report.Check;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import dev.sxg.report.Verdict;
import dev.sxg.report.internal.support.Terminal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;

/** Turns whatever a command throws into words and an exit code. */
public final class Failures {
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
      return context.name(file) + ": " + causeAndCure(onFile);
    }
    return withCure(Objects.requireNonNullElse(failure.getMessage(), "reading or writing failed"));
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
    say(context, code, verdict + report.url().map(" "::concat).orElse(""));
    ReportPrinter.checks(context.err(), report, Check.Status.FAILED);
    return code;
  }

  private static String causeAndCure(FileSystemException failure) {
    if (failure.getReason() != null) {
      return withCure(failure.getReason());
    } else if (failure instanceof NoSuchFileException) {
      return "-".equals(failure.getFile())
          ? "this option does not read stdin; name a file"
          : "no such file or folder; check the name and the working folder";
    } else if (failure instanceof AccessDeniedException) {
      return "permission denied; check the owner and mode of the file and its folders";
    } else if (failure instanceof NotDirectoryException) {
      return withCure("Not a directory");
    } else if (failure instanceof FileAlreadyExistsException) {
      return "a file of that name is in the way; move it, or choose another name";
    } else if (failure instanceof DirectoryNotEmptyException) {
      return "a folder of that name is in the way; move it, or choose another name";
    } else if (failure instanceof FileSystemLoopException) {
      return "symbolic links form a loop; remove one of them";
    }
    return "can't be read or written; check the name and the permissions";
  }

  /** Java gives no error number, only the C library's words for it. */
  private static String withCure(String cause) {
    return switch (cause) {
      case "No space left on device", "Disk quota exceeded" ->
          "the disk is full; free some space and run the command again";
      case "File too large" -> "the output is larger than the file system or ulimit -f allows";
      case "Broken pipe" -> "the pipe was closed before all of the output was written";
      case "Is a directory" -> "is a folder, where a file is needed; name a file";
      case "Not a directory" -> "a file stands where a folder is needed; check the path";
      case "Read-only file system" -> "the file system is read-only; write somewhere else";
      case "File name too long" -> "the name is too long for the file system; shorten it";
      case "Too many open files" -> "too many files are open; raise ulimit -n";
      case "its folder does not exist" -> "its folder does not exist; create the folder first";
      default -> cause;
    };
  }

  private static int say(Context context, int exitCode, String message) {
    context.err().println("sxg: " + Terminal.safe(message));
    return exitCode;
  }
}
