package dev.sxg.cert;

import static dev.sxg.cert.Chains.LABEL;
import static dev.sxg.cert.Chains.array;
import static dev.sxg.cert.Chains.assertFails;
import static dev.sxg.cert.Chains.assertPasses;
import static dev.sxg.cert.Chains.assertRefused;
import static dev.sxg.cert.Chains.bytes;
import static dev.sxg.cert.Chains.cert;
import static dev.sxg.cert.Chains.chain;
import static dev.sxg.cert.Chains.failures;
import static dev.sxg.cert.Chains.join;
import static dev.sxg.cert.Chains.map;
import static dev.sxg.cert.Chains.stapled;
import static dev.sxg.cert.Chains.text;
import static dev.sxg.cert.Party.HOST;
import static dev.sxg.cert.Party.ISSUER;
import static dev.sxg.cert.Party.LEAF;
import static dev.sxg.cert.Party.NOW;
import static dev.sxg.cert.Party.ROOT;
import static dev.sxg.cert.Party.RSA_1024;
import static dev.sxg.cert.Party.RSA_2048;
import static dev.sxg.cert.Party.day;
import static dev.sxg.cert.Party.leaf;
import static dev.sxg.cert.TestLog.USABLE;
import static dev.sxg.cert.TestLog.operator;
import static dev.sxg.cert.TestLog.state;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.internal.asn1.StrictDer;
import dev.sxg.cert.internal.ct.Sct;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import dev.sxg.report.Verdict;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.x509.Extension;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TransparencyTest {
  private static final ASN1ObjectIdentifier IN_CERTIFICATE =
      new ASN1ObjectIdentifier("1.3.6.1.4.1.11129.2.4.2");
  private static final ASN1ObjectIdentifier IN_OCSP =
      new ASN1ObjectIdentifier("1.3.6.1.4.1.11129.2.4.5");
  private static final Instant ISSUED = day(-30);
  private static final TestLog A = new TestLog();
  private static final TestLog B = new TestLog();
  private static final TestLog C = new TestLog();
  private static final String FIRST = operator("First", A.json(USABLE));
  private static final String SECOND = operator("Second", B.json(USABLE));
  private static final byte[] FROM_A = A.delivered(LEAF, ISSUED);
  private static final byte[] FROM_B = B.delivered(LEAF, ISSUED);

  private static TrustPolicy policy(String... operators) throws SxgException {
    return TrustPolicy.roots(List.of(ROOT.certificate()))
        .requireTransparency(CtLogList.parse(TestLog.document(operators).getBytes(UTF_8), "logs"));
  }

  private static boolean complies(CertChain chain, String... operators) throws SxgException {
    List<Check> checks = policy(operators).check(chain, HOST, NOW);
    boolean passed = checks.contains(Check.passed(Reason.SCT_POLICY));
    assertEquals(!passed, failures(checks).contains(Reason.SCT_POLICY));
    return passed;
  }

  private static Party embedding(Party.Draft leaf, Map<TestLog, Instant> logs) {
    Party before = leaf.by(ISSUER);
    byte[][] scts =
        logs.entrySet().stream()
            .map(log -> log.getKey().embedded(before, log.getValue()))
            .toArray(byte[][]::new);
    return leaf.with(IN_CERTIFICATE, new DEROctetString(TestLog.list(scts))).by(ISSUER);
  }

  private static CertChain embedded(Party.Draft leaf, TestLog... logs) {
    return stapled(
        embedding(leaf, Stream.of(logs).collect(Collectors.toMap(log -> log, log -> ISSUED))),
        ISSUER);
  }

  private static CertChain delivered(byte[]... scts) throws SxgException {
    return stapled(LEAF, ISSUER).withScts(List.of(scts));
  }

  private static String second(String fields) {
    return operator("Second", B.json(fields));
  }

  @Test
  void takesSctsFromEachSourceAndFromSeveral() throws IOException {
    assertPasses(policy(FIRST, SECOND).check(embedded(leaf(), A, B), HOST, NOW));
    assertPasses(policy(FIRST, SECOND).check(delivered(FROM_A, FROM_B), HOST, NOW));
    Answer answer = new Answer(LEAF, ISSUER);
    answer.singleExtension =
        Party.extension(IN_OCSP, true, new DEROctetString(TestLog.list(FROM_A, FROM_B)));
    CertChain inOcsp = chain(answer.encoded(), LEAF, ISSUER);
    assertFails(policy(FIRST, SECOND).check(inOcsp, HOST, NOW), Reason.SCT_IN_OCSP);
    assertFails(
        policy(FIRST, SECOND).check(inOcsp.withScts(List.of(FROM_A)), HOST, NOW),
        Reason.SCT_IN_OCSP);
    assertPasses(policy(FIRST, SECOND).check(inOcsp.withScts(List.of(FROM_A, FROM_B)), HOST, NOW));
    assertFails(policy(FIRST).check(inOcsp, HOST, NOW), Reason.SCT_POLICY);
    assertTrue(Reason.SCT_IN_OCSP.isBrowserOnly());
    Party half = embedding(leaf(), Map.of(A, ISSUED));
    assertFalse(complies(stapled(half, ISSUER), FIRST, SECOND));
    assertTrue(
        complies(
            stapled(half, ISSUER).withScts(List.of(B.delivered(half, ISSUED))), FIRST, SECOND));
  }

  @Test
  void needsTwoLogsOfTwoOperators() throws IOException {
    assertFalse(complies(delivered(), FIRST, SECOND));
    assertFalse(complies(delivered(FROM_A, A.delivered(LEAF, NOW)), FIRST, SECOND));
    assertFalse(complies(delivered(FROM_A, C.delivered(LEAF, ISSUED)), FIRST, SECOND));
    String both = operator("First", A.json(USABLE), B.json(USABLE));
    assertFalse(complies(delivered(FROM_A, FROM_B), both));
    assertFalse(complies(embedded(leaf(), A, B), both));
  }

  @Test
  void overHalfAYearNeedsThreeEmbeddedLogs() throws IOException {
    String two = operator("Second", B.json(USABLE), C.json(USABLE));
    Instant end = day(150);
    assertTrue(complies(embedded(leaf().valid(ISSUED, end), A, B), FIRST, two));
    CertChain longer = embedded(leaf().valid(ISSUED, end.plusSeconds(1)), A, B);
    assertFalse(complies(longer, FIRST, two));
    assertTrue(
        complies(
            longer.withScts(List.of(B.delivered(new Party(LEAF.keys(), longer.leaf()), NOW))),
            FIRST,
            two));
    assertTrue(complies(embedded(leaf().valid(ISSUED, end.plusSeconds(1)), A, B, C), FIRST, two));
  }

  @Test
  void verifiesEachSct() throws IOException {
    assertFalse(complies(delivered(FROM_A, B.delivered(ISSUER, ISSUED)), FIRST, SECOND));
    assertFalse(complies(delivered(FROM_A, B.embedded(LEAF, ISSUED)), FIRST, SECOND));
    for (int at : new int[] {33, 40, 50, 51, 52, FROM_B.length - 1}) {
      byte[] changed = FROM_B.clone();
      changed[at] ^= 2;
      assertFalse(complies(delivered(FROM_A, changed), FIRST, SECOND), "byte " + at);
      assertTrue(complies(delivered(changed, FROM_A, FROM_B), FIRST, SECOND));
    }
  }

  @Test
  void boundsTheSignaturesTried() throws IOException {
    List<byte[]> scts = new ArrayList<>();
    IntStream.range(0, 31).forEach(i -> scts.add(A.delivered(LEAF, day(-i))));
    scts.add(FROM_B);
    assertTrue(complies(delivered().withScts(scts), FIRST, SECOND));
    scts.add(0, A.delivered(LEAF, day(-40)));
    assertFalse(complies(delivered().withScts(scts), FIRST, SECOND));
  }

  @Test
  void takesRsaAndTiledLogs() throws IOException {
    TestLog rsa = new TestLog(RSA_2048);
    assertTrue(
        complies(
            embedded(leaf(), A, rsa),
            FIRST,
            operator("Second", rsa.json(USABLE)).replace("logs", "tiled_logs")));
    TestLog weak = new TestLog(RSA_1024);
    assertFalse(complies(embedded(leaf(), A, weak), FIRST, operator("Second", weak.json(USABLE))));
  }

  @Test
  void refusesSctsFromTheFuture() throws IOException {
    assertTrue(complies(delivered(FROM_A, B.delivered(LEAF, NOW)), FIRST, SECOND));
    assertFalse(complies(delivered(FROM_A, B.delivered(LEAF, NOW.plusSeconds(1))), FIRST, SECOND));
    assertFalse(
        complies(delivered(FROM_A, B.delivered(LEAF, Instant.ofEpochMilli(-1))), FIRST, SECOND));
  }

  @ParameterizedTest
  @CsvSource({
    "qualified, true",
    "usable, true",
    "readonly, true",
    "pending, false",
    "rejected, false",
    "novel, false",
    ", false"
  })
  void countsLogsByState(String name, boolean counts) throws IOException {
    String second = second(name == null ? "" : state(name, day(-100)));
    assertEquals(counts, complies(embedded(leaf(), A, B), FIRST, second));
    assertEquals(counts, complies(delivered(FROM_A, FROM_B), FIRST, second));
  }

  @Test
  void aRetiredLogCountsOnlyForWhatWasEmbeddedBefore() throws IOException {
    String retired = second(state("retired", day(-10)));
    assertTrue(
        complies(
            stapled(embedding(leaf(), Map.of(A, ISSUED, B, day(-10).minusMillis(1))), ISSUER),
            FIRST,
            retired));
    assertFalse(
        complies(
            stapled(embedding(leaf(), Map.of(A, ISSUED, B, day(-10))), ISSUER), FIRST, retired));
    assertFalse(
        complies(
            stapled(embedding(leaf(), Map.of(A, day(-10), B, ISSUED)), ISSUER), FIRST, retired));
    assertFalse(
        complies(
            embedded(leaf(), A, B),
            operator("First", A.json(state("retired", day(-10)))),
            retired));
    assertFalse(complies(delivered(FROM_A, FROM_B), FIRST, retired));
  }

  @Test
  void aCachedResultEndsWithALogAndStartsWithItsSct() throws IOException {
    TrustPolicy policy = policy(FIRST, second(state("retired", day(1))));
    CertChain chain = delivered(FROM_A, B.delivered(LEAF, NOW));
    assertPasses(policy.check(chain, HOST, day(1).minusSeconds(1)));
    assertFails(policy.check(chain, HOST, day(1)), Reason.SCT_POLICY);
    assertFails(policy.check(chain, HOST, NOW.minusSeconds(1)), Reason.SCT_POLICY);
  }

  @Test
  void anSctBelongsToWhoeverRanTheLogThen() throws IOException {
    String handedOver =
        second(
            USABLE
                + ",\"previous_operators\":[{\"name\":\"First\",\"end_time\":\"%s\"},{\"name\":\"Third\",\"end_time\":\"%s\"}]"
                    .formatted(day(-10), day(-20)));
    assertTrue(complies(delivered(FROM_A, FROM_B), FIRST, handedOver));
    assertFalse(
        complies(delivered(FROM_A, B.delivered(LEAF, day(-10).minusMillis(1))), FIRST, handedOver));
    assertTrue(complies(delivered(FROM_A, B.delivered(LEAF, day(-10))), FIRST, handedOver));
    assertFalse(complies(delivered(FROM_B, B.delivered(LEAF, NOW)), FIRST, handedOver));
  }

  @Test
  void aBrokenEmbeddedListMattersOnlyIfTooFewRemain() throws IOException {
    byte[] wrongTag = StrictDer.frame(0x0c, TestLog.list(FROM_A));
    for (byte[] value : List.of(wrongTag, new byte[] {4, 1, 0})) {
      Party leaf = leaf().with(new Extension(IN_CERTIFICATE, false, value)).by(ISSUER);
      CertChain chain = stapled(leaf, ISSUER);
      assertFails(
          policy(FIRST, SECOND).check(chain, HOST, NOW), Reason.SCT_MALFORMED, Reason.SCT_POLICY);
      assertPasses(
          policy(FIRST, SECOND)
              .check(
                  chain.withScts(List.of(A.delivered(leaf, NOW), B.delivered(leaf, NOW))),
                  HOST,
                  NOW));
    }
  }

  @Test
  void packsSctsAndListsIntoOneList() throws IOException {
    CertChain plain = stapled(LEAF, ISSUER);
    byte[] laterVersion = {1, 2, 3};
    CertChain packed = plain.withScts(List.of(FROM_A, TestLog.list(laterVersion, FROM_A, FROM_B)));
    byte[] first =
        map(
            text("sct"),
            bytes(TestLog.list(FROM_A, laterVersion, FROM_B)),
            text("cert"),
            cert(LEAF),
            text("ocsp"),
            bytes(plain.ocsp().orElseThrow().encoded()));
    assertArrayEquals(array(LABEL, first, map(text("cert"), cert(ISSUER))), packed.encoded());
    assertTrue(complies(packed, FIRST, SECOND));
    assertEquals(plain, packed.withScts(List.of()));
    byte[] cut = Arrays.copyOf(FROM_A, FROM_A.length - 1);
    for (byte[] junk :
        List.of(
            new byte[0],
            cut,
            join(FROM_A, new byte[1]),
            TestLog.list(),
            TestLog.list(cut),
            TestLog.list(new byte[0]),
            TestLog.list(join(FROM_A, new byte[1])))) {
      assertRefused(Reason.SCT_MALFORMED, () -> plain.withScts(List.of(junk)));
    }
    assertRefused(
        Reason.SCT_MALFORMED,
        () -> Sct.parseList(join(TestLog.list(FROM_A), TestLog.vector(FROM_B))));
    assertEquals(65_537, Sct.join(List.of(new byte[65_533])).length);
    assertRefused(Reason.SCT_MALFORMED, () -> Sct.join(List.of(new byte[65_534])));
  }

  @Test
  void withNoListTheVerdictIsUndetermined() {
    List<Check> checks =
        TrustPolicy.roots(List.of(ROOT.certificate()))
            .transparencyUnavailable("offline")
            .check(stapled(LEAF, ISSUER), HOST, NOW);
    assertFails(checks, Reason.SCT_LOGS_UNAVAILABLE);
    assertEquals(Verdict.UNDETERMINED, Report.of(null, checks).verdict());
  }

  @Test
  void readsAListHoweverItWasSaved() throws IOException {
    String json =
        TestLog.document(FIRST)
            .replace(
                "{\"operators",
                "{\r\n\"x\":[{\"operators\":1}],\"log_list_timestamp\":\"2026-03-10T13:00:00+01:00\",\"operators");
    for (byte[] saved :
        List.of(
            json.getBytes(UTF_8),
            ("\ufeff" + json).getBytes(UTF_8),
            json.getBytes(UTF_16),
            json.getBytes(UTF_16LE))) {
      assertEquals(Optional.of(NOW), CtLogList.parse(saved, "logs").timestamp());
    }
  }

  @Test
  void refusesOtherLists() {
    String good = TestLog.document(FIRST);
    for (String faulty :
        List.of(
            "",
            "[]",
            "{}",
            "<html>",
            good + good,
            good.substring(0, good.length() - 1),
            good + " ".repeat(2 << 20),
            "{\"x\":" + "[".repeat(100_000),
            good.replace("{\"operators\"", "{\"operators\":[],\"operators\""),
            good.replace("{\"operators\"", "{\"log_list_timestamp\":\"today\",\"operators\""),
            good.replace("\"name\"", "\"nom\""),
            good.replace("\"First\"", "1"),
            good.replace("\"key\":\"M", "\"key\":\"N"),
            good.replace("\"key\":\"M", "\"key\":\"!"),
            TestLog.document(FIRST, FIRST),
            TestLog.document("1", FIRST),
            TestLog.document(second(",\"state\":\"usable\"")),
            TestLog.document(second(",\"state\":{\"retired\":{}}")),
            TestLog.document(second(",\"state\":{\"rejected\":{},\"usable\":{}}")),
            TestLog.document(second(USABLE + ",\"previous_operators\":[{\"name\":\"x\"}]")))) {
      assertTrue(
          assertRefused(
                  Reason.SCT_LOG_LIST, () -> CtLogList.parse(faulty.getBytes(UTF_8), "my.json"))
              .contains("my.json"));
    }
  }
}
