package dev.sxg.cert;

import static dev.sxg.cert.Chains.assertRefused;
import static dev.sxg.cert.Chains.chain;
import static dev.sxg.cert.Chains.stapled;
import static dev.sxg.cert.Party.ISSUER;
import static dev.sxg.cert.Party.LEAF;
import static dev.sxg.cert.Party.NOW;
import static dev.sxg.cert.Party.ROOT;
import static dev.sxg.cert.Party.ca;
import static dev.sxg.cert.Party.day;
import static dev.sxg.cert.Party.leaf;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.bouncycastle.asn1.x509.AccessDescription;
import org.bouncycastle.asn1.x509.AuthorityInformationAccess;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.cert.ocsp.CertificateID;
import org.bouncycastle.cert.ocsp.OCSPReq;
import org.bouncycastle.cert.ocsp.RevokedStatus;
import org.junit.jupiter.api.Test;

class OcspStapleTest {
  private static final InstantSource CLOCK = InstantSource.fixed(NOW);
  private static final Party LISTED =
      listing(
          "ldap://a.invalid/",
          "http://b.invalid/",
          "https://c.invalid/",
          "http://d.invalid/",
          "http://e.invalid/");

  private static Party listing(String... urls) {
    List<AccessDescription> access = new ArrayList<>();
    access.add(
        new AccessDescription(AccessDescription.id_ad_caIssuers, uri("http://issuers.invalid/")));
    access.add(
        new AccessDescription(
            AccessDescription.id_ad_ocsp,
            new GeneralName(GeneralName.rfc822Name, "http://no-uri.invalid/")));
    Stream.of(urls)
        .forEach(url -> access.add(new AccessDescription(AccessDescription.id_ad_ocsp, uri(url))));
    return leaf()
        .with(
            Extension.authorityInfoAccess,
            new AuthorityInformationAccess(access.toArray(AccessDescription[]::new)))
        .by(ISSUER);
  }

  private static GeneralName uri(String url) {
    return new GeneralName(GeneralName.uniformResourceIdentifier, url);
  }

  private static byte[] answer(Consumer<Answer> change) {
    Answer answer = new Answer(LISTED, ISSUER);
    change.accept(answer);
    return answer.encoded();
  }

  private static CertChain bare() throws SxgException {
    return CertChain.of(List.of(LISTED.certificate(), ISSUER.certificate()));
  }

  private static CertChain staple(CertChain chain, byte[] reply) throws IOException {
    return Ocsp.staple(chain, (url, request) -> reply, CLOCK);
  }

  @Test
  void asksWithASha1IdAndKeepsTheAnswer() throws IOException {
    byte[] reply = answer(a -> {});
    CertChain stapled =
        Ocsp.staple(
            bare(),
            (url, request) -> {
              CertificateID id = new OCSPReq(request).getRequestList()[0].getCertID();
              assertEquals("http://b.invalid/", url);
              assertEquals(CertificateID.HASH_SHA1.getAlgorithm(), id.getHashAlgOID());
              assertEquals(LISTED.certificate().getSerialNumber(), id.getSerialNumber());
              return reply;
            },
            CLOCK);
    assertEquals(chain(reply, LISTED, ISSUER), stapled);
  }

  @Test
  void triesThreeRespondersAndThenIsUnavailable() {
    List<String> asked = new ArrayList<>();
    OcspTransport down =
        (url, request) -> {
          asked.add(url);
          throw new IOException("no route");
        };
    assertTrue(
        assertRefused(Reason.OCSP_UNAVAILABLE, () -> Ocsp.staple(bare(), down, CLOCK))
            .contains("no route"));
    assertRefused(Reason.OCSP_UNAVAILABLE, () -> Ocsp.staple(stapled(LEAF, ISSUER), down, CLOCK));
    assertRefused(
        Reason.CHAIN_MISSING_ISSUER,
        () -> Ocsp.staple(stapled(LISTED, ca("Issuer").by(ROOT)), down, CLOCK));
    assertEquals(List.of("http://b.invalid/", "https://c.invalid/", "http://d.invalid/"), asked);
  }

  @Test
  void anInterruptEndsTheAsking() {
    IOException interrupted = new IOException("interrupted");
    OcspTransport transport =
        (url, request) -> {
          Thread.currentThread().interrupt();
          throw interrupted;
        };
    try {
      assertSame(
          interrupted,
          assertThrows(IOException.class, () -> Ocsp.staple(bare(), transport, CLOCK)));
    } finally {
      Thread.interrupted();
    }
  }

  @Test
  void packsNoBadAnswer() {
    assertRefused(Reason.OCSP_MALFORMED, () -> staple(bare(), new byte[3]));
    assertRefused(Reason.OCSP_UNSUCCESSFUL, () -> staple(bare(), new byte[] {0x30, 3, 0x0a, 1, 3}));
    assertRefused(Reason.OCSP_SIGNATURE, () -> staple(bare(), answer(a -> a.signer = ROOT)));
    assertRefused(Reason.OCSP_LIFETIME, () -> staple(bare(), answer(a -> a.nextUpdate = day(9))));
  }

  @Test
  void neverGoesBackToAnOlderAnswerUnlessTheHeldOneIsBroken() throws IOException {
    byte[] older = answer(a -> a.thisUpdate = day(-2));
    CertChain held = bare().withOcsp(answer(a -> {}));
    assertRefused(Reason.OCSP_UNAVAILABLE, () -> staple(held, older));
    assertEquals(held, staple(held, held.ocsp().orElseThrow().encoded()));
    CertChain revoked = bare().withOcsp(answer(a -> a.status = new RevokedStatus(Date.from(NOW))));
    assertRefused(Reason.OCSP_UNAVAILABLE, () -> staple(revoked, older));
    CertChain forged = bare().withOcsp(answer(a -> a.signer = ROOT));
    assertArrayEquals(older, staple(forged, older).ocsp().orElseThrow().encoded());
  }
}
