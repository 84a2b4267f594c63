package dev.sxg.cert.internal.support;

import dev.sxg.report.SxgException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.Objects;

/** Puts a failure to read or write into words. */
public final class FileFailures {
  private FileFailures() {}

  /** Returns the cause alone, of any failure. */
  public static String cause(Exception e) {
    return e instanceof SxgException refusal
        ? refusal.report().failures().get(0).message()
        : Objects.requireNonNullElse(e.getMessage(), e.getClass().getSimpleName());
  }

  /** Returns the cause and the cure, without the file's name. */
  public static String causeAndCure(IOException failure) {
    return failure instanceof FileSystemException onFile && onFile.getFile() != null
        ? onFile(onFile)
        : withCure(Objects.requireNonNullElse(failure.getMessage(), "reading or writing failed"));
  }

  private static String onFile(FileSystemException failure) {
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
}
