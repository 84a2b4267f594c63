package dev.sxg.cert;

import static dev.sxg.cert.Chains.assertFails;
import static dev.sxg.cert.Chains.assertRefused;
import static dev.sxg.cert.Chains.join;
import static dev.sxg.cert.Chains.stapled;
import static dev.sxg.cert.Chains.trusting;
import static dev.sxg.cert.Party.HOST;
import static dev.sxg.cert.Party.ISSUER;
import static dev.sxg.cert.Party.LEAF;
import static dev.sxg.cert.Party.NOW;
import static dev.sxg.cert.Party.ROOT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.internal.asn1.StrictDer;
import dev.sxg.cert.internal.asn1.UntrustedAsn1;
import dev.sxg.cert.internal.crypto.Der;
import dev.sxg.cert.internal.path.Algorithms;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Parts of a certificate that the JDK reads more leniently than Chromium does. */
class FrameEdgesTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final Der GOOD = Der.of(X509.encoded(LEAF.certificate()));

  private static byte[] sequence(byte[]... members) {
    return StrictDer.frame(Der.SEQUENCE, join(members));
  }

  @ParameterizedTest
  @ValueSource(bytes = {1, 4, 7})
  void aSignatureHasNoUnusedBits(byte unused) {
    byte[] bits = GOOD.child(2).encoded();
    bits[2] = unused;
    byte[] der = sequence(GOOD.child(0).encoded(), GOOD.child(1).encoded(), bits);
    assertRefused(Reason.CERT_UNREADABLE, () -> X509.parse(der, "it"));
  }

  @Test
  void aKeyHasNoUnusedBits() throws IOException {
    Der key = X509.publicKeyInfo(LEAF.certificate()).child(1);
    byte[] bits = key.encoded();
    bits[2] = 1;
    String hex = HEX.formatHex(GOOD.encoded());
    byte[] der = HEX.parseHex(hex.replace(HEX.formatHex(key.encoded()), HEX.formatHex(bits)));
    assertRefused(Reason.CERT_UNREADABLE, () -> X509.parse(der, "it"));
  }

  @Test
  void nothingFollowsTheSignature() {
    byte[] der =
        sequence(
            GOOD.child(0).encoded(),
            GOOD.child(1).encoded(),
            GOOD.child(2).encoded(),
            new byte[] {5, 0});
    assertRefused(Reason.CERT_UNREADABLE, () -> X509.parse(der, "it"));
  }

  @Test
  void anEcdsaSignatureWithParametersIsNotTrusted() throws SxgException {
    byte[] algorithm = sequence(GOOD.child(1).child(0).encoded(), new byte[] {5, 0});
    byte[] der = sequence(GOOD.child(0).encoded(), algorithm, GOOD.child(2).encoded());
    Party changed = new Party(LEAF.keys(), X509.parse(der, "it"));
    assertFails(trusting(ROOT).check(stapled(changed, ISSUER), HOST, NOW), Reason.CERT_UNTRUSTED);
  }

  @ParameterizedTest
  @CsvSource({"0500, true", "020101, false", ", true"})
  void rsaTakesNullOrNoParameters(@Nullable String hex, boolean accepted) {
    byte[] parameters = hex == null ? null : HEX.parseHex(hex);
    assertEquals(accepted, Algorithms.isStrong(Algorithms.RSA_SHA256, parameters));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "0500", "3100"})
  void whatIsNoSequenceIsCalledSo(String hex) {
    IOException refusal =
        assertThrows(IOException.class, () -> StrictDer.sequence(HEX.parseHex(hex)));
    assertEquals("it does not start as DER does", refusal.getMessage());
  }

  @Test
  void elementsAreCountedToTheLast() {
    byte[] quarter = sequence(HEX.parseHex("0500".repeat(StrictDer.MAX_ELEMENTS / 4 - 2)));
    byte[] allButFour = join(quarter, quarter, quarter, quarter);
    assertTrue(isStrict(sequence(allButFour, HEX.parseHex("0500".repeat(3)))));
    assertFalse(isStrict(sequence(allButFour, HEX.parseHex("0500".repeat(4)))));
  }

  @ParameterizedTest
  @CsvSource({"3, 8193, false", "4, 8193, false", "4, 8192, true", "12, 8193, true"})
  void onlyALongStringOfBitsOrOctetsIsLookedInto(int tag, int length, boolean accepted) {
    byte[] indefinite = new byte[length];
    int start = tag == Der.BIT_STRING ? 1 : 0;
    indefinite[start] = Der.SEQUENCE;
    indefinite[start + 1] = (byte) 0x80;
    assertEquals(accepted, isStrict(StrictDer.frame(tag, indefinite)));
  }

  @Test
  void depthIsCountedThroughLongStrings() {
    byte[] nested = StrictDer.frame(Der.OCTET_STRING, new byte[9000]);
    for (int depth = 1; depth <= Der.MAX_DEPTH + 1; depth += 2) {
      assertEquals(depth <= Der.MAX_DEPTH, isStrict(nested));
      nested = StrictDer.frame(Der.OCTET_STRING, sequence(nested));
    }
    assertFalse(isStrict(nested));
  }

  private static boolean isStrict(byte[] der) {
    return UntrustedAsn1.holds(() -> StrictDer.of(der).encoded().length == der.length);
  }
}
