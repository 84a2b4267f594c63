package dev.sxg.core;

import static dev.sxg.core.Fixture.CA;
import static dev.sxg.core.Fixture.NOW;
import static dev.sxg.core.Fixture.PAGE;
import static dev.sxg.core.Fixture.PUBLISHER;
import static dev.sxg.core.Fixture.URL;
import static dev.sxg.core.Fixture.assertFails;
import static dev.sxg.core.Fixture.assertRefused;
import static dev.sxg.core.Fixture.assertValid;
import static dev.sxg.core.Fixture.editSignature;
import static dev.sxg.core.Fixture.in;
import static dev.sxg.core.Fixture.page;
import static dev.sxg.core.Fixture.signer;
import static dev.sxg.core.Fixture.verifier;
import static dev.sxg.core.Fixture.verify;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.DevCa;
import dev.sxg.cert.Keys;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.Verdict;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class SeveralSignaturesTest {
  static final DevCa.Identity AUDITOR = Fixture.issue(CA, "auditor.example");

  static byte[] cosign(byte[] exchange, Signer signer) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    signer.addSignature(verifier().build().open(in(exchange), Expect.url(URL)), out);
    return out.toByteArray();
  }

  private static Verifier.Builder draft() {
    return verifier().profile(Profile.DRAFT);
  }

  /** Puts this many spoilt copies of the signature before the good one. */
  private static byte[] afterBadOnes(int count) throws IOException {
    return editSignature(
        page(), good -> (good.replace("validity/", "validity/x") + ", ").repeat(count) + good);
  }

  @Test
  void anyOneIsEnoughUnderTheDraftAndEachIsReported() throws IOException {
    byte[] exchange = afterBadOnes(1);
    Report report = verify(draft(), exchange);
    assertValid(report);
    assertEquals(
        List.of("1 FAILED", "2 PASSED"),
        report.checks().stream()
            .filter(check -> check.reason().equals(Reason.SIGNATURE_MISMATCH))
            .map(check -> check.signature().getAsInt() + " " + check.status())
            .toList());
    assertEquals(
        5, draft().build().open(in(exchange), Expect.url(URL)).body().readAllBytes().length);
    assertFails(verify(exchange), Reason.SIGNATURE_MISMATCH);
  }

  @Test
  void theNumberTriedIsBounded() throws IOException {
    Report eighth = verify(draft(), afterBadOnes(7));
    assertValid(eighth);
    assertTrue(
        eighth.checks().stream()
            .noneMatch(check -> check.reason().equals(Reason.SIGNATURE_NOT_TRIED)));
    Report ninth = verify(draft(), afterBadOnes(8));
    assertFails(ninth, Reason.SIGNATURE_MISMATCH);
    assertTrue(
        ninth.checks().stream()
            .anyMatch(
                check ->
                    check.reason().equals(Reason.SIGNATURE_NOT_TRIED)
                        && check.status() == Check.Status.SKIPPED));
  }

  @Test
  void oneThatMightBeGoodLeavesTheVerdictOpen() throws IOException {
    byte[] exchange =
        cosign(
            signer(PUBLISHER).lifetime(Duration.ofSeconds(1)).build().sign(PAGE), signer().build());
    assertEquals(
        Verdict.UNDETERMINED,
        verify(draft().chains(ChainSource.offline()).clock(() -> NOW.plusSeconds(2)), exchange)
            .verdict());
  }

  @Test
  void theFirstGoodOneIsTheAcceptedOne() throws IOException {
    byte[] exchange =
        cosign(signer().lifetime(Duration.ofSeconds(9)).build().sign(PAGE), signer().build());
    assertEquals(NOW.plusSeconds(9), draft().build().open(in(exchange), Expect.url(URL)).expires());
  }

  @Test
  void aThirdPartySignsUnderItsOwnHostAndCanBeRequired() throws IOException {
    byte[] audited = cosign(page(), signer(AUDITOR).lifetime(Duration.ofDays(4)).build());
    List<SignatureInfo> signatures = ExchangeHead.read(in(audited)).signatures();
    assertEquals(List.of("sig1", "sig2"), signatures.stream().map(SignatureInfo::label).toList());
    assertTrue(signatures.get(1).validityUrl().startsWith("https://auditor.example/"));

    Verifier.Builder strict = verifier().requireSignatureFrom("Auditor.example");
    assertValid(verify(strict, audited));
    assertFails(verify(strict, page()), Reason.SIGNATURE_THIRD_PARTY);
    assertFails(
        verify(strict.clock(() -> Fixture.after(Duration.ofDays(5))), audited),
        Reason.SIGNATURE_THIRD_PARTY);
    assertFails(
        verify(verifier().requireSignatureFrom("other.example"), audited),
        Reason.SIGNATURE_THIRD_PARTY);
    assertThrows(
        IllegalArgumentException.class, () -> verifier().requireSignatureFrom("auditor.example/x"));
  }

  @Test
  void aThirdPartysMissingChainIsUndetermined() throws IOException {
    byte[] audited =
        cosign(
            signer(PUBLISHER).build().sign(PAGE),
            signer(AUDITOR).certUrl(Fixture.CERT_URL).build());
    assertEquals(
        Verdict.UNDETERMINED,
        verify(
                verifier().chains(ChainSource.offline()).requireSignatureFrom("auditor.example"),
                audited)
            .verdict());
  }

  @Test
  void aThirdPartyAloneDoesNotProveTheOrigin() throws IOException {
    byte[] alone =
        editSignature(
            cosign(page(), signer(AUDITOR).build()),
            header -> header.substring(header.indexOf("sig2;")));
    assertFails(
        verify(draft().requireSignatureFrom("auditor.example"), alone),
        Reason.CERT_HOST,
        Reason.SIGNATURE_VALIDITY_ORIGIN);
  }

  @Test
  void thePublisherCannotPoseAsTheThirdParty() throws IOException {
    byte[] posing =
        Fixture.forge(
            URL,
            headers -> {},
            header ->
                header.replace(
                    "validity-url=\"https://example.org",
                    "validity-url=\"https://auditor.example"));
    String second = ExchangeHead.read(in(posing)).signatures().get(0).toString();
    byte[] both = editSignature(page(), first -> first + ", " + second);
    assertFails(
        verify(verifier().requireSignatureFrom("auditor.example"), both),
        Reason.SIGNATURE_THIRD_PARTY);
  }

  @Test
  void browsersRefuseAnEd25519SignatureAnywhereInTheList() throws IOException {
    byte[] both =
        cosign(page(), Signer.ed25519(Keys.of(Keys.generateEd25519())).clock(() -> NOW).build());
    assertFails(verify(both), Reason.SIGNATURE_NO_CERTIFICATE);
    assertValid(verify(draft(), both));
  }

  @Test
  void aBrokenPayloadIsNotCosigned() throws IOException {
    byte[] broken = page();
    broken[broken.length - 1] ^= 1;
    assertRefused(() -> cosign(broken, signer().build()), Reason.PAYLOAD_MISMATCH);
  }
}
