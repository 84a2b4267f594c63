package dev.sxg.cert;

import static dev.sxg.cert.Chains.assertRefused;
import static dev.sxg.cert.Chains.join;
import static dev.sxg.cert.Party.ISSUER;
import static dev.sxg.cert.Party.LEAF;
import static dev.sxg.cert.Party.NOW;
import static dev.sxg.cert.Party.day;
import static dev.sxg.cert.TestLog.operator;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.internal.ct.LogEntries;
import dev.sxg.cert.internal.ct.LogList;
import dev.sxg.cert.internal.ct.Sct;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.bouncycastle.asn1.DEROctetString;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The encodings of SCTs and of log lists, at their limits. */
class SctEdgesTest {
  private static final TestLog LOG = new TestLog();
  private static final byte[] SCT = LOG.delivered(LEAF, NOW);

  private static byte[] changed(int offset, int value) {
    byte[] copy = SCT.clone();
    copy[offset] = (byte) value;
    return copy;
  }

  private static LogList withFields(String fields) throws SxgException {
    return LogList.parse(TestLog.document(operator("A", LOG.json(fields))).getBytes(UTF_8), "logs");
  }

  @Test
  void anSctIsOfVersionOneAndOfItsExactLength() {
    for (byte[] faulty :
        List.of(
            changed(0, 1),
            Arrays.copyOf(SCT, SCT.length + 1),
            Arrays.copyOf(SCT, SCT.length - 1))) {
      assertRefused(Reason.SCT_MALFORMED, () -> Sct.parse(faulty));
    }
  }

  @Test
  void aListHasItsDeclaredLengthAndNoEmptyMember() throws SxgException {
    assertEquals(1, Sct.parseList(TestLog.list(changed(0, 1), SCT)).size());
    byte[] understated = join(TestLog.list(SCT), TestLog.vector(SCT));
    for (byte[] faulty : List.of(understated, TestLog.list(), TestLog.list(SCT, new byte[0]))) {
      assertRefused(Reason.SCT_MALFORMED, () -> Sct.parseList(faulty));
    }
    assertRefused(Reason.SCT_MALFORMED, () -> Sct.membersOf(new byte[1]));
  }

  @Test
  void aListHoldsAtMost65535Bytes() throws SxgException {
    assertEquals(65_537, Sct.join(List.of(new byte[65_533])).length);
    assertRefused(Reason.SCT_MALFORMED, () -> Sct.join(List.of(new byte[65_534])));
  }

  @Test
  void theTimestampIsUnsigned() throws SxgException {
    assertTrue(Sct.parse(changed(33, 0x80)).timestamp().isAfter(day(100_000)));
    assertEquals(Instant.EPOCH, Sct.parse(LOG.delivered(LEAF, Instant.EPOCH)).timestamp());
  }

  @Test
  void theAlgorithmIsTheOneThatTheSctNames() throws SxgException {
    TestLog rsa = new TestLog(Party.RSA_2048);
    byte[] entry = join(new byte[3], TestLog.vector(X509.encoded(LEAF.certificate())));
    byte[] sct = rsa.delivered(LEAF, NOW);
    assertTrue(Sct.parse(sct).isSignedBy(rsa.keys().getPublic(), entry));
    sct[sct.length - 256 - 4] = 2; // SHA-1
    assertFalse(Sct.parse(sct).isSignedBy(rsa.keys().getPublic(), entry));
  }

  @Test
  void aLogListMayFillItsLimit() throws SxgException {
    String json = TestLog.document(operator("A", LOG.json("")));
    byte[] full = (json + " ".repeat(LogList.MAX_BYTES - json.length())).getBytes(UTF_8);
    assertTrue(LogList.parse(full, "logs").find(Sct.parse(SCT).logId()).isPresent());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ",'description':1",
        ",'state':[]",
        ",'state':{'usable':[]}",
        ",'state':{'retired':{'since':'2026-01-01T00:00:00Z'}}",
        ",'previous_operators':{}",
        ",'previous_operators':[[]]",
        ",'previous_operators':[{'end_time':'2026-01-01T00:00:00Z'}]"
      })
  void aLogsFieldsHaveTheirTypes(String fields) {
    assertRefused(Reason.SCT_LOG_LIST, () -> withFields(fields.replace('\'', '"')));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          []                                                    | an object
          {"operators":{}}                                      | an array
          {"operators":[1]}                                     | an object
          {"operators":[{"logs":{}}]}                           | an array
          {"operators":[{"logs":[{"previous_operators":{}}]}]}  | an array
          {"operators":[{"logs":[{"state":[]}]}]}               | an object
          """)
  void aValueOfTheWrongTypeIsNamed(String json, String wanted) {
    String message =
        assertRefused(Reason.SCT_LOG_LIST, () -> LogList.parse(json.getBytes(UTF_8), "logs"));
    assertTrue(message.contains(wanted + " is expected"), message);
  }

  @Test
  void onlyARetiredLogsTimestampIsRead() throws SxgException {
    String id = Sct.parse(SCT).logId();
    assertNull(withFields(TestLog.USABLE).find(id).orElseThrow().retiredAt());
    String retired = ",'state':{'retired':{'x':{'timestamp':1},'timestamp':'" + NOW + "'}}";
    assertEquals(NOW, withFields(retired.replace('\'', '"')).find(id).orElseThrow().retiredAt());
  }

  @Test
  void anEntrysLengthHasThreeBytes() {
    Party large = Party.leaf().with(Party.UNKNOWN, new DEROctetString(new byte[70_000])).by(ISSUER);
    ByteBuffer entry = ByteBuffer.wrap(LogEntries.ofCertificate(large.certificate()));
    assertEquals(X509.encoded(large.certificate()).length, entry.getInt(1));
  }

  @Test
  void whatIsEncodedIsParsed() throws SxgException {
    assertEquals(
        NOW, Sct.parse(Sct.encode(new byte[32], NOW.toEpochMilli(), new byte[9])).timestamp());
  }

  @Test
  void withNoIssuerThePolicyIsSkipped() throws SxgException {
    byte[] logs = TestLog.document(operator("A", LOG.json(TestLog.USABLE))).getBytes(UTF_8);
    TrustPolicy policy =
        TrustPolicy.roots(List.of(Party.ROOT.certificate()))
            .requireTransparency(CtLogList.parse(logs, "logs"));
    CertChain alone = Chains.chain(new Answer(LEAF, ISSUER).encoded(), LEAF);
    Chains.assertFails(policy.check(alone, Party.HOST, NOW), Reason.CERT_UNTRUSTED);
  }
}
