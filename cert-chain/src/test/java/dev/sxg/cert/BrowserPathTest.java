package dev.sxg.cert;

import static dev.sxg.cert.Chains.assertFails;
import static dev.sxg.cert.Chains.assertPasses;
import static dev.sxg.cert.Chains.failures;
import static dev.sxg.cert.Chains.stapled;
import static dev.sxg.cert.Chains.trusting;
import static dev.sxg.cert.Party.HOST;
import static dev.sxg.cert.Party.ISSUER;
import static dev.sxg.cert.Party.NOW;
import static dev.sxg.cert.Party.ROOT;
import static dev.sxg.cert.Party.ca;
import static dev.sxg.cert.Party.day;
import static dev.sxg.cert.Party.leaf;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sxg.cert.internal.crypto.Der;
import dev.sxg.cert.internal.path.Algorithms;
import dev.sxg.cert.internal.path.JvmTrust;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PublicKey;
import java.security.Security;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.Certificate;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Where Chromium, RFC 5280 and the JDK differ on certificates, and what signing makes of a path.
 */
class BrowserPathTest {
  private static final String POLICY_1 = "2.5.29.32=3005300306012a";
  private static final String POLICY_2 = "2.5.29.32=3005300306012b";
  private static final String ANY_POLICY = "2.5.29.32=300830060604551d2000";
  private static final String EXPLICIT = " !2.5.29.36=3003800100";
  private static final String MAP_1_TO_2 = " 2.5.29.33=3008300606012a06012b";

  /** Adds extensions, each as OID=HEX with a leading ! if it is critical. */
  static Party.Draft with(Party.Draft draft, String extensions) {
    for (String each : extensions.isEmpty() ? new String[0] : extensions.split(" ", -1)) {
      String[] parts = each.replace("!", "").split("=", -1);
      draft.with(
          new Extension(
              new ASN1ObjectIdentifier(parts[0]),
              each.startsWith("!"),
              HexFormat.of().parseHex(parts[1])));
    }
    return draft;
  }

  /** Asserts the one failure, if any, both in verifying and in signing with the whole chain. */
  private static void assertJudged(String code, Party leaf, Party issuer, Party root) {
    CertChain chain = stapled(leaf, issuer, root);
    for (List<Check> checks :
        List.of(trusting(root).check(chain, HOST, NOW), chain.checkForSigning(HOST, NOW))) {
      assertEquals(
          code.isEmpty() ? List.of() : List.of(code),
          failures(checks).stream().map(Reason::code).toList(),
          checks::toString);
    }
  }

  private static void assertJudged(String code, String onLeaf, String onIssuer, String onRoot) {
    Party root = with(ca("R"), onRoot).selfSigned();
    Party issuer = with(ca("I"), onIssuer).by(root);
    assertJudged(code, with(leaf(), onLeaf).by(issuer), issuer, root);
  }

  @ParameterizedTest
  @CsvSource({
    "1.3.6.1.5.5.7.1.1=3000",
    "1.3.6.1.5.5.7.1.1=300f300d06082b060105050730018601ff",
    "2.5.29.14=0500",
    "2.5.29.35=3003820101",
    "2.5.29.32=3000",
    "2.5.29.32=300a300306012a300306012a",
    "2.5.29.33=3000",
    "2.5.29.36=3000",
    "2.5.29.54=02020100",
    "!2.5.29.30=3000",
    "2.5.29.19=30070101ff02020100"
  })
  void chromiumParsesTheseInEveryCertificate(String extension) {
    assertJudged("cert.syntax-for-browser", extension, "", "");
    assertJudged("cert.syntax-for-browser", "", extension, "");
    assertJudged("cert.syntax-for-browser", "", "", extension);
  }

  @ParameterizedTest
  @CsvSource({
    "1303615f62, false",
    "1303612a62, true",
    "1601e9, false",
    "1e02d800, false",
    "1e0200e9, true",
    "1401e9, true"
  })
  void aNameKeepsToItsStringType(String value, boolean parses) {
    Party issuer =
        with(new Party.Draft(new X500Name("CN=#" + value)), "!2.5.29.19=30030101ff").by(ROOT);
    assertJudged(parses ? "" : "cert.syntax-for-browser", leaf().by(issuer), issuer, ROOT);
  }

  @ParameterizedTest
  @CsvSource({"0c03612062, 1e080041002000200042, ''", "0c02c3a9, 0c02c389, cert.path-for-browser"})
  void namesMatchAcrossStringTypesButFoldOnlyAscii(String subject, String named, String code) {
    Party issuer =
        with(new Party.Draft(new X500Name("CN=#" + subject)), "!2.5.29.19=30030101ff").by(ROOT);
    Party alias = new Party.Draft(new X500Name("CN=#" + named)).keys(issuer.keys()).by(ROOT);
    List<Check> checks = stapled(leaf().by(alias), issuer).checkForSigning(HOST, NOW);
    assertEquals(
        code.isEmpty() ? List.of() : List.of(code),
        failures(checks).stream().map(Reason::code).toList());
  }

  @Test
  void policiesBindOnceTheyAreRequired() {
    assertJudged("", POLICY_2, POLICY_1, "");
    assertJudged("", POLICY_1, POLICY_1 + EXPLICIT, "");
    assertJudged("", POLICY_2, ANY_POLICY + EXPLICIT, "");
    assertJudged("", POLICY_2, POLICY_1 + EXPLICIT + MAP_1_TO_2, "");
    assertJudged("cert.untrusted", POLICY_1, POLICY_1 + EXPLICIT + MAP_1_TO_2, "");
    assertJudged("cert.untrusted", POLICY_2, POLICY_1 + EXPLICIT, "");
    assertJudged("cert.untrusted", ANY_POLICY, POLICY_1 + EXPLICIT + " 2.5.29.54=020100", "");
    assertJudged("cert.path-for-browser", POLICY_2, POLICY_2, POLICY_1 + EXPLICIT);
    assertJudged("cert.path-for-browser", "", "", "!2.999.1=0500");
  }

  @Test
  void aRootsSerialNumberIsInItsShortestForm() throws Exception {
    byte[] der = ROOT.certificate().getEncoded();
    der[HexFormat.of().formatHex(der).indexOf("a0030201020202") / 2 + 7] = 0;
    der[HexFormat.of().formatHex(der).indexOf("a0030201020202") / 2 + 8] = 1;
    Party padded = new Party(ROOT.keys(), X509.parse(der, "it"));
    assertJudged("cert.path-for-browser", Party.LEAF, ISSUER, padded);
  }

  @Test
  void aCasCommonNameIsNoHost() {
    String onlyOrg = "!2.5.29.30=3009a007300582036f7267";
    Party upper = with(ca("Upper"), onlyOrg).by(ROOT);
    Party lower = ca("ca.example.net").by(upper);
    assertPasses(trusting(ROOT).check(stapled(leaf().by(lower), lower, upper), HOST, NOW));
  }

  @ParameterizedTest
  @CsvSource({
    "!, https://org/, cert.path-for-browser",
    "!, https://net/, cert.untrusted",
    "'', https://net/, ''"
  })
  void chromiumComparesNoUri(String critical, String uri, String code) {
    Party issuer = with(ca("I"), critical + "2.5.29.30=3009a007300586036f7267").by(ROOT);
    Party leaf =
        leaf()
            .names(
                new GeneralName(GeneralName.dNSName, HOST),
                new GeneralName(GeneralName.uniformResourceIdentifier, uri))
            .by(issuer);
    assertJudged(code, leaf, issuer, ROOT);
  }

  @ParameterizedTest
  @CsvSource({"01, 20, true", "01, 21, false", "02, 20, false"})
  void pssHasOneHashAndASaltOfItsLength(String maskHash, String salt, boolean taken) {
    String identifier =
        "304106092a864886f70d01010a3034a00f300d06096086480165030402010500"
            + "a11c301a06092a864886f70d010108300d06096086480165030402%s0500a2030201%s"
                .formatted(maskHash, salt);
    assertEquals(taken, Algorithms.isForBrowsers(Der.of(HexFormat.of().parseHex(identifier))));
  }

  @Test
  void signingJudgesThePathAsFarAsTheChainGoes() {
    Party mail = ca("I").purpose(KeyPurposeId.id_kp_emailProtection).by(ROOT);
    assertFails(stapled(leaf().by(mail), mail).checkForSigning(null, NOW), Reason.CERT_USAGE);
    Party lapsing = ca("I").valid(day(-9), day(1)).by(ROOT);
    CertChain chain = stapled(leaf().by(lapsing), lapsing);
    assertPasses(chain.checkForSigning(HOST, NOW));
    assertFails(chain.checkForSigning(HOST, day(2)), Reason.CERT_ISSUER_EXPIRED);
    assertFails(
        stapled(Party.LEAF, ISSUER, ca("Root").selfSigned()).checkForSigning(HOST, NOW),
        Reason.CERT_UNTRUSTED);
    Party expiredTwin = ca("Issuer").keys(ISSUER.keys()).valid(day(-9), day(-1)).by(ROOT);
    assertPasses(stapled(Party.LEAF, expiredTwin, mail, ISSUER).checkForSigning(HOST, NOW));
  }

  /** The JVM knows a root by its encoding, so the real one stands in with a key that we hold. */
  @Test
  @SuppressWarnings({"deprecation", "serial"}) // The one certificate class that can be extended.
  void theJvmsDistrustOfARootBeginsOnItsDate() throws Exception {
    List<X509Certificate> entrust =
        JvmTrust.roots().stream()
            .filter(
                root ->
                    root.getSubjectX500Principal()
                        .getName()
                        .startsWith("CN=Entrust Root Certification Authority - G2,"))
            .toList();
    assumeTrue(
        !entrust.isEmpty()
            && String.valueOf(Security.getProperty("jdk.security.caDistrustPolicies"))
                .contains("ENTRUST_TLS"));
    X509Certificate root =
        new org.bouncycastle.jce.provider.X509CertificateObject(
            Certificate.getInstance(entrust.get(0).getEncoded())) {
          @Override
          public PublicKey getPublicKey() {
            return ROOT.keys().getPublic();
          }
        };
    Party standIn = new Party(ROOT.keys(), root);
    Instant first = Instant.parse("2024-11-12T00:00:00Z");
    Party before = leaf().valid(first.minusSeconds(1), first.plusSeconds(9)).by(standIn);
    Party after = leaf().valid(first, first.plusSeconds(9)).by(standIn);
    assertPasses(JvmTrust.distrust(List.of(before.certificate(), root)));
    List<Check> refusal = JvmTrust.distrust(List.of(after.certificate(), root));
    assertEquals(Set.of(Reason.CERT_UNTRUSTED), failures(refusal));
    assertTrue(refusal.toString().contains("distrusted"), refusal::toString);
  }

  @ParameterizedTest
  @CsvSource({
    "800100, cert.syntax-for-browser",
    "800105, cert.untrusted",
    "810100, cert.untrusted"
  })
  void aSubtreesDistancesAreNotIgnoredUnderTheDraft(String distance, String code) {
    assertJudged(code, "", "!2.5.29.30=300ca00a300882036f7267" + distance, "");
  }

  @Test
  void theJvmsDisabledAlgorithmsBindEveryRoot(@TempDir Path folder) throws Exception {
    Path settings = folder.resolve("java.security");
    Files.writeString(settings, "jdk.certpath.disabledAlgorithms=EC keySize < 384");
    Process jvm =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Djava.security.properties=" + settings,
                "-cp",
                System.getProperty("java.class.path"),
                Hardened.class.getName())
            .redirectErrorStream(true)
            .start();
    String printed = new String(jvm.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(0, jvm.waitFor(), printed);
    assertTrue(
        printed.contains("cert.untrusted") && printed.contains("security settings"), printed);
  }

  /** A JVM reads its disabled algorithms once, so this runs in its own. */
  static final class Hardened {
    private Hardened() {}

    public static void main(String[] args) {
      System.out.println(
          trusting(ROOT).check(stapled(Party.LEAF, ISSUER), HOST, NOW).stream()
              .filter(Check::isFailed)
              .toList());
    }
  }

  @ParameterizedTest
  @CsvSource({"c3a9, cert.untrusted", "c389, cert.untrusted", "c3a8, ''"})
  void anExcludedDirectoryNameIsExcludedInEitherCase(String letter, String code) {
    Party upper =
        with(ca("Upper"), "!2.5.29.30=3015a1133011a40f300d310b300906035504030c02c3a9").by(ROOT);
    Party lower =
        with(new Party.Draft(new X500Name("CN=#0c02" + letter)), "!2.5.29.19=30030101ff").by(upper);
    List<Check> checks = trusting(ROOT).check(stapled(leaf().by(lower), lower, upper), HOST, NOW);
    assertEquals(
        code.isEmpty() ? List.of() : List.of(code),
        failures(checks).stream().map(Reason::code).toList());
  }

  @ParameterizedTest
  @CsvSource({"a0", "a1"})
  void aConstraintOfALoneDotLetsNoNameThrough(String subtrees) {
    assertJudged("cert.untrusted", "", "!2.5.29.30=3007" + subtrees + "05300382012e", "");
  }

  @ParameterizedTest
  @CsvSource({
    "'CN=a,CN=#0400', ''",
    "'CN=#0400,CN=a', cert.syntax-for-browser",
    "'O=a,O=#0400', cert.syntax-for-browser"
  })
  void onlyTheFirstCommonNameMustBeText(String name, String code) {
    Party issuer = with(new Party.Draft(new X500Name(name)), "!2.5.29.19=30030101ff").by(ROOT);
    assertJudged(code, leaf().by(issuer), issuer, ROOT);
  }

  @ParameterizedTest
  @CsvSource({"a@b, cert.untrusted", "a@B, cert.untrusted", "A@b, ''"})
  void anExcludedMailboxKeepsTheCaseOfItsLocalPart(String mailbox, String code) {
    Party issuer = with(ca("I"), "!2.5.29.30=3009a10730058103614062").by(ROOT);
    assertJudged(
        code,
        leaf()
            .names(
                new GeneralName(GeneralName.dNSName, HOST),
                new GeneralName(GeneralName.rfc822Name, mailbox))
            .by(issuer),
        issuer,
        ROOT);
  }
}
