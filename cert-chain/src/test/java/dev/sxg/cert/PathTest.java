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
import static dev.sxg.cert.Party.RSA_1024;
import static dev.sxg.cert.Party.RSA_2048;
import static dev.sxg.cert.Party.ca;
import static dev.sxg.cert.Party.day;
import static dev.sxg.cert.Party.leaf;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralSubtree;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.asn1.x509.NameConstraints;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PathTest {
  private static List<Check> check(Party root, Party... chain) {
    return trusting(root).check(stapled(chain), HOST, NOW);
  }

  private static List<Check> underIssuer(Party.Draft issuer) {
    return underIssuer(issuer, leaf());
  }

  private static List<Check> underIssuer(Party.Draft issuer, Party.Draft leaf) {
    Party signed = issuer.by(ROOT);
    return check(ROOT, leaf.by(signed), signed);
  }

  private static List<Check> underRoot(Party.Draft root) {
    Party signed = root.selfSigned();
    Party issuer = ca("Issuer").by(signed);
    return check(signed, leaf().by(issuer), issuer);
  }

  @Test
  void reportsEachRuleOnce() {
    List<Check> checks = check(ROOT, LEAF, ISSUER);
    assertPasses(checks);
    List<Reason> reasons = checks.stream().map(Check::reason).toList();
    assertEquals(Set.copyOf(reasons).size(), reasons.size());
    assertTrue(
        checks.containsAll(
            Stream.of(Reason.CERT_UNTRUSTED, Reason.CERT_HOST, Reason.OCSP_SIGNATURE)
                .map(Check::passed)
                .toList()));
    assertEquals(
        List.of(Reason.SCT_POLICY),
        checks.stream()
            .filter(check -> check.status() == Check.Status.SKIPPED)
            .map(Check::reason)
            .toList());
  }

  @Test
  void takesIssuersInAnyOrderAmongStrays() {
    Party lower = ca("Lower").by(ISSUER);
    Party leaf = leaf().by(lower);
    Party namesake = ca("Lower").by(ISSUER);
    CertChain chain =
        chain(new Answer(leaf, lower).encoded(), leaf, ROOT, namesake, ISSUER, LEAF, lower);
    assertPasses(trusting(ROOT).check(chain, HOST, NOW));
    assertPasses(chain.checkOcsp(NOW));
    assertTrue(chain.ocsp().isPresent());
  }

  @Test
  void findsTheGoodPathAmongCrossSigns() {
    Party expired = ca("Issuer").keys(ISSUER.keys()).valid(day(-9), day(-1)).by(ROOT);
    Party foreign = ca("Issuer").keys(ISSUER.keys()).by(ca("Other").selfSigned());
    assertPasses(check(ROOT, LEAF, expired, foreign, ISSUER));
    assertFails(check(ROOT, LEAF, foreign, expired), Reason.CERT_ISSUER_EXPIRED);
    Party worse =
        ca("Issuer")
            .keys(ISSUER.keys())
            .valid(day(-9), day(-1))
            .without(Extension.basicConstraints)
            .by(ROOT);
    assertFails(check(ROOT, LEAF, worse, expired, worse), Reason.CERT_ISSUER_EXPIRED);
    Party oldRoot = ca("Old").selfSigned();
    assertPasses(check(oldRoot, LEAF, ISSUER, ROOT, ca("Root").keys(ROOT.keys()).by(oldRoot)));
  }

  @Test
  void theRootMayBeTheIssuerAndAnIntermediateTheRoot() {
    Party leaf = leaf().by(ROOT);
    CertChain alone = chain(new Answer(leaf, ROOT).encoded(), leaf);
    assertPasses(trusting(ROOT).check(alone, HOST, NOW));
    assertFails(trusting(ISSUER).check(alone, HOST, NOW), Reason.CERT_UNTRUSTED);
    assertFails(alone.checkOcsp(NOW), Reason.CHAIN_MISSING_ISSUER);
    assertPasses(check(ISSUER, LEAF, ISSUER));
  }

  @Test
  void aRootIsTrustedByItsKeyAndNotByItsNameOrPresence() {
    assertFails(check(ca("Root").selfSigned(), LEAF, ISSUER), Reason.CERT_UNTRUSTED);
    assertFails(
        check(ca("Other").keys(ROOT.keys()).selfSigned(), LEAF, ISSUER, ROOT),
        Reason.CERT_UNTRUSTED);
    assertFails(
        TrustPolicy.systemRoots().skipTransparency().check(stapled(LEAF, ISSUER), HOST, NOW),
        Reason.CERT_UNTRUSTED);
    assertThrows(IllegalArgumentException.class, () -> TrustPolicy.roots(List.of()));
  }

  @Test
  void reportsIndependentFaultsTogether() {
    Party expired = leaf().valid(day(-9), NOW.minusSeconds(1)).by(ISSUER);
    assertFails(
        check(ca("Other").selfSigned(), expired, ISSUER),
        Reason.CERT_EXPIRED,
        Reason.CERT_UNTRUSTED);
    assertFails(
        underIssuer(
            ca("I"), leaf().valid(day(-9), day(-1)).critical(Party.UNKNOWN, DERNull.INSTANCE)),
        Reason.CERT_EXPIRED,
        Reason.CERT_UNTRUSTED);
  }

  @Test
  void issuersAndRootsMustBeWithinTheirDates() {
    assertPasses(underIssuer(ca("I").valid(NOW, NOW)));
    assertFails(
        underIssuer(ca("I").valid(NOW, NOW).critical(Party.UNKNOWN, DERNull.INSTANCE)),
        Reason.CERT_UNTRUSTED);
    assertFails(
        underIssuer(ca("I").valid(day(-9), NOW.minusSeconds(1))), Reason.CERT_ISSUER_EXPIRED);
    assertFails(underIssuer(ca("I").valid(NOW.plusSeconds(1), day(9))), Reason.CERT_ISSUER_EXPIRED);
    assertFails(underIssuer(ca("I").valid(day(-900), day(-800))), Reason.CERT_ISSUER_EXPIRED);
    assertFails(underRoot(ca("R").valid(day(-9), day(-1))), Reason.CERT_ISSUER_EXPIRED);
  }

  @Test
  void issuersMustBeCas() {
    assertFails(
        underIssuer(ca("I").without(Extension.basicConstraints)), Reason.CERT_ISSUER_NOT_CA);
    assertFails(
        underIssuer(ca("I").with(Extension.keyUsage, new KeyUsage(KeyUsage.cRLSign))),
        Reason.CERT_ISSUER_NOT_CA);
    assertFails(
        underRoot(ca("R").with(Extension.basicConstraints, new BasicConstraints(false))),
        Reason.CERT_ISSUER_NOT_CA);
    assertPasses(underRoot(ca("R").without(Extension.basicConstraints)));
  }

  @Test
  void pathLengthsAreKept() {
    assertPasses(underRoot(ca("R").with(Extension.basicConstraints, new BasicConstraints(1))));
    assertFails(
        underRoot(ca("R").with(Extension.basicConstraints, new BasicConstraints(0))),
        Reason.CERT_ISSUER_NOT_CA);
    Party last = ca("Last").with(Extension.basicConstraints, new BasicConstraints(0)).by(ROOT);
    Party below = ca("Below").by(last);
    assertFails(check(ROOT, leaf().by(below), below, last), Reason.CERT_ISSUER_NOT_CA);
    Party newKey = ca("Last").by(last);
    assertPasses(check(ROOT, leaf().by(newKey), newKey, last));
  }

  @Test
  void issuersMustAllowServers() {
    assertPasses(underIssuer(ca("I").purpose(KeyPurposeId.id_kp_serverAuth)));
    assertPasses(underIssuer(ca("I").purpose(KeyPurposeId.anyExtendedKeyUsage)));
    List<Check> checks = underIssuer(ca("I").purpose(KeyPurposeId.id_kp_emailProtection));
    assertFails(checks, Reason.CERT_USAGE);
    assertFalse(checks.contains(Check.passed(Reason.CERT_USAGE)));
  }

  @Test
  void refusesUnknownCriticalExtensions() {
    assertPasses(underIssuer(ca("I").with(Party.UNKNOWN, DERNull.INSTANCE)));
    assertFails(underIssuer(ca("I").critical(CAN_SIGN, DERNull.INSTANCE)), Reason.CERT_UNTRUSTED);
    assertFails(
        underIssuer(ca("I"), leaf().critical(Party.UNKNOWN, DERNull.INSTANCE)),
        Reason.CERT_UNTRUSTED);
  }

  @ParameterizedTest
  @CsvSource({
    "SHA256, true",
    "SHA384, true",
    "SHA512, true",
    "SHA256withRSAandMGF1, true",
    "SHA1, false",
    "SHA224, false",
    "MD5, false",
    "SHA1withRSAandMGF1, false"
  })
  void needsAStrongHash(String algorithm, boolean strong) {
    List<Check> checks = underIssuer(ca("I").keys(RSA_2048), leaf().algorithm(algorithm));
    assertEquals(strong ? Set.of() : Set.of(Reason.CERT_UNTRUSTED), failures(checks));
  }

  @Test
  void needsStrongKeysButIgnoresTheRootsOwnSignature() {
    assertFails(underRoot(ca("R").keys(RSA_1024)), Reason.CERT_UNTRUSTED);
    assertFails(underIssuer(ca("I").algorithm("SHA1")), Reason.CERT_UNTRUSTED);
    assertPasses(underRoot(ca("R").keys(Party.generate("EC", 384)).algorithm("SHA1")));
  }

  @ParameterizedTest
  @CsvSource({
    "example.org, , www.example.org, true", "example.net, , www.example.org, false",
        ", example.net, www.example.org, true",
    ", example.org, www.example.org, false", ", ample.org, www.example.org, true",
        ", example.org, www.example.org., false",
    "example.org, , *.example.org, true", ", secret.example.org, *.example.org, false",
        ", a.b.example.org, *.example.org, true",
    ".example.org, , www.example.org, true", ", .example.org, www.example.org., false"
  })
  void nameConstraintsBindIssuersAndRoots(
      String permitted, String excluded, String name, boolean allowed) {
    NameConstraints constraints = new NameConstraints(subtree(permitted), subtree(excluded));
    Set<Reason> expected = allowed ? Set.of() : Set.of(Reason.CERT_UNTRUSTED);
    Party constrained = ca("I").critical(Extension.nameConstraints, constraints).by(ROOT);
    Party leaf = leaf().hosts(name).by(constrained);
    assertEquals(expected, failures(check(ROOT, leaf, constrained)));
    assertEquals(expected, failures(check(constrained, leaf, constrained)));
  }

  @Test
  void whatCannotBeParsedEscapesNoConstraint() {
    assertFails(
        underIssuer(ca("I").with(Extension.nameConstraints, DERNull.INSTANCE)),
        Reason.CERT_UNTRUSTED);
    Party.Draft constrained =
        ca("I")
            .critical(Extension.nameConstraints, new NameConstraints(subtree("example.net"), null));
    Party.Draft leaf =
        leaf()
            .names(
                new GeneralName(GeneralName.dNSName, HOST),
                new GeneralName(GeneralName.uniformResourceIdentifier, "not a uri"));
    assertFails(underIssuer(constrained, leaf), Reason.CERT_UNTRUSTED);
  }

  @Test
  void aPathHasAtMostTenCertificates() {
    List<Party> upwards = new ArrayList<>(List.of(ROOT));
    for (int i = 0; i < 9; i++) {
      upwards.add(0, ca("Level " + i).by(upwards.get(0)));
    }
    upwards.add(0, leaf().by(upwards.get(0)));
    Party[] eleven = upwards.toArray(Party[]::new);
    assertFails(check(ROOT, eleven), Reason.CERT_UNTRUSTED);
    assertPasses(check(eleven[9], eleven));
  }

  @Test
  void givesUpOnAMazeOfCrossSigns() {
    List<Party> maze = new ArrayList<>();
    Party above = ca("Nowhere").selfSigned();
    for (int level = 0; level < 7; level++) {
      Party.Draft draft = ca("Level " + level);
      for (int copy = 0; copy < 8; copy++) {
        maze.add(0, draft.by(above));
      }
      above = maze.get(0);
    }
    maze.add(0, leaf().by(above));
    maze.add(ca("Level 6").keys(above.keys()).by(ROOT));
    // The one good path comes after two million dead ends.
    assertFails(check(ROOT, maze.toArray(Party[]::new)), Reason.CERT_UNTRUSTED);
  }

  private static GeneralSubtree @Nullable [] subtree(@Nullable String domain) {
    return domain == null
        ? null
        : new GeneralSubtree[] {new GeneralSubtree(new GeneralName(GeneralName.dNSName, domain))};
  }
}
