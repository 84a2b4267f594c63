package dev.sxg.cert;

import static dev.sxg.cert.Chains.assertPasses;
import static dev.sxg.cert.Chains.failures;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.internal.ct.LogEntries;
import dev.sxg.cert.internal.ct.Sct;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Tsv;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PublicKey;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Chains and SCTs that other tools made. */
class SharedChainsTest {
  private static final Map<String, Reason> FAULTS =
      Map.ofEntries(
          Map.entry("ecdsa-p384", Reason.CERT_KEY_TYPE),
          Map.entry("ecdsa-rsa-leaf", Reason.CERT_KEY_TYPE),
          Map.entry("chain-wrong-label", Reason.CHAIN_MALFORMED),
          Map.entry("chain-no-certificates", Reason.CHAIN_EMPTY),
          Map.entry("chain-long-array-length", Reason.CBOR_NOT_CANONICAL),
          Map.entry("chain-ocsp-on-intermediate", Reason.CHAIN_MISPLACED_OCSP),
          Map.entry("chain-102401", Reason.CHAIN_TOO_LARGE_FOR_BROWSER),
          Map.entry("cert-no-extension", Reason.CERT_NO_EXTENSION),
          Map.entry("cert-extension-not-null", Reason.CERT_EXTENSION_VALUE),
          Map.entry("cert-91-days", Reason.CERT_LIFETIME),
          Map.entry("cert-other-host", Reason.CERT_HOST),
          Map.entry("cert-wildcard-two-labels", Reason.CERT_HOST),
          Map.entry("cert-untrusted-root", Reason.CERT_UNTRUSTED),
          Map.entry("cert-leaf-expired", Reason.CERT_EXPIRED),
          Map.entry("cert-intermediate-expired", Reason.CERT_ISSUER_EXPIRED),
          Map.entry("cert-intermediate-not-ca", Reason.CERT_ISSUER_NOT_CA),
          Map.entry("ocsp-missing", Reason.OCSP_MISSING),
          Map.entry("ocsp-revoked", Reason.OCSP_REVOKED),
          Map.entry("ocsp-unknown", Reason.OCSP_UNKNOWN),
          Map.entry("ocsp-stale", Reason.OCSP_EXPIRED),
          Map.entry("ocsp-lifetime-10-days", Reason.OCSP_LIFETIME),
          Map.entry("ocsp-other-serial", Reason.OCSP_OTHER_CERTIFICATE),
          Map.entry("ocsp-wrong-signer", Reason.OCSP_SIGNATURE),
          Map.entry("ocsp-delegated-no-usage", Reason.OCSP_RESPONDER));

  @Test
  void eachCaseFailsForItsOwnReasonAlone() throws IOException {
    Path cases = Needs.testdata("cases");
    TrustPolicy policy =
        TrustPolicy.roots(Certificates.read(cases.resolve("root.pem"))).skipTransparency();
    Set<String> seen = new HashSet<>();
    for (Map<String, String> row : Tsv.rows(cases.resolve("cases.tsv"))) {
      String name = row.get("name");
      if (name.matches("(cert|ocsp|chain|ecdsa)-.*")) {
        List<Check> checks;
        try {
          CertChain chain = CertChain.parse(Files.readAllBytes(cases.resolve(row.get("chain"))));
          checks =
              policy.check(
                  chain, hostOf(cases.resolve(row.get("sxg"))), Instant.parse(row.get("time")));
        } catch (SxgException e) {
          checks = e.report().failures();
        }
        assertEquals(
            FAULTS.containsKey(name) ? Set.of(FAULTS.get(name)) : Set.of(), failures(checks), name);
        seen.add(name);
      }
    }
    assertTrue(seen.containsAll(FAULTS.keySet()));
  }

  @Test
  void encodesExactlyAsTheGoToolsDo() throws IOException {
    Path interop = Needs.shared("vectors/interop");
    CertChain made =
        CertChain.read(interop.resolve("fullchain.pem"))
            .withOcsp(Files.readAllBytes(interop.resolve("ocsp.der")));
    assertArrayEquals(Files.readAllBytes(interop.resolve("cert.cbor")), made.encoded());
    assertEquals(CertChain.read(interop.resolve("cert.cbor")), made);
    Instant time = Instant.parse(Tsv.rows(interop.resolve("cases.tsv")).get(0).get("time"));
    assertPasses(
        TrustPolicy.roots(Certificates.read(interop.resolve("root.pem")))
            .skipTransparency()
            .check(made, "example.org", time));
  }

  @Test
  void verifiesTheEmbeddedSctsOfAPublicCertificate() throws IOException {
    List<X509Certificate> github = Certificates.read(ct("github-chain.pem"));
    byte[] entry = LogEntries.ofEmbedded(github.get(0), github.get(1));
    List<Sct> scts = embedded(github.get(0));
    assertEquals(3, scts.size());
    for (String log : List.of("google-ct-pilot", "digicert-ct", "google-ct-skydiver")) {
      PublicKey key = Keys.readPublic(ct(log + "-server-key-public.pem"));
      assertEquals(1, scts.stream().filter(sct -> sct.isSignedBy(key, entry)).count(), log);
    }
  }

  @Test
  void tellsValidSctsFromInvalidOnes() throws IOException {
    PublicKey log = Keys.readPublic(ct("ct-server-key-public.pem"));
    X509Certificate issuer = first("ca-cert.pem");
    X509Certificate good = first("test-embedded-cert.pem");
    X509Certificate bad = first("test-invalid-embedded-cert.pem");
    assertTrue(embedded(good).get(0).isSignedBy(log, LogEntries.ofEmbedded(good, issuer)));
    assertFalse(embedded(good).get(0).isSignedBy(log, LogEntries.ofEmbedded(good, bad)));
    assertFalse(embedded(bad).get(0).isSignedBy(log, LogEntries.ofEmbedded(bad, issuer)));
    Sct detached = Sct.parse(Files.readAllBytes(ct("test-cert.proof")));
    assertTrue(detached.isSignedBy(log, LogEntries.ofCertificate(first("test-cert.pem"))));
    assertFalse(detached.isSignedBy(log, LogEntries.ofCertificate(good)));
  }

  @Test
  void readsChromesLogLists() throws IOException {
    CtLogList plain = CtLogList.read(ct("log_list.json"));
    assertEquals(Optional.of(Instant.parse("2022-09-20T12:55:37Z")), plain.timestamp());
    assertEquals(
        "Google",
        plain.logs().find("KXm+8J45OSHwVnOfY6V35b5XfZxgCvj5TV0mXCVdx4Q=").orElseThrow().operator());
    CtLogList tiled = CtLogList.read(ct("log_list_tiled_logs.json"));
    assertEquals(
        "qualified",
        tiled.logs().find("750EQi4gtDIQJ1TfUtJRRgJ/hEwH/YZeySLub86fe7w=").orElseThrow().state());
  }

  private static List<Sct> embedded(X509Certificate leaf) throws IOException {
    return Sct.parseList(X509.extension(leaf, LogEntries.EMBEDDED_SCTS).octets());
  }

  private static X509Certificate first(String name) throws IOException {
    return Certificates.read(ct(name)).get(0);
  }

  private static Path ct(String name) {
    return Needs.shared("vectors/ct/" + name);
  }

  private static String hostOf(Path exchange) throws IOException {
    byte[] file = Files.readAllBytes(exchange);
    return new String(file, 10, ByteBuffer.wrap(file).getChar(8), UTF_8).split("/", -1)[2];
  }
}
