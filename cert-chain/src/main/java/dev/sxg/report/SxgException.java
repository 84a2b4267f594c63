package dev.sxg.report;

import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A refusal, with the report that explains it. It is an {@link IOException} so that a stream can
 * throw it; any other {@code IOException} is a plain failure to read or write.
 */
public final class SxgException extends IOException {
  private static final long serialVersionUID = 2L;

  private transient Report report;

  /** Refuses with a report that holds at least one failure. */
  public SxgException(Report report) {
    super(report.failures().stream().map(Check::toString).collect(Collectors.joining("\n")));
    if (report.isValid() || report.failures().isEmpty()) {
      throw new IllegalArgumentException("a refusal needs a failed check");
    }
    this.report = report;
  }

  /** Refuses for one failed check. */
  public SxgException(Check failure) {
    this(Report.of(null, List.of(failure)));
  }

  /** Refuses for one reason, with what was found and what to do about it. */
  public SxgException(Reason reason, String message, String cure) {
    this(Check.failed(reason, message, cure));
  }

  /**
   * Refuses if any of these checks failed.
   *
   * @throws SxgException with all of the checks
   */
  public static void throwIfFailed(List<Check> checks) throws SxgException {
    for (Check check : checks) {
      if (check.isFailed()) {
        throw new SxgException(Report.of(null, checks));
      }
    }
  }

  /** Returns the report, which is never valid. */
  public Report report() {
    return report;
  }

  /** Returns the reason of the first failure. */
  public Reason reason() {
    return report.failures().get(0).reason();
  }

  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    out.writeObject(report.url().orElse(null));
    out.writeObject(report.checks().stream().map(SerialCheck::of).toArray(SerialCheck[]::new));
    out.writeObject(report.expiries().toArray(Expiry[]::new));
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    String url = (String) in.readObject();
    report =
        Report.of(
            url,
            Stream.of((SerialCheck[]) in.readObject()).map(SerialCheck::toCheck).toList(),
            List.of((Expiry[]) in.readObject()));
    if (report.isValid() || report.failures().isEmpty()) {
      throw new InvalidObjectException("a refusal needs a failed check");
    }
  }
}
