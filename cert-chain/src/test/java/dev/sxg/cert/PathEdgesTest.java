package dev.sxg.cert;

import static dev.sxg.cert.Chains.assertFails;
import static dev.sxg.cert.Chains.assertPasses;
import static dev.sxg.cert.Chains.failures;
import static dev.sxg.cert.Chains.stapled;
import static dev.sxg.cert.Chains.trusting;
import static dev.sxg.cert.Party.HOST;
import static dev.sxg.cert.Party.NOW;
import static dev.sxg.cert.Party.ROOT;
import static dev.sxg.cert.Party.ca;
import static dev.sxg.cert.Party.day;
import static dev.sxg.cert.Party.leaf;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.internal.path.X509;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Properties;
import java.util.Set;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.misc.MiscObjectIdentifiers;
import org.bouncycastle.asn1.misc.NetscapeCertType;
import org.bouncycastle.asn1.x500.RDN;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.GeneralSubtree;
import org.bouncycastle.asn1.x509.NameConstraints;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Name constraints of roots, which PKIX leaves out, and paths with a CA's own new key. */
class PathEdgesTest {
  /** Takes a tag of GeneralName, a colon and a value. */
  private static GeneralName name(String text) {
    return new GeneralName(text.charAt(0) - '0', text.substring(2));
  }

  private static GeneralSubtree @Nullable [] subtrees(@Nullable String base) {
    return base == null ? null : new GeneralSubtree[] {new GeneralSubtree(name(base))};
  }

  @ParameterizedTest
  @CsvSource({
    "2:example.org, , 2:a.example.org, true",
    "2:EXAMPLE.org, , 2:a.Example.org, true",
    "2:example.org, , 2:anexample.org, false",
    "2:.example.org, , 2:example.org, false",
    "2:, , 2:a.example, true",
    ", 2:, 2:a.example, false",
    ", 2:a.example, 2:a.example., false",
    ", 1:www.example.org, 2:a.example, true",
    "7:10.0.0.0/8, , 7:10.1.2.3, true",
    "7:10.0.0.0/8, , 7:11.1.2.3, false",
    "7:10.0.0.0/8, , 7:::1, false",
    ", 7:0.0.0.0/0, 7:10.1.2.3, false",
    ", 7:0.0.0.0/0, 2:a.example, true",
    "4:CN=Leaf, , 2:a.example, false",
    ", 4:CN=Leaf, 2:a.example, false",
    ", 4:CN=Other, 2:a.example, true"
  })
  void aRootsConstraintsBindEveryNameButNoCommonNameIsAHost(
      @Nullable String permitted, @Nullable String excluded, String second, boolean allowed) {
    var constraints = new NameConstraints(subtrees(permitted), subtrees(excluded));
    Party root = ca("Root").critical(Extension.nameConstraints, constraints).selfSigned();
    Party issuer = ca("Issuer").by(root);
    Party leaf = leaf().names(name("2:" + HOST), name(second)).by(issuer);
    assertEquals(
        allowed ? Set.of() : Set.of(Reason.CERT_UNTRUSTED),
        failures(trusting(root).check(stapled(leaf, issuer), HOST, NOW)));
  }

  @ParameterizedTest
  @CsvSource({"'Acme,OU=Web', true", "'Other,CN=Acme', false"})
  void aPermittedDirectoryNameIsAPrefix(String subject, boolean allowed) {
    var constraints = new NameConstraints(subtrees("4:CN=Acme"), null);
    Party root = ca("Root").critical(Extension.nameConstraints, constraints).selfSigned();
    Party leaf =
        new Party.Draft(subject).hosts(HOST).with(Party.CAN_SIGN, DERNull.INSTANCE).by(root);
    assertEquals(
        allowed ? Set.of() : Set.of(Reason.CERT_UNTRUSTED),
        failures(trusting(root).check(stapled(leaf, root), HOST, NOW)));
  }

  @Test
  void aCasCertificateForItsOwnNewKeyIsExemptFromLengthsAndNames() {
    Party root =
        ca("Root")
            .critical(Extension.basicConstraints, new BasicConstraints(0))
            .critical(Extension.nameConstraints, new NameConstraints(null, subtrees("4:CN=Root")))
            .selfSigned();
    Party renewed = ca("Root").by(root);
    assertPasses(trusting(root).check(stapled(leaf().by(renewed), renewed), HOST, NOW));
  }

  @Test
  void certificatesThatShareOneSecondAreStillValidated() {
    Party issuer = ca("I").valid(day(-9), NOW).by(ROOT);
    Party leaf = leaf().valid(NOW, day(9)).critical(Party.UNKNOWN, DERNull.INSTANCE).by(issuer);
    var checks = trusting(ROOT).check(stapled(leaf, issuer), HOST, NOW);
    assertTrue(failures(checks).contains(Reason.CERT_UNTRUSTED));
    assertFalse(checks.contains(Check.passed(Reason.CERT_UNTRUSTED)));
  }

  @Test
  void permittingEveryDomainLiftsNoOtherConstraint() {
    GeneralSubtree[] permitted = {
      new GeneralSubtree(name("2:")), new GeneralSubtree(name("7:10.0.0.0/8"))
    };
    Party root =
        ca("Root")
            .critical(Extension.nameConstraints, new NameConstraints(permitted, null))
            .selfSigned();
    Party leaf = leaf().names(name("2:" + HOST), name("7:11.1.2.3")).by(root);
    assertFails(trusting(root).check(stapled(leaf, root), HOST, NOW), Reason.CERT_UNTRUSTED);
  }

  @Test
  void anEmptySubjectIsNoDirectoryName() {
    Party root =
        ca("Root")
            .critical(Extension.nameConstraints, new NameConstraints(subtrees("4:CN=Acme"), null))
            .selfSigned();
    Party leaf =
        new Party.Draft(new X500Name(new RDN[0]))
            .critical(Extension.subjectAlternativeName, new GeneralNames(name("2:" + HOST)))
            .with(Party.CAN_SIGN, DERNull.INSTANCE)
            .by(root);
    assertPasses(trusting(root).check(stapled(leaf, root), HOST, NOW));
    assertTrue(X509.name(leaf.certificate()).startsWith("the certificate with serial"));
  }

  @Test
  void certificatesThatShareNoSecondFailOnTheirDatesAlone() {
    Party issuer = ca("I").valid(day(40), day(50)).by(ROOT);
    assertFails(
        trusting(ROOT).check(stapled(leaf().by(issuer), issuer), HOST, NOW),
        Reason.CERT_ISSUER_EXPIRED);
  }

  @Test
  void theSystemsRootsAreThoseOfTheJvmsTrustStore(@TempDir Path folder) throws Exception {
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    store.setCertificateEntry("root", ROOT.certificate());
    Path file = folder.resolve("roots.jks");
    try (OutputStream out = Files.newOutputStream(file)) {
      store.store(out, new char[0]);
    }
    Properties before = (Properties) System.getProperties().clone();
    System.setProperty("javax.net.ssl.trustStore", file.toString());
    System.clearProperty("javax.net.ssl.trustStorePassword");
    try {
      TrustPolicy policy = TrustPolicy.systemRoots().skipTransparency();
      assertPasses(policy.check(stapled(Party.LEAF, Party.ISSUER), HOST, NOW));
      // Only the JVM's TLS validator reads this extension, so the refusal shows that it is asked.
      Party client =
          leaf()
              .with(
                  MiscObjectIdentifiers.netscapeCertType,
                  new NetscapeCertType(NetscapeCertType.sslClient))
              .by(Party.ISSUER);
      assertFails(policy.check(stapled(client, Party.ISSUER), HOST, NOW), Reason.CERT_UNTRUSTED);
      assertPasses(trusting(ROOT).check(stapled(client, Party.ISSUER), HOST, NOW));
      Party lapsed =
          ca("Root").keys(ROOT.keys()).valid(day(-9), day(-1)).by(ca("Old").selfSigned());
      assertPasses(stapled(Party.LEAF, Party.ISSUER, lapsed).checkForSigning(HOST, NOW));
    } finally {
      System.setProperties(before);
    }
  }
}
