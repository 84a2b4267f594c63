package dev.sxg.cert;

import static dev.sxg.cert.Chains.assertFails;
import static dev.sxg.cert.Chains.assertRefused;
import static dev.sxg.cert.Chains.chain;
import static dev.sxg.cert.Chains.join;
import static dev.sxg.cert.Party.ISSUER;
import static dev.sxg.cert.Party.LEAF;
import static dev.sxg.cert.Party.NOW;
import static dev.sxg.cert.Party.ca;
import static dev.sxg.cert.Party.day;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.internal.asn1.StrictDer;
import dev.sxg.cert.internal.crypto.Der;
import dev.sxg.cert.internal.ocsp.CertIds;
import dev.sxg.cert.internal.ocsp.OcspResponse;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Answers whose DER is well framed, but is not what RFC 6960 describes. */
class OcspEdgesTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final Der GOOD = Der.of(new Answer(LEAF, ISSUER).encoded());
  private static final Der BODY = GOOD.child(1).child(0);
  private static final Der BASIC = Der.of(BODY.child(1).octets());
  private static final Der DATA = BASIC.child(0);

  private static byte[] sequence(byte[]... members) {
    return StrictDer.frame(Der.SEQUENCE, join(members));
  }

  private static byte[] response(byte[] basic) {
    byte[] body = sequence(BODY.child(0).encoded(), StrictDer.frame(Der.OCTET_STRING, basic));
    return sequence(GOOD.child(0).encoded(), StrictDer.frame(Der.CONTEXT_0, body));
  }

  private static byte[] withData(byte[] data, byte[] after) {
    return response(sequence(data, BASIC.child(1).encoded(), BASIC.child(2).encoded(), after));
  }

  private static byte[] withData(String versionHex, String producedAt) {
    return withData(
        sequence(
            HEX.parseHex(versionHex),
            DATA.child(0).encoded(),
            StrictDer.frame(0x18, producedAt.getBytes(UTF_8)),
            DATA.child(2).encoded()),
        new byte[0]);
  }

  private static void assertMalformed(byte[] answer) {
    assertRefused(Reason.OCSP_MALFORMED, () -> OcspResponse.parse(answer));
  }

  @Test
  void timesAreInUtcWithSeconds() throws SxgException {
    assertEquals(
        Instant.parse("2026-03-09T12:34:56Z"),
        OcspResponse.parse(withData("", "20260309123456.5Z")).producedAt());
    assertMalformed(withData("", "20260309123456"));
    assertMalformed(withData("", "20260309123456+0100"));
  }

  @Test
  void onlyVersionOneOfTheBasicTypeIsRead() {
    assertMalformed(withData("a003020101", "20260309123456Z"));
    String hex = HEX.formatHex(GOOD.encoded());
    assertMalformed(HEX.parseHex(hex.replace("2b0601050507300101", "2b0601050507300102")));
  }

  @Test
  void noFieldFollowsTheLast() throws SxgException {
    assertEquals(
        day(-1),
        OcspResponse.parse(withData(DATA.encoded(), HEX.parseHex("a0023000"))).producedAt());
    assertMalformed(withData(DATA.encoded(), HEX.parseHex("a00230000500")));
    assertMalformed(sequence(GOOD.child(0).encoded(), GOOD.child(1).encoded(), new byte[] {5, 0}));
  }

  @Test
  void theUnsignedFrameCannotBeChanged() {
    byte[] oid = BASIC.child(1).child(0).encoded();
    for (String parameters : List.of("0500", "020101")) {
      byte[] algorithm = sequence(oid, HEX.parseHex(parameters));
      byte[] answer = response(sequence(DATA.encoded(), algorithm, BASIC.child(2).encoded()));
      assertFails(chain(answer, LEAF, ISSUER).checkOcsp(NOW), Reason.OCSP_SIGNATURE);
    }
    byte[] bits = BASIC.child(2).encoded();
    bits[2] = 1;
    assertMalformed(response(sequence(DATA.encoded(), BASIC.child(1).encoded(), bits)));
  }

  @Test
  void aCertificateThatCannotBeReadSpoilsTheAnswer() {
    assertMalformed(withData(DATA.encoded(), HEX.parseHex("a00430023000")));
  }

  @Test
  void anIdIsUnderAnIssuerByBothNameAndKey() throws Exception {
    var id = CertIds.of(LEAF.certificate(), ISSUER.certificate());
    assertTrue(CertIds.isUnder(id, ISSUER.certificate()));
    assertFalse(CertIds.isUnder(id, ca("Issuer").selfSigned().certificate()));
    assertFalse(CertIds.isUnder(id, ca("Other").keys(ISSUER.keys()).selfSigned().certificate()));
  }

  @Test
  void anAnswerPastTheLimitIsNotParsed() {
    CertChain chain = Chains.stapled(LEAF, ISSUER);
    for (int past = 0; past <= 1; past++) {
      byte[] answer = new byte[CertChain.MAX_BYTES + past];
      String message = assertRefused(Reason.OCSP_MALFORMED, () -> chain.withOcsp(answer));
      assertEquals(past == 0, message.contains("DER"), message);
    }
  }

  @Test
  void aStrayIsNotTakenForTheIssuer() throws SxgException {
    byte[] answer = GOOD.encoded();
    assertTrue(chain(answer, LEAF, Party.ROOT).withOcsp(answer).ocsp().isPresent());
  }
}
