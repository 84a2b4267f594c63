package dev.sxg.junit;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.core.ProvenExchange;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.io.OutputStream;
import org.junit.jupiter.api.function.Executable;

/** Assertions that print the report when they fail. */
public final class SxgAssertions {
  private SxgAssertions() {}

  /** Asserts that the verdict is valid. */
  public static void assertValid(Report report) {
    assertTrue(
        report.isValid(), () -> "expected a valid exchange, but the report is:\n" + report + "\n");
  }

  /**
   * Reads an open exchange to its end, and asserts that all of it is valid. Its report alone would
   * speak only of what had been read.
   */
  public static void assertValid(ProvenExchange exchange) {
    assertValid(readThrough(exchange));
  }

  /** Reads an open exchange to its end, and asserts that it fails for this reason. */
  public static void assertFails(Reason reason, ProvenExchange exchange) {
    assertFails(reason, readThrough(exchange));
  }

  /** Asserts that the verdict is not valid, and that a check failed for this reason. */
  public static void assertFails(Reason reason, Report report) {
    assertTrue(
        !report.isValid() && report.failed(reason),
        () -> "expected " + reason + ", but the report is:\n" + report + "\n");
  }

  /** Asserts that the code throws {@link SxgException} for this reason. */
  public static void assertRefuses(Reason reason, Executable code) {
    assertFails(reason, assertThrows(SxgException.class, code).report());
  }

  private static Report readThrough(ProvenExchange exchange) {
    try {
      exchange.body().transferTo(OutputStream.nullOutputStream());
    } catch (IOException shownInTheReport) {
      return exchange.report();
    }
    return exchange.report();
  }
}
