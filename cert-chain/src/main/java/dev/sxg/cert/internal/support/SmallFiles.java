package dev.sxg.cert.internal.support;

import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Reads files that are held whole in memory, and so need a limit. */
public final class SmallFiles {
  private SmallFiles() {}

  /**
   * Reads a file or a pipe of at most {@code limit} bytes.
   *
   * @throws SxgException with the given reason, if there is more
   * @throws FileSystemException if it is missing, is a folder or may not be read
   */
  public static byte[] read(Path file, int limit, Reason tooLarge) throws IOException {
    if (Files.isDirectory(file)) {
      throw new FileSystemException(file.toString(), null, "a folder, not a file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] content = in.readNBytes(limit);
      if (in.read() >= 0) {
        throw tooLarge(file.toString(), limit, tooLarge);
      }
      return content;
    }
  }

  /** Reads bytes that do not know which file they came from. */
  @FunctionalInterface
  public interface Parser<T> {
    T parse() throws IOException;
  }

  /** Runs a parser, and puts the file's name before each fault that it finds. */
  public static <T> T naming(String name, Parser<T> parser) throws IOException {
    try {
      return parser.parse();
    } catch (SxgException e) {
      List<Check> faults = new ArrayList<>();
      for (Check fault : e.report().failures()) {
        Check named = Check.failed(fault.reason(), name + ": " + fault.message(), fault.cure());
        for (Map.Entry<String, String> value : fault.values().entrySet()) {
          named = named.with(value.getKey(), value.getValue());
        }
        faults.add(named);
      }
      throw new SxgException(Report.of(null, faults));
    }
  }

  /** Returns the refusal of an input that is past its limit. */
  public static SxgException tooLarge(String name, int limit, Reason reason) {
    return new SxgException(
        reason,
        String.format(Locale.ROOT, "%s is larger than the limit of %,d bytes", name, limit),
        "check that it is the right file");
  }
}
