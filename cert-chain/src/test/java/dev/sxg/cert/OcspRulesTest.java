package dev.sxg.cert;

import static dev.sxg.cert.Chains.assertFails;
import static dev.sxg.cert.Chains.assertPasses;
import static dev.sxg.cert.Chains.chain;
import static dev.sxg.cert.Chains.failures;
import static dev.sxg.cert.Chains.join;
import static dev.sxg.cert.Chains.trusting;
import static dev.sxg.cert.Party.HOST;
import static dev.sxg.cert.Party.ISSUER;
import static dev.sxg.cert.Party.LEAF;
import static dev.sxg.cert.Party.NOW;
import static dev.sxg.cert.Party.ROOT;
import static dev.sxg.cert.Party.RSA_1024;
import static dev.sxg.cert.Party.RSA_2048;
import static dev.sxg.cert.Party.ca;
import static dev.sxg.cert.Party.day;
import static dev.sxg.cert.Party.responder;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.internal.asn1.StrictDer;
import dev.sxg.cert.internal.crypto.Der;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.math.BigInteger;
import java.util.Collections;
import java.util.Date;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.cert.ocsp.RevokedStatus;
import org.bouncycastle.cert.ocsp.UnknownStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OcspRulesTest {
  private static final RevokedStatus REVOKED = new RevokedStatus(Date.from(day(-2)), 1);

  private static Answer answer(Consumer<Answer> change) {
    Answer answer = new Answer(LEAF, ISSUER);
    change.accept(answer);
    return answer;
  }

  private static List<Check> check(Consumer<Answer> change) {
    return checkBytes(answer(change).encoded());
  }

  private static List<Check> checkBytes(byte[] ocsp) {
    CertChain chain = chain(ocsp, LEAF, ISSUER);
    List<Check> checks = trusting(ROOT).check(chain, HOST, NOW);
    assertEquals(failures(checks), failures(chain.checkOcsp(NOW)));
    return checks;
  }

  private static List<Check> delegated(Party.Draft responder) {
    return check(a -> a.delegateTo(responder.by(ISSUER)));
  }

  @Test
  void theResponderIsNamedByNameOrKey() {
    assertPasses(check(a -> a.namedByKey = true));
    assertPasses(
        check(
            a -> {
              a.namedByKey = true;
              a.delegateTo(responder().by(ISSUER));
            }));
    assertFails(check(a -> a.named = ROOT), Reason.OCSP_RESPONDER);
    assertFails(
        check(
            a -> {
              a.namedByKey = true;
              a.named = ROOT;
            }),
        Reason.OCSP_RESPONDER);
    assertPasses(check(a -> a.carried.add(ISSUER)));
  }

  @Test
  void theNamedResponderMustHaveSigned() {
    assertFails(check(a -> a.signer = ROOT), Reason.OCSP_SIGNATURE);
    assertFails(
        check(
            a -> {
              a.delegateTo(responder().by(ISSUER));
              a.signer = ISSUER;
            }),
        Reason.OCSP_SIGNATURE);
    assertFails(check(a -> a.algorithm = "SHA1"), Reason.OCSP_SIGNATURE);
    assertPasses(check(a -> a.algorithm = "SHA384"));
    assertPasses(check(a -> a.algorithm = "SHA512"));
    assertPasses(
        check(
            a -> {
              a.delegateTo(responder().keys(RSA_2048).by(ISSUER));
              a.algorithm = "SHA256withRSAandMGF1";
            }));
    assertFails(delegated(responder().keys(RSA_1024)), Reason.OCSP_SIGNATURE);
  }

  @Test
  void aDelegateIsIssuedDirectlyForThePurposeAndIsCurrent() {
    assertPasses(delegated(responder().valid(NOW, NOW)));
    assertPasses(
        delegated(
            responder()
                .critical(new ASN1ObjectIdentifier("1.3.6.1.5.5.7.48.1.5"), DERNull.INSTANCE)));
    for (Party.Draft faulty :
        List.of(
            responder().without(Extension.extendedKeyUsage),
            responder().purpose(KeyPurposeId.anyExtendedKeyUsage),
            responder().with(Extension.keyUsage, new KeyUsage(KeyUsage.keyAgreement)),
            responder().critical(Party.UNKNOWN, DERNull.INSTANCE),
            responder().algorithm("SHA1"),
            responder().valid(day(-9), NOW.minusSeconds(1)),
            responder().valid(NOW.plusSeconds(1), day(9)))) {
      assertFails(delegated(faulty), Reason.OCSP_RESPONDER);
    }
    Party namesake = ca("Issuer").by(ROOT);
    for (Party stranger :
        List.of(responder().by(ROOT), responder().by(namesake), namesake, LEAF, ROOT)) {
      assertFails(check(a -> a.delegateTo(stranger)), Reason.OCSP_RESPONDER);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"SHA256", "SHA384", "SHA512"})
  void aDelegatesCertificateBearsTheIssuersNameAndSignatureUnderAnyHash(String hash) {
    assertPasses(delegated(responder().algorithm(hash)));
    for (Party forger : List.of(ca("Issuer").by(ROOT), ca("Other").keys(ISSUER.keys()).by(ROOT))) {
      Party forged = responder().algorithm(hash).by(forger);
      assertFails(check(a -> a.delegateTo(forged)), Reason.OCSP_RESPONDER);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"SHA256", "SHA384", "SHA512"})
  void anotherKeysSignatureIsRefusedUnderAnyHash(String hash) {
    assertFails(
        check(
            a -> {
              a.algorithm = hash;
              a.signer = ROOT;
            }),
        Reason.OCSP_SIGNATURE);
  }

  @Test
  void aWeakSignatureIsToldFromAWrongOne() {
    assertTrue(onlyFailure(check(a -> a.signer = ROOT)).contains("whose key did not sign it"));
    assertTrue(onlyFailure(check(a -> a.algorithm = "SHA1")).contains("weak"));
    assertTrue(onlyFailure(delegated(responder().keys(RSA_1024))).contains("weak"));
  }

  private static String onlyFailure(List<Check> checks) {
    assertFails(checks, Reason.OCSP_SIGNATURE);
    return checks.stream().filter(Check::isFailed).findFirst().orElseThrow().message();
  }

  @Test
  void aRenewedDelegateIsFoundBehindItsOldCertificate() {
    Party.Draft responder = responder();
    Party current = responder.by(ISSUER);
    Party old = responder.valid(day(-9), day(-1)).by(ISSUER);
    assertPasses(
        check(
            a -> {
              a.carried.addAll(Collections.nCopies(15, old));
              a.delegateTo(current);
            }));
    assertFails(
        check(
            a -> {
              a.carried.addAll(Collections.nCopies(16, old));
              a.delegateTo(current);
            }),
        Reason.OCSP_RESPONDER);
    assertPasses(
        check(
            a -> {
              a.carried.addAll(Collections.nCopies(40, ROOT));
              a.delegateTo(current);
            }));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theCertificateIsNamedWithAHashThatChromiumKnows(int arc) {
    assertPasses(
        check(
            a ->
                a.hash =
                    new AlgorithmIdentifier(
                        new ASN1ObjectIdentifier("2.16.840.1.101.3.4.2." + arc))));
  }

  @Test
  void theSerialTheIssuersNameAndItsKeyMustAllMatch() {
    var sha224 = new AlgorithmIdentifier(new ASN1ObjectIdentifier("2.16.840.1.101.3.4.2.4"));
    assertFails(check(a -> a.hash = sha224), Reason.OCSP_OTHER_CERTIFICATE);
    assertFails(check(a -> a.serial = BigInteger.ONE), Reason.OCSP_OTHER_CERTIFICATE);
    assertFails(check(a -> a.issuer = ca("Issuer").by(ROOT)), Reason.OCSP_OTHER_CERTIFICATE);
    assertFails(
        check(a -> a.issuer = ca("Other").keys(ISSUER.keys()).by(ROOT)),
        Reason.OCSP_OTHER_CERTIFICATE);
    assertFails(
        check(
            a -> a.hash = new AlgorithmIdentifier(new ASN1ObjectIdentifier("1.2.840.113549.2.5"))),
        Reason.OCSP_OTHER_CERTIFICATE);
  }

  @Test
  void theWorstStatementAboutTheLeafWins() {
    assertFails(check(a -> a.before.add(answer(b -> b.status = REVOKED))), Reason.OCSP_REVOKED);
    assertFails(
        check(
            a -> {
              a.before.add(answer(b -> b.status = new UnknownStatus()));
              a.status = REVOKED;
            }),
        Reason.OCSP_REVOKED);
    assertFails(
        check(
            a -> {
              a.before.add(answer(b -> {}));
              a.status = new UnknownStatus();
            }),
        Reason.OCSP_UNKNOWN);
    assertPasses(
        check(
            a ->
                a.before.add(
                    answer(
                        b -> {
                          b.status = REVOKED;
                          b.serial = BigInteger.ONE;
                        }))));
    Answer lapsed =
        answer(
            b -> {
              b.status = REVOKED;
              b.nextUpdate = NOW;
            });
    assertPasses(check(a -> a.before.add(lapsed)));
    assertFails(
        check(
            a -> {
              a.before.add(lapsed);
              a.nextUpdate = NOW;
            }),
        Reason.OCSP_REVOKED,
        Reason.OCSP_EXPIRED);
  }

  @Test
  void aCurrentStatementBeatsOthers() {
    assertPasses(check(a -> a.before.add(answer(b -> b.thisUpdate = day(1)))));
    assertPasses(check(a -> a.before.add(answer(b -> b.nextUpdate = NOW))));
    assertPasses(check(a -> a.before.add(answer(b -> b.nextUpdate = null))));
    assertPasses(check(a -> a.before.add(answer(b -> b.nextUpdate = day(20)))));
    Answer unknown = answer(b -> b.status = new UnknownStatus());
    unknown.nextUpdate = null;
    unknown.thisUpdate = day(-9);
    assertFails(check(a -> a.before.add(unknown)), Reason.OCSP_UNKNOWN, Reason.OCSP_LIFETIME);
    unknown.nextUpdate = NOW;
    assertPasses(check(a -> a.before.add(unknown)));
  }

  @Test
  void holdsFromThisUpdateUntilJustBeforeNextUpdate() {
    assertPasses(check(a -> a.thisUpdate = NOW));
    assertFails(check(a -> a.thisUpdate = NOW.plusSeconds(1)), Reason.OCSP_NOT_YET_VALID);
    assertPasses(check(a -> a.nextUpdate = NOW.plusSeconds(1)));
    assertFails(check(a -> a.nextUpdate = NOW), Reason.OCSP_EXPIRED);
  }

  @Test
  void lastsLessThanSevenDays() {
    assertPasses(check(a -> a.nextUpdate = day(6).minusSeconds(1)));
    assertFails(check(a -> a.nextUpdate = day(6)), Reason.OCSP_LIFETIME);
    assertFails(check(a -> a.nextUpdate = null), Reason.OCSP_LIFETIME);
  }

  @Test
  void isProducedWithinTheLeafsValidity() {
    assertPasses(check(a -> a.producedAt = day(-30)));
    assertPasses(check(a -> a.producedAt = day(30)));
    assertFails(check(a -> a.producedAt = day(-30).minusSeconds(1)), Reason.OCSP_PRODUCED_AT);
    assertFails(check(a -> a.producedAt = day(30).plusSeconds(1)), Reason.OCSP_PRODUCED_AT);
  }

  @Test
  void refusesUnknownCriticalExtensions() {
    Extension critical = Party.extension(Party.UNKNOWN, true, DERNull.INSTANCE);
    assertFails(check(a -> a.singleExtension = critical), Reason.OCSP_MALFORMED);
    assertFails(check(a -> a.responseExtension = critical), Reason.OCSP_MALFORMED);
    Extension harmless = Party.extension(Party.UNKNOWN, false, DERNull.INSTANCE);
    assertPasses(
        check(
            a -> {
              a.singleExtension = harmless;
              a.responseExtension = harmless;
            }));
  }

  @Test
  void refusesErrorsAndJunk() {
    assertFails(checkBytes(new byte[] {0x30, 3, 0x0a, 1, 6}), Reason.OCSP_UNSUCCESSFUL);
    byte[] good = answer(a -> {}).encoded();
    String hex = HexFormat.of().formatHex(good);
    String year = HexFormat.of().formatHex("20260309".getBytes(UTF_8));
    String noon = HexFormat.of().formatHex("120000Z".getBytes(UTF_8));
    for (byte[] junk :
        List.of(
            new byte[0],
            new byte[] {0x30, 3, 0x0a, 1, 0},
            "<html>".getBytes(UTF_8),
            join(good, new byte[1]),
            StrictDer.frame(
                0x30,
                join(
                    Der.of(good).child(0).encoded(),
                    Der.of(good).child(1).encoded(),
                    new byte[] {5, 0})),
            HexFormat.of().parseHex(hex.replace("2b0601050507300101", "2b0601050507300102")),
            HexFormat.of()
                .parseHex(hex.replace(year, HexFormat.of().formatHex("20260231".getBytes(UTF_8)))),
            HexFormat.of()
                .parseHex(
                    hex.replace(noon, HexFormat.of().formatHex("1200+01".getBytes(UTF_8)))))) {
      assertFails(checkBytes(junk), Reason.OCSP_MALFORMED);
    }
  }

  @Test
  void describesTheAnswer() {
    byte[] der = answer(a -> a.producedAt = day(-2)).encoded();
    OcspAnswer answer = chain(der, LEAF, ISSUER).ocsp().orElseThrow();
    assertEquals(
        List.of(day(-2), day(-1), day(1), day(3)),
        List.of(answer.producedAt(), answer.thisUpdate(), answer.midpoint(), answer.nextUpdate()));
    assertEquals(OcspAnswer.Status.GOOD, answer.status());
    assertArrayEquals(der, answer.encoded());
    assertEquals(
        OcspAnswer.Status.REVOKED, described(a -> a.status = REVOKED).orElseThrow().status());
    assertEquals(
        OcspAnswer.Status.UNKNOWN,
        described(a -> a.status = new UnknownStatus()).orElseThrow().status());
    assertEquals(day(-1), described(a -> a.nextUpdate = null).orElseThrow().nextUpdate());
    assertEquals(Optional.empty(), described(a -> a.issuer = ca("Issuer").by(ROOT)));
  }

  private static Optional<OcspAnswer> described(Consumer<Answer> change) {
    return chain(answer(change).encoded(), LEAF, ISSUER).ocsp();
  }
}
