package dev.sxg.cert;

import static dev.sxg.cert.Chains.assertFails;
import static dev.sxg.cert.Chains.assertPasses;
import static dev.sxg.cert.Chains.chain;
import static dev.sxg.cert.Chains.failures;
import static dev.sxg.cert.Chains.stapled;
import static dev.sxg.cert.Chains.trusting;
import static dev.sxg.cert.Party.CAN_SIGN;
import static dev.sxg.cert.Party.HOST;
import static dev.sxg.cert.Party.ISSUER;
import static dev.sxg.cert.Party.LEAF;
import static dev.sxg.cert.Party.NOW;
import static dev.sxg.cert.Party.ROOT;
import static dev.sxg.cert.Party.RSA_2048;
import static dev.sxg.cert.Party.day;
import static dev.sxg.cert.Party.leaf;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.sxg.cert.internal.path.X509;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.util.List;
import java.util.Set;
import org.bouncycastle.asn1.ASN1Boolean;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LeafRulesTest {
  private static List<Check> check(Party.Draft leaf) {
    return check(leaf, HOST);
  }

  /** The signer's checks and the verifier's must agree. */
  private static List<Check> check(Party.Draft leaf, String host) {
    Party party = leaf.by(ISSUER);
    Answer answer = new Answer(party, ISSUER);
    answer.producedAt = X509.notBefore(party.certificate());
    CertChain chain = chain(answer.encoded(), party, ISSUER);
    List<Check> checks = trusting(ROOT).check(chain, host, NOW);
    assertEquals(failures(checks), failures(chain.checkForSigning(host, NOW)));
    return checks;
  }

  @Test
  void needsP256() {
    assertPasses(check(leaf()));
    assertFails(check(leaf().keys(RSA_2048)), Reason.CERT_KEY_TYPE);
    assertFails(check(leaf().keys(Party.generate("EC", 384))), Reason.CERT_KEY_TYPE);
  }

  @Test
  void needsTheExtensionAsANonCriticalNull() {
    assertFails(check(leaf().without(CAN_SIGN)), Reason.CERT_NO_EXTENSION);
    assertFails(check(leaf().with(CAN_SIGN, ASN1Boolean.TRUE)), Reason.CERT_EXTENSION_VALUE);
    assertFails(
        check(leaf().with(new Extension(CAN_SIGN, false, new byte[] {5, 0, 0}))),
        Reason.CERT_EXTENSION_VALUE);
    assertFails(check(leaf().critical(CAN_SIGN, DERNull.INSTANCE)), Reason.CERT_EXTENSION_VALUE);
  }

  @Test
  void lastsNinetyDaysToTheSecond() {
    assertPasses(check(leaf().valid(day(-45), day(45))));
    assertFails(check(leaf().valid(day(-45), day(45).plusSeconds(1))), Reason.CERT_LIFETIME);
  }

  @Test
  void holdsFromItsFirstSecondThroughItsLast() {
    assertPasses(check(leaf().valid(NOW, day(1))));
    assertFails(check(leaf().valid(NOW.plusSeconds(1), day(1))), Reason.CERT_NOT_YET_VALID);
    assertPasses(check(leaf().valid(day(-1), NOW)));
    assertFails(check(leaf().valid(day(-1), NOW.minusSeconds(1))), Reason.CERT_EXPIRED);
    assertPasses(stapled(LEAF, ISSUER).checkForSigning(null, day(30).plusMillis(999)));
  }

  @Test
  void usageIsAbsentOrAllowsAServerToSign() {
    assertPasses(check(leaf().without(Extension.keyUsage).without(Extension.extendedKeyUsage)));
    assertFails(
        check(leaf().with(Extension.keyUsage, new KeyUsage(KeyUsage.keyAgreement))),
        Reason.CERT_USAGE);
    assertFails(check(leaf().purpose(KeyPurposeId.id_kp_clientAuth)), Reason.CERT_USAGE);
    assertPasses(check(leaf().purpose(KeyPurposeId.anyExtendedKeyUsage)));
    assertFails(
        check(leaf().with(Extension.keyUsage, DERNull.INSTANCE)),
        Reason.CERT_USAGE,
        Reason.CERT_SYNTAX_FOR_BROWSER);
    assertFails(
        check(leaf().with(Extension.extendedKeyUsage, DERNull.INSTANCE)),
        Reason.CERT_USAGE,
        Reason.CERT_SYNTAX_FOR_BROWSER);
  }

  @ParameterizedTest
  @CsvSource({
    "example.org, example.org, true",
    "EXAMPLE.org, example.org, true",
    "example.org, example.org., true",
    "example.org., example.org, true",
    "example.org, example.org.., false",
    "example.org, www.example.org, false",
    "*.example.org, a.example.org, true",
    "*.example.org, a.example.org., true",
    "*.example.org, example.org, false",
    "*.example.org, .example.org, false",
    "*.example.org, a.b.example.org, false",
    "*.example.org, aexample.org, false",
    "a*.example.org, ab.example.org, false",
    "a.*.example.org, a.b.example.org, false",
    "*.*.example.org, a.b.example.org, false",
    "*.org, example.org, false",
    "*, localhost, false",
    "localhost, localhost, true",
    "192.0.2.1, 192.0.2.1, false",
    "*.0.2.1, 192.0.2.1, false",
    "[::1], [::1], false",
    "a.b9, a.b9, true"
  })
  void matchesNames(String name, String host, boolean covers) {
    assertEquals(
        covers ? Set.of() : Set.of(Reason.CERT_HOST), failures(check(leaf().hosts(name), host)));
  }

  @ParameterizedTest
  @CsvSource({
    "192.0.2.200, 192.0.2.200, true",
    "192.0.2.1, 192.0.2.2, false",
    "0:0:0:0:0:0:0:1, [::1], true",
    "0:0:0:0:0:0:0:0, [::], true",
    "2001:db8:0:0:0:0:0:0, [2001:db8::], true",
    "1:0:0:2:0:0:0:3, [1:0:0:2::3], true",
    "1:0:0:2:3:0:0:4, [1::2:3:0:0:4], true",
    "1:0:2:3:4:5:6:ABCD, [1:0:2:3:4:5:6:abcd], true",
    "::ffff:192.0.2.1, [::ffff:c000:201], true",
    "::ffff:192.0.2.1, 192.0.2.1, false"
  })
  void matchesAddresses(String address, String host, boolean covers) {
    Party.Draft leaf = leaf().names(new GeneralName(GeneralName.iPAddress, address));
    assertEquals(covers ? Set.of() : Set.of(Reason.CERT_HOST), failures(check(leaf, host)));
  }

  @Test
  void onlyDnsNamesAndAddressesAreHosts() {
    Party.Draft commonNameOnly = new Party.Draft(HOST).with(CAN_SIGN, DERNull.INSTANCE);
    assertFails(check(commonNameOnly), Reason.CERT_HOST);
    assertFails(
        check(leaf().names(new GeneralName(GeneralName.rfc822Name, HOST))), Reason.CERT_HOST);
  }
}
