package dev.sxg.cert;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.sxg.cert.internal.path.X509;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.function.Executable;

/** Writes chains just as told, right or wrong, and asserts on their checks. */
final class Chains {
  static final byte[] LABEL = text("\uD83D\uDCDC\u26D3");

  private Chains() {}

  static TrustPolicy trusting(Party... roots) {
    return TrustPolicy.roots(Stream.of(roots).map(Party::certificate).toList()).skipTransparency();
  }

  /** Returns a chain with a good answer from the second certificate. */
  static CertChain stapled(Party... parties) {
    return chain(new Answer(parties[0], parties[1]).encoded(), parties);
  }

  static CertChain chain(byte[] ocsp, Party... parties) {
    List<byte[]> items = new ArrayList<>(List.of(LABEL));
    items.add(map(text("cert"), cert(parties[0]), text("ocsp"), bytes(ocsp)));
    Stream.of(parties).skip(1).forEach(party -> items.add(map(text("cert"), cert(party))));
    try {
      return CertChain.parse(array(items.toArray(byte[][]::new)));
    } catch (SxgException e) {
      throw new AssertionError(e);
    }
  }

  static byte[] cert(Party party) {
    return bytes(X509.encoded(party.certificate()));
  }

  static byte[] array(byte[]... items) {
    return join(head(4, items.length), join(items));
  }

  static byte[] map(byte[]... keysAndValues) {
    return join(head(5, keysAndValues.length / 2), join(keysAndValues));
  }

  static byte[] text(String text) {
    return join(head(3, text.getBytes(UTF_8).length), text.getBytes(UTF_8));
  }

  static byte[] bytes(byte[] bytes) {
    return join(head(2, bytes.length), bytes);
  }

  static byte[] join(byte[]... parts) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Stream.of(parts).forEach(out::writeBytes);
    return out.toByteArray();
  }

  static Set<Reason> failures(List<Check> checks) {
    return checks.stream().filter(Check::isFailed).map(Check::reason).collect(Collectors.toSet());
  }

  /** Asserts that these checks failed, and no other. */
  static void assertFails(List<Check> checks, Reason... reasons) {
    assertEquals(
        Set.of(reasons),
        failures(checks),
        () -> checks.stream().filter(Check::isFailed).toList().toString());
  }

  static void assertPasses(List<Check> checks) {
    assertFails(checks);
  }

  static String assertRefused(Reason reason, Executable work) {
    SxgException refusal = assertThrows(SxgException.class, work);
    assertEquals(reason, refusal.reason(), refusal.getMessage());
    return refusal.getMessage();
  }

  private static byte[] head(int type, int length) {
    int major = type << 5;
    if (length < 24) {
      return new byte[] {(byte) (major | length)};
    } else if (length < 256) {
      return new byte[] {(byte) (major | 24), (byte) length};
    } else if (length < 65_536) {
      return ByteBuffer.allocate(3).put((byte) (major | 25)).putChar((char) length).array();
    }
    return ByteBuffer.allocate(5).put((byte) (major | 26)).putInt(length).array();
  }
}
