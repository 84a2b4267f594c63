package dev.sxg.core;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import dev.sxg.report.Verdict;
import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class DamageTest {
  private final Verifier verifier = Fixture.verifier().build();

  private static byte[] small() throws IOException {
    return Fixture.signer().recordSize(2).build().sign(Fixture.PAGE);
  }

  @Test
  void aCutAtAnyLengthIsRefused() throws IOException {
    byte[] whole = small();
    for (int length = 0; length < whole.length; length++) {
      assertRefused(Arrays.copyOf(whole, length), "cut at " + length);
    }
  }

  @Test
  void aChangeOfAnySignedByteIsRefused() throws IOException {
    byte[] whole = small();
    String text = new String(whole, ISO_8859_1);
    for (int at = 0; at < whole.length; at++) {
      for (int bits : new int[] {0x01, 0x04, 0x20, 0x80, 0xff}) {
        byte[] changed = whole.clone();
        changed[at] ^= (byte) bits;
        if (isSigned(text, at)) {
          assertRefused(changed, "byte " + at + " ^ " + bits);
        } else {
          assertFalse(verifier.verify(changed, Expect.anyUrl()).checks().isEmpty());
        }
      }
    }
  }

  /** No signature covers the label or cert-url. */
  private static boolean isSigned(String exchange, int at) {
    return !within(exchange, "sig1", at) && !within(exchange, Fixture.CERT_URL, at);
  }

  private static boolean within(String exchange, String part, int at) {
    int start = exchange.indexOf(part);
    return at >= start && at < start + part.length();
  }

  private void assertRefused(byte[] damaged, String what) {
    Report report = verifier.verify(damaged, Expect.anyUrl());
    assertEquals(Verdict.INVALID, report.verdict(), what);
    assertThrows(
        SxgException.class,
        () -> verifier.open(Fixture.in(damaged), Expect.anyUrl()).body().readAllBytes(),
        what);
  }
}
