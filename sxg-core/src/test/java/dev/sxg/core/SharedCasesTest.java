package dev.sxg.core;

import static java.util.Map.entry;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.Certificates;
import dev.sxg.cert.TrustPolicy;
import dev.sxg.cert.internal.support.Sha256;
import dev.sxg.report.Report;
import dev.sxg.report.Verdict;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Tsv;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Exchanges from an independent generator and from the Go reference tools. */
class SharedCasesTest {
  /** For each reason, the rows that must fail for it. No row may fail for a reason not listed. */
  private static final Map<String, String> ROWS =
      Map.ofEntries(
          entry("exchange.magic", "frame-magic-b2"),
          entry("exchange.signature-too-long", "frame-signature-16385"),
          entry("exchange.headers-too-long", "frame-headers-524289"),
          entry("exchange.truncated", "frame-cut-in-lengths frame-cut-in-headers"),
          entry("url.invalid", "url-http url-relative url-fragment url-not-utf8"),
          entry("signature.parameter", "sig-no-integrity sig-no-cert-url sig-date-as-string"),
          entry("signature.malformed", "sig-repeated-parameter sig-colon-delimiters"),
          entry(
              "signature.mismatch",
              "sig-only-second-good ecdsa-wrong-key ecdsa-not-der ecdsa-header-changed"),
          entry("signature.integrity", "sig-other-integrity"),
          entry("signature.cert-url", "sig-http-cert-url"),
          entry("signature.validity-url", "validity-url-fragment"),
          entry("signature.validity-origin", "validity-url-other-host"),
          entry("signature.not-yet-valid", "time-before-date"),
          entry("signature.expired", "time-after-expires"),
          entry("signature.lifetime", "time-span-604801"),
          entry("signature.cert-sha256", "cert-sha256-mismatch"),
          entry(
              "cbor.not-canonical",
              "cbor-alphabetical-keys cbor-long-string-length cbor-repeated-key cbor-indefinite-map chain-long-array-length"),
          entry("cbor.malformed", "cbor-trailing-byte"),
          entry("headers.malformed", "cbor-text-value"),
          entry("headers.name", "header-upper-case-name header-space-in-name header-other-pseudo"),
          entry("headers.value", "header-line-break-in-value"),
          entry("headers.no-content-type", "header-no-content-type"),
          entry("status.malformed", "status-missing status-four-digits"),
          entry("status.not-200", "status-404"),
          entry(
              "headers.stateful",
              "stateful-set-cookie stateful-strict-transport-security stateful-www-authenticate"),
          entry("headers.hop-by-hop", "hop-connection hop-transfer-encoding"),
          entry("cache.not-storable", "cache-no-store cache-private"),
          entry("headers.uncached", "cache-no-cache-names-header"),
          entry("payload.record-size", "mi-record-16385 mi-record-zero"),
          entry(
              "payload.mismatch",
              "mi-changed-first-record mi-changed-middle-record mi-changed-last-record mi-last-record-dropped"),
          entry("payload.digest", "mi-no-digest"),
          entry("payload.encoding", "mi-no-content-encoding"),
          entry("payload.other-digest", "mi-digest-among-others"),
          entry("payload.other-encoding", "mi-over-gzip"),
          entry("cert.key-type", "ecdsa-p384 ecdsa-rsa-leaf"),
          entry("chain.malformed", "chain-wrong-label"),
          entry("chain.empty", "chain-no-certificates"),
          entry("chain.misplaced-ocsp", "chain-ocsp-on-intermediate"),
          entry("chain.too-large-for-browser", "chain-102401"),
          entry("cert.no-extension", "cert-no-extension"),
          entry("cert.extension-value", "cert-extension-not-null"),
          entry("cert.lifetime", "cert-91-days"),
          entry("cert.host", "cert-other-host cert-wildcard-two-labels"),
          entry("cert.untrusted", "cert-untrusted-root"),
          entry("cert.expired", "cert-leaf-expired"),
          entry("cert.issuer-expired", "cert-intermediate-expired"),
          entry("cert.issuer-not-ca", "cert-intermediate-not-ca"),
          entry("ocsp.missing", "ocsp-missing"),
          entry("ocsp.revoked", "ocsp-revoked"),
          entry("ocsp.unknown", "ocsp-unknown"),
          entry("ocsp.expired", "ocsp-stale"),
          entry("ocsp.lifetime", "ocsp-lifetime-10-days"),
          entry("ocsp.other-certificate", "ocsp-other-serial"),
          entry("ocsp.signature", "ocsp-wrong-signer"),
          entry("ocsp.responder", "ocsp-delegated-no-usage"));

  @TestFactory
  Stream<DynamicTest> generatedCases() throws IOException {
    return cases(Needs.testdata("cases"));
  }

  @TestFactory
  Stream<DynamicTest> goReferenceCases() throws IOException {
    return cases(Needs.shared("vectors/interop"));
  }

  private static Stream<DynamicTest> cases(Path folder) throws IOException {
    TrustPolicy trust =
        TrustPolicy.roots(Certificates.read(folder.resolve("root.pem"))).skipTransparency();
    List<Map<String, String>> rows = Tsv.rows(folder.resolve("cases.tsv"));
    assertFalse(rows.isEmpty());
    return rows.stream()
        .map(row -> DynamicTest.dynamicTest(row.get("name"), () -> check(folder, trust, row)));
  }

  private static void check(Path folder, TrustPolicy trust, Map<String, String> row)
      throws IOException {
    byte[] exchange = Files.readAllBytes(folder.resolve(row.get("sxg")));
    Verifier.Builder verifier =
        Verifier.builder(trust)
            .chains(
                (url, force) ->
                    CertChain.parse(Files.readAllBytes(folder.resolve(row.get("chain")))))
            .clock(() -> Instant.parse(row.get("time")));
    Report report = Fixture.verify(verifier, exchange);
    Set<String> reasons =
        ROWS.keySet().stream()
            .filter(code -> List.of(ROWS.get(code).split(" ")).contains(row.get("name")))
            .collect(Collectors.toSet());
    Verdict expected = row.get("expected").equals("valid") ? Verdict.VALID : Verdict.INVALID;
    assertEquals(expected, report.verdict(), report::toString);
    assertEquals(reasons, Fixture.failures(report), report::toString);
    if (expected == Verdict.VALID) {
      try (VerifiedExchange opened = verifier.build().open(Fixture.in(exchange), Expect.anyUrl())) {
        assertEquals(
            row.get("payload_sha256"),
            HexFormat.of().formatHex(Sha256.of(opened.body().readAllBytes())));
      }
    }
    Report draft = Fixture.verify(verifier.profile(Profile.DRAFT), exchange);
    assertEquals(
        row.get("rule").contains("[browser-only]") ? Verdict.VALID : expected,
        draft.verdict(),
        draft::toString);
  }
}
