package dev.sxg.cert.internal.asn1;

import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.security.GeneralSecurityException;

/**
 * Runs a library over strangers' ASN.1. Bouncy Castle and the JDK answer bad input with unchecked
 * exceptions, and deep nesting with a stack overflow; here alone those become refusals.
 */
public final class UntrustedAsn1 {
  private UntrustedAsn1() {}

  /** Work that parses ASN.1. */
  @FunctionalInterface
  public interface Work<T> {
    T run() throws IOException, GeneralSecurityException;
  }

  /** Returns the result, or refuses with "{@code problem} (the cause)". */
  public static <T> T parse(Reason reason, String problem, String cure, Work<T> work)
      throws SxgException {
    try {
      return work.run();
    } catch (SxgException e) {
      throw e;
    } catch (IOException | GeneralSecurityException e) {
      throw new SxgException(reason, problem + " (" + e.getMessage() + ")", cure);
    } catch (RuntimeException | StackOverflowError e) {
      throw new SxgException(reason, problem + " (its fields are not the expected ones)", cure);
    }
  }

  /** Returns the result, or the fallback if the input can't be parsed. */
  public static <T> T orElse(T fallback, Work<T> work) {
    try {
      return parse(Reason.CERT_UNREADABLE, "", "", work);
    } catch (SxgException e) {
      return fallback;
    }
  }

  /** Returns whether a test holds. It does not if the input can't be parsed. */
  public static boolean holds(Work<Boolean> test) {
    return orElse(false, test);
  }
}
