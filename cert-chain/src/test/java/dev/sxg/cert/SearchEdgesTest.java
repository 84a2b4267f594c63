package dev.sxg.cert;

import static dev.sxg.cert.Chains.assertFails;
import static dev.sxg.cert.Chains.assertPasses;
import static dev.sxg.cert.Chains.chain;
import static dev.sxg.cert.Chains.stapled;
import static dev.sxg.cert.Chains.trusting;
import static dev.sxg.cert.Party.HOST;
import static dev.sxg.cert.Party.ISSUER;
import static dev.sxg.cert.Party.LEAF;
import static dev.sxg.cert.Party.NOW;
import static dev.sxg.cert.Party.ROOT;
import static dev.sxg.cert.Party.ca;
import static dev.sxg.cert.Party.day;
import static dev.sxg.cert.Party.leaf;
import static java.util.Collections.nCopies;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.internal.path.ChainOrder;
import dev.sxg.cert.internal.path.PathSearch;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.stream.Stream;
import org.bouncycastle.asn1.x509.AuthorityKeyIdentifier;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.SubjectKeyIdentifier;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v1CertificateBuilder;
import org.junit.jupiter.api.Test;

/** Which certificates the search for a path tries, and what it says when it finds none. */
class SearchEdgesTest {
  private static final Party STRANGER = ca("Stranger").selfSigned();

  private static void assertNoPath(String cause, List<Check> checks) {
    assertFails(checks, Reason.CERT_UNTRUSTED);
    String message = checks.stream().filter(Check::isFailed).findFirst().orElseThrow().message();
    assertTrue(message.contains(cause), message);
  }

  /** Each root under the right name is one try, as is the issuer. */
  private static List<Check> afterNamesakes(int namesakes, Party... thenRoots) {
    Party[] roots =
        Stream.concat(
                Stream.generate(() -> ca("Root").selfSigned()).limit(namesakes),
                Stream.of(thenRoots))
            .toArray(Party[]::new);
    return trusting(roots).check(stapled(LEAF, ISSUER), HOST, NOW);
  }

  @Test
  void namesWhyThereIsNoPath() {
    assertNoPath(
        "\"CN=Issuer\" names the issuer \"CN=Root\"",
        trusting(STRANGER).check(stapled(LEAF, ISSUER), HOST, NOW));
    assertNoPath(
        "\"CN=Root\" is self-signed",
        trusting(STRANGER).check(stapled(LEAF, ISSUER, ROOT), HOST, NOW));
    assertNoPath("by another key under that name", afterNamesakes(1));
  }

  @Test
  void theFirstOfTheLongestDeadEndsIsNamed() {
    Party crossSigned = ca("Issuer").keys(ISSUER.keys()).by(ca("Elsewhere").selfSigned());
    assertNoPath(
        "names the issuer \"CN=Root\"",
        trusting(STRANGER).check(stapled(LEAF, ISSUER, crossSigned), HOST, NOW));
  }

  @Test
  void triesExactlyItsBudget() {
    assertPasses(afterNamesakes(PathSearch.BUDGET - 2, ROOT));
    assertNoPath("by another key under that name", afterNamesakes(PathSearch.BUDGET - 1));
    assertNoPath("100 tries", afterNamesakes(PathSearch.BUDGET - 1, ROOT));
  }

  @Test
  void straysAndLoopsSpendNoneOfTheBudget() {
    Party lower = ca("Lower").by(ISSUER);
    Party leaf = leaf().by(lower);
    List<Party> parties = new ArrayList<>(List.of(leaf));
    parties.addAll(nCopies(55, STRANGER));
    parties.addAll(List.of(lower, ISSUER));
    byte[] answer = new Answer(leaf, lower).encoded();
    assertPasses(trusting(ROOT).check(chain(answer, parties.toArray(Party[]::new)), HOST, NOW));

    Party loop = ca("Issuer").keys(ISSUER.keys()).selfSigned();
    assertPasses(trusting(ROOT).check(stapled(LEAF, loop, loop, loop, ISSUER), HOST, NOW));
  }

  @Test
  void oneKeyUnderTwoNamesIsNoLoop() {
    Party renamed = ca("Renamed").keys(ISSUER.keys()).by(ISSUER);
    assertPasses(trusting(ROOT).check(stapled(leaf().by(renamed), renamed, ISSUER), HOST, NOW));
  }

  @Test
  void aPathThatIsTooLongIsCalledSo() {
    List<Party> upwards = new ArrayList<>(List.of(ROOT));
    for (int i = 1; i < PathSearch.LONGEST_PATH; i++) {
      upwards.add(0, ca("Level " + i).by(upwards.get(0)));
    }
    upwards.add(0, leaf().by(upwards.get(0)));
    assertNoPath(
        "within 10 certificates",
        trusting(ROOT).check(stapled(upwards.toArray(Party[]::new)), HOST, NOW));
  }

  @Test
  void ofPathsThatAreEquallyBadTheFirstIsReported() {
    Party expired = ca("Issuer").keys(ISSUER.keys()).valid(day(-9), day(-1)).by(ROOT);
    Party noCa = ca("Issuer").keys(ISSUER.keys()).without(Extension.basicConstraints).by(ROOT);
    assertFails(
        trusting(ROOT).check(stapled(LEAF, expired, noCa), HOST, NOW), Reason.CERT_ISSUER_EXPIRED);
  }

  @Test
  void aRootOfVersionOneMayAnswerForALeaf() throws GeneralSecurityException {
    var builder =
        new JcaX509v1CertificateBuilder(
            ROOT.name(),
            BigInteger.ONE,
            Date.from(day(-99)),
            Date.from(day(99)),
            ROOT.name(),
            ROOT.keys().getPublic());
    var old = builder.build(Party.signer(ROOT.keys(), "SHA256"));
    Party root = new Party(ROOT.keys(), new JcaX509CertificateConverter().getCertificate(old));
    Party leaf = leaf().by(root);
    assertPasses(trusting(root).check(chain(new Answer(leaf, root).encoded(), leaf), HOST, NOW));
  }

  @Test
  void onlyAKeyIdentifierTellsNamesakesApart() {
    Party issuer =
        ca("I")
            .with(Extension.subjectKeyIdentifier, new SubjectKeyIdentifier(new byte[1]))
            .by(ROOT);
    assertTrue(seemsIssued(new AuthorityKeyIdentifier(new byte[1]), issuer));
    assertFalse(seemsIssued(new AuthorityKeyIdentifier(new byte[2]), issuer));
    var bySerial =
        new AuthorityKeyIdentifier(
            new GeneralNames(new GeneralName(ROOT.name())), issuer.certificate().getSerialNumber());
    assertTrue(seemsIssued(bySerial, issuer));
  }

  private static boolean seemsIssued(AuthorityKeyIdentifier identifier, Party issuer) {
    Party leaf = leaf().with(Extension.authorityKeyIdentifier, identifier).by(issuer);
    return X509.seemsIssuedBy(leaf.certificate(), issuer.certificate());
  }

  @Test
  void theLeafIssuedNoOtherAndIsByPreferenceNoCa() {
    Party last = ca("Last").with(Extension.basicConstraints, new BasicConstraints(0)).by(ROOT);
    Party oldRoot = ca("Old").without(Extension.basicConstraints).selfSigned();
    Party selfSigned = leaf().selfSigned();
    assertLeaf(LEAF, last, LEAF);
    assertLeaf(selfSigned, last, selfSigned);
    assertLeaf(ISSUER, ROOT, ISSUER);
    Party underOld = leaf().by(oldRoot);
    assertLeaf(underOld, oldRoot, underOld);
    Party crossSigned = ca("Root").keys(ROOT.keys()).by(ISSUER);
    assertLeaf(ISSUER, ISSUER, crossSigned);
  }

  private static void assertLeaf(Party leaf, Party... among) {
    assertEquals(
        leaf.certificate(), ChainOrder.leafOf(Stream.of(among).map(Party::certificate).toList()));
  }
}
