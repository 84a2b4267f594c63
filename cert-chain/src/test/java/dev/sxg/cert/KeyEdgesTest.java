package dev.sxg.cert;

import static dev.sxg.cert.Chains.assertFails;
import static dev.sxg.cert.Chains.assertPasses;
import static dev.sxg.cert.Chains.assertRefused;
import static dev.sxg.cert.Chains.stapled;
import static dev.sxg.cert.Chains.trusting;
import static dev.sxg.cert.Party.HOST;
import static dev.sxg.cert.Party.ISSUER;
import static dev.sxg.cert.Party.LEAF;
import static dev.sxg.cert.Party.NOW;
import static dev.sxg.cert.Party.ROOT;
import static dev.sxg.cert.Party.ca;
import static dev.sxg.cert.Party.leaf;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.internal.crypto.BouncyCastle;
import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.cert.internal.path.Algorithms;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.security.spec.RSAKeyGenParameterSpec;
import java.security.spec.RSAPublicKeySpec;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.asn1.x9.ECNamedCurveTable;
import org.bouncycastle.asn1.x9.X962Parameters;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Certificates with keys in unusual forms. */
class KeyEdgesTest {
  private static SubjectPublicKeyInfo compress(SubjectPublicKeyInfo key) {
    byte[] whole = key.getPublicKeyData().getBytes();
    byte[] point = Arrays.copyOf(whole, 33);
    point[0] = (byte) (2 | (whole[64] & 1));
    return new SubjectPublicKeyInfo(key.getAlgorithm(), point);
  }

  private static List<Check> underIssuer(Party.Draft issuer, Party.Draft leaf) {
    Party signed = issuer.by(ROOT);
    return trusting(ROOT).check(stapled(leaf.by(signed), signed), HOST, NOW);
  }

  private static Party.Draft compressed(Party.Draft draft) {
    return draft.keyInfo(KeyEdgesTest::compress);
  }

  @Test
  void takesCompressedPointsAsChromiumDoes() {
    assertPasses(underIssuer(ca("I"), compressed(leaf())));
    assertPasses(underIssuer(compressed(ca("I")), leaf()));
    Party root = compressed(ca("R")).selfSigned();
    assertPasses(trusting(root).check(stapled(leaf().by(root), root), HOST, NOW));
  }

  @Test
  void aCompressedPointVerifiesItsKeysSignatures() throws Exception {
    Party leaf = compressed(leaf()).by(ISSUER);
    Signature signer = Signature.getInstance("SHA256withECDSA");
    signer.initSign(leaf.keys().getPrivate());
    byte[] signature = signer.sign();
    var check = Signatures.checker(stapled(leaf, ISSUER).leaf().getPublicKey());
    assertTrue(check.verifies(new byte[0], signature));
    assertFalse(check.verifies(new byte[1], signature));
  }

  @Test
  void aCompressedPointEscapesNoRule() {
    assertFails(
        underIssuer(ca("I"), compressed(leaf()).critical(Party.UNKNOWN, DERNull.INSTANCE)),
        Reason.CERT_UNTRUSTED);
    assertFails(
        underIssuer(compressed(ca("I")).critical(Party.UNKNOWN, DERNull.INSTANCE), leaf()),
        Reason.CERT_UNTRUSTED);
    assertFails(
        underIssuer(ca("I"), compressed(leaf()).critical(Party.CAN_SIGN, DERNull.INSTANCE)),
        Reason.CERT_EXTENSION_VALUE);
    assertFails(
        underIssuer(ca("I"), compressed(leaf()).purpose(KeyPurposeId.id_kp_clientAuth)),
        Reason.CERT_USAGE);
    assertFails(
        underIssuer(compressed(ca("I")).without(Extension.basicConstraints), leaf()),
        Reason.CERT_ISSUER_NOT_CA);
    Party forged = compressed(leaf()).by(ca("Issuer").by(ROOT));
    assertFails(trusting(ROOT).check(stapled(forged, ISSUER), HOST, NOW), Reason.CERT_UNTRUSTED);
  }

  @ParameterizedTest
  @CsvSource({"0101ff, 010101", "170d3236, 170d7878"})
  void aCertificateWithACompressedPointIsStillHeldToDer(String right, String wrong) {
    Party leaf = leaf().keys(LEAF.keys()).keyInfo(KeyEdgesTest::compress).by(ISSUER);
    String hex = HexFormat.of().formatHex(X509.encoded(leaf.certificate()));
    byte[] der = HexFormat.of().parseHex(hex.replace(right, wrong));
    assertRefused(Reason.CERT_UNREADABLE, () -> X509.parse(der, "it"));
  }

  @Test
  void refusesACurveThatIsSpelledOut() {
    var curve = new X962Parameters(ECNamedCurveTable.getByName("P-256"));
    Party leaf =
        leaf()
            .keyInfo(
                key ->
                    new SubjectPublicKeyInfo(
                        new AlgorithmIdentifier(key.getAlgorithm().getAlgorithm(), curve),
                        compress(key).getPublicKeyData().getBytes()))
            .by(ISSUER);
    assertRefused(Reason.CERT_UNREADABLE, () -> X509.parse(X509.encoded(leaf.certificate()), "it"));
  }

  @Test
  void noSignatureIsTriedWithAKeyThatCouldTakeMinutes() throws GeneralSecurityException {
    Party dsa = ca("I").keys(Party.generate("DSA", 1024)).by(ROOT);
    Party underDsa = leaf().algorithm("SHA256withDSA").by(dsa);
    assertFalse(X509.isIssuedBy(underDsa.certificate(), dsa.certificate()));
    KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
    generator.initialize(new RSAKeyGenParameterSpec(512, oddNumber(34)));
    Party rsa = ca("I").keys(generator.generateKeyPair()).by(ROOT);
    assertFalse(X509.isIssuedBy(leaf().by(rsa).certificate(), rsa.certificate()));
  }

  @ParameterizedTest
  @CsvSource({"2048, 33, true", "2048, 34, false", "2047, 17, false"})
  void anRsaKeyNeedsALongModulusAndAShortExponent(int modulus, int exponent, boolean strong)
      throws GeneralSecurityException {
    var spec = new RSAPublicKeySpec(oddNumber(modulus), oddNumber(exponent));
    assertEquals(strong, Algorithms.isStrong(KeyFactory.getInstance("RSA").generatePublic(spec)));
  }

  @ParameterizedTest
  @CsvSource({"EC, 224, false", "EC, 256, true", "Ed25519, 255, false"})
  void aCurveNeeds256Bits(String type, int bits, boolean strong) throws GeneralSecurityException {
    KeyPairGenerator generator = KeyPairGenerator.getInstance(type, BouncyCastle.provider());
    generator.initialize(bits);
    assertEquals(strong, Algorithms.isStrong(generator.generateKeyPair().getPublic()));
  }

  private static BigInteger oddNumber(int bits) {
    return BigInteger.ONE.setBit(bits - 1);
  }
}
