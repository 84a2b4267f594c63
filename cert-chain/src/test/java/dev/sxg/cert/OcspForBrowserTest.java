package dev.sxg.cert;

import static dev.sxg.cert.Chains.assertFails;
import static dev.sxg.cert.Chains.assertPasses;
import static dev.sxg.cert.Chains.assertRefused;
import static dev.sxg.cert.Chains.chain;
import static dev.sxg.cert.Chains.join;
import static dev.sxg.cert.Party.ISSUER;
import static dev.sxg.cert.Party.LEAF;
import static dev.sxg.cert.Party.NOW;
import static dev.sxg.cert.internal.asn1.StrictDer.frame;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.internal.crypto.Der;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.report.Reason;
import dev.sxg.report.Verdict;
import java.io.IOException;
import java.security.Signature;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PSSParameterSpec;
import java.util.HexFormat;
import java.util.List;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.DERBMPString;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.DERUTF8String;
import org.bouncycastle.asn1.x500.RDN;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.operator.ContentSigner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Well-signed answers that Chromium reads otherwise than a lenient parser does. */
class OcspForBrowserTest {
  private static final Der GOOD = Der.of(new Answer(LEAF, ISSUER).encoded());
  private static final Der BODY = GOOD.child(1).child(0);
  private static final Der BASIC = Der.of(BODY.child(1).octets());
  private static final Der DATA = BASIC.child(0);
  private static final Der SINGLE = DATA.child(2).child(0);
  private static final byte[] NOTHING = new byte[0];
  private static final byte[] YESTERDAY = time("20260309120000Z");
  private static final byte[] FRACTION = time("20260309120000.5Z");
  private static final byte[] NEXT = SINGLE.child(3).encoded();
  private static final String OTHER_ID = "3010300706052b0e03021a04000400020101";

  private static byte[] hex(String text) {
    return HexFormat.of().parseHex(text);
  }

  private static byte[] time(String text) {
    return frame(0x18, text.getBytes(UTF_8));
  }

  private static byte[] sequence(byte[]... members) {
    return frame(Der.SEQUENCE, join(members));
  }

  private static byte[] good(byte[]... afterStatus) {
    return sequence(SINGLE.child(0).encoded(), hex("8000"), join(afterStatus));
  }

  private static CertChain signed(byte[] producedAt, byte[] singles, byte[] after)
      throws IOException {
    byte[] data = sequence(DATA.child(0).encoded(), producedAt, sequence(singles), after);
    ContentSigner signer = Party.signer(ISSUER.keys(), "SHA256");
    signer.getOutputStream().write(data);
    byte[] signature = frame(Der.BIT_STRING, join(new byte[1], signer.getSignature()));
    return answering(sequence(data, BASIC.child(1).encoded(), signature));
  }

  private static CertChain answering(byte[] basic) {
    byte[] body = sequence(BODY.child(0).encoded(), frame(Der.OCTET_STRING, basic));
    return chain(sequence(GOOD.child(0).encoded(), frame(Der.CONTEXT_0, body)), LEAF, ISSUER);
  }

  private static CertChain withSingles(byte[]... singles) throws IOException {
    return signed(YESTERDAY, join(singles), NOTHING);
  }

  private static void assertOnlyBrowsersRefuse(CertChain chain) {
    assertFails(chain.checkOcsp(NOW), Reason.OCSP_FORM_FOR_BROWSER);
    assertTrue(Reason.OCSP_FORM_FOR_BROWSER.isBrowserOnly());
  }

  @Test
  void noTimeHasAFraction() throws IOException {
    assertOnlyBrowsersRefuse(signed(FRACTION, SINGLE.encoded(), NOTHING));
    assertOnlyBrowsersRefuse(withSingles(good(FRACTION, NEXT)));
    assertOnlyBrowsersRefuse(
        withSingles(good(YESTERDAY, frame(Der.CONTEXT_0, time("20260312120000.5Z")))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"a1023000", "a10e300c300a06038837010101000400"})
  void extensionsAreInDerAndNotAnEmptyList(String extensions) throws IOException {
    assertOnlyBrowsersRefuse(signed(YESTERDAY, SINGLE.encoded(), hex(extensions)));
    assertOnlyBrowsersRefuse(withSingles(good(YESTERDAY, NEXT, hex(extensions))));
  }

  @Test
  void aStatementAboutAnotherCertificateMustBeReadableToo() throws IOException {
    byte[] id = hex(OTHER_ID);
    byte[] status = hex("8000");
    assertPasses(withSingles(SINGLE.encoded(), sequence(id, status, YESTERDAY)).checkOcsp(NOW));
    for (byte[] other :
        List.of(
            sequence(id, status, FRACTION),
            sequence(id, status, YESTERDAY, hex("a10e300c300a06038837010101ff0400")),
            sequence(hex(OTHER_ID.replace("021a", "021b")), status, YESTERDAY),
            sequence(hex("3012300906052b0e03021a040004000400020101"), status, YESTERDAY),
            sequence(id, frame(Der.CONTEXT_1, join(YESTERDAY, hex("a0030a0107"))), YESTERDAY))) {
      assertOnlyBrowsersRefuse(withSingles(SINGLE.encoded(), other));
    }
  }

  @Test
  void suchAnAnswerIsNeitherStapledNorPassedByTheDoctor() throws IOException {
    CertChain chain = withSingles(good(FRACTION, NEXT));
    OcspTransport same = (url, request) -> chain.ocsp().orElseThrow().encoded();
    assertRefused(
        Reason.OCSP_FORM_FOR_BROWSER,
        () -> Ocsp.freshest(chain, null, same, () -> NOW, warning -> {}));
    assertEquals(Verdict.INVALID, CertificateDoctor.of(chain).examine(NOW).report().verdict());
    CertChain junk = chain(hex("3000"), LEAF, ISSUER);
    assertEquals(Verdict.INVALID, CertificateDoctor.of(junk).examine(NOW).report().verdict());
    CertChain lapsed = Chains.stapled(LEAF, ISSUER);
    assertEquals(
        Verdict.VALID, CertificateDoctor.of(lapsed).examine(Party.day(4)).report().verdict());
  }

  @Test
  void aRevocationThatBrowsersCannotReadIsStillFinal() throws IOException {
    CertChain revoked =
        withSingles(
            sequence(SINGLE.child(0).encoded(), frame(Der.CONTEXT_1, FRACTION), YESTERDAY, NEXT));
    assertTrue(KeptChain.judge(revoked, NOW).revoked());
  }

  @Test
  void theRespondersNameIsComparedAsChromiumDoes() {
    assertPasses(namedAs(new DERBMPString(" ISSUER")).checkOcsp(NOW));
    assertOnlyBrowsersRefuse(namedAs(new DERUTF8String("\uff29ssuer")));
  }

  @Test
  void aDelegatesCertificateIsParsedStrictly() {
    assertOnlyBrowsersRefuse(
        delegated(
            Party.responder().with(Extension.authorityInfoAccess, new DERSequence()), "SHA256"));
    var policies = new DERSequence(new DERSequence(Party.UNKNOWN));
    assertPasses(
        delegated(Party.responder().critical(Extension.certificatePolicies, policies), "SHA256")
            .checkOcsp(NOW));
  }

  @Test
  void aVersionOneCertificateMayRideAlong() throws IOException {
    Der root = Der.of(X509.encoded(Party.ROOT.certificate()));
    byte[][] fields =
        root.child(0).children().subList(1, 7).stream().map(Der::encoded).toArray(byte[][]::new);
    byte[] old = sequence(sequence(fields), root.child(1).encoded(), root.child(2).encoded());
    assertPasses(
        answering(
                sequence(
                    DATA.encoded(),
                    BASIC.child(1).encoded(),
                    BASIC.child(2).encoded(),
                    frame(Der.CONTEXT_0, sequence(old))))
            .checkOcsp(NOW));
  }

  @Test
  void aPssSaltIsAsLongAsTheHash() throws Exception {
    CertChain plain = delegated(Party.responder().keys(Party.RSA_2048), "SHA256withRSAandMGF1");
    assertPasses(plain.checkOcsp(NOW));
    Der basic =
        Der.of(Der.of(plain.ocsp().orElseThrow().encoded()).child(1).child(0).child(1).octets());
    Signature signer = Signature.getInstance("RSASSA-PSS");
    signer.setParameter(new PSSParameterSpec("SHA-256", "MGF1", MGF1ParameterSpec.SHA256, 33, 1));
    signer.initSign(Party.RSA_2048.getPrivate());
    signer.update(basic.child(0).encoded());
    byte[] algorithm =
        sequence(basic.child(1).child(0).encoded(), signer.getParameters().getEncoded());
    byte[] signature = frame(Der.BIT_STRING, join(new byte[1], signer.sign()));
    assertOnlyBrowsersRefuse(
        answering(
            sequence(basic.child(0).encoded(), algorithm, signature, basic.child(3).encoded())));
  }

  private static CertChain namedAs(ASN1Encodable commonName) {
    Answer answer = new Answer(LEAF, ISSUER);
    answer.named =
        new Party.Draft(new X500Name(new RDN[] {new RDN(BCStyle.CN, commonName)})).selfSigned();
    return chain(answer.encoded(), LEAF, ISSUER);
  }

  private static CertChain delegated(Party.Draft responder, String algorithm) {
    Answer answer = new Answer(LEAF, ISSUER);
    answer.delegateTo(responder.by(ISSUER));
    answer.algorithm = algorithm;
    return chain(answer.encoded(), LEAF, ISSUER);
  }
}
