package dev.sxg.cert;

import static dev.sxg.cert.Chains.stapled;
import static dev.sxg.cert.Party.HOST;
import static dev.sxg.cert.Party.ISSUER;
import static dev.sxg.cert.Party.LEAF;
import static dev.sxg.cert.Party.NOW;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.internal.path.ValidationTime;
import dev.sxg.cert.internal.support.Sha256;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CacheEdgesTest {
  private static final List<Check> CHECKS = List.of(Check.passed(Reason.CERT_HOST));

  private final CertChain chain = stapled(LEAF, ISSUER);
  private final TrustCache cache = new TrustCache();

  @Test
  void hostsWithOneHashCodeStayApart() {
    assertEquals("an.example".hashCode(), "c0.example".hashCode());
    cache.put(chain, "an.example", new ValidationTime(NOW), CHECKS);
    assertEquals(CHECKS, cache.get(chain, "an.example", NOW));
    assertNull(cache.get(chain, "c0.example", NOW));
  }

  @Test
  void keepsNoHostThatIsLongerThanAName() {
    for (int length : new int[] {254, 255}) {
      cache.put(chain, "a".repeat(length), new ValidationTime(NOW), CHECKS);
      assertEquals(length == 254, cache.get(chain, "a".repeat(length), NOW) != null);
    }
  }

  @Test
  void anEntryHoldsFromItsFirstSecondToItsLast() {
    ValidationTime moment = new ValidationTime(NOW);
    assertTrue(moment.hasReached(NOW));
    assertFalse(moment.hasReached(NOW.plusSeconds(1)));
    cache.put(chain, HOST, moment, CHECKS);
    assertNull(cache.get(chain, HOST, NOW.minusSeconds(1)));
    assertEquals(CHECKS, cache.get(chain, HOST, NOW));
    assertNull(cache.get(chain, HOST, NOW.plusSeconds(1)));
  }

  @Test
  void chainsWithOneHashCodeStayApart() throws SxgException {
    Map<Integer, byte[]> seen = new HashMap<>();
    byte[] answer = new byte[Integer.BYTES];
    byte[] first = Chains.chain(answer, LEAF).encoded();
    byte[] second = first.clone();
    // The answer comes last. Two of about 80,000 chains share a hash code.
    for (int i = 0; !seen.containsKey(Arrays.hashCode(Sha256.of(second))); i++) {
      seen.put(Arrays.hashCode(Sha256.of(second)), second);
      second = ByteBuffer.wrap(first.clone()).putInt(first.length - answer.length, i + 1).array();
    }
    CertChain one = CertChain.parse(seen.get(Arrays.hashCode(Sha256.of(second))));
    CertChain other = CertChain.parse(second);
    assertEquals(one.hashCode(), other.hashCode());
    cache.put(one, HOST, new ValidationTime(NOW), CHECKS);
    assertNull(cache.get(other, HOST, NOW));
    assertNotEquals(one, other);
  }

  @Test
  void aNewEntryLeavesTheOthers() {
    cache.put(chain, "a.example", new ValidationTime(NOW), CHECKS);
    cache.put(chain, "b.example", new ValidationTime(NOW), CHECKS);
    assertEquals(CHECKS, cache.get(chain, "a.example", NOW));
  }

  @Test
  void aChainRemembersNoFailure() {
    for (int days : new int[] {4, 5}) {
      Check lapsed =
          chain.checkOcsp(Party.day(days)).stream()
              .filter(Check::isFailed)
              .findFirst()
              .orElseThrow();
      assertEquals(Party.day(days).toString(), lapsed.values().get("now"));
    }
  }
}
