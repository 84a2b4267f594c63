package dev.sxg.cert;

import dev.sxg.cert.internal.ct.LogList;
import dev.sxg.cert.internal.support.SmallFiles;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;

/** The certificate transparency logs to trust, in Chrome's version 3 format. Immutable. */
public final class CtLogList {
  /** The size of the largest list that is read: 2 MiB. */
  public static final int MAX_BYTES = LogList.MAX_BYTES;

  private final LogList logs;

  /** Where a list comes from when it is first needed, such as a file or a download. */
  @FunctionalInterface
  public interface Source {
    /** Returns the list. A policy calls this from one thread at a time. */
    CtLogList load() throws IOException;
  }

  private CtLogList(LogList logs) {
    this.logs = logs;
  }

  /**
   * Parses a list of at most 2 MiB.
   *
   * @param name the file or URL, for messages
   * @throws SxgException with {@link Reason#SCT_LOG_LIST} if it is not such a list
   */
  public static CtLogList parse(byte[] json, String name) throws SxgException {
    return new CtLogList(LogList.parse(json, name));
  }

  /** Reads a list from a file. */
  public static CtLogList read(Path file) throws IOException {
    return parse(SmallFiles.read(file, LogList.MAX_BYTES, Reason.SCT_LOG_LIST), file.toString());
  }

  /** Returns when the list was published, if it says. An old list is still enforced. */
  public Optional<Instant> timestamp() {
    return logs.timestamp();
  }

  LogList logs() {
    return logs;
  }
}
