package dev.sxg.core;

import static dev.sxg.core.Fixture.CA;
import static dev.sxg.core.Fixture.NOW;
import static dev.sxg.core.Fixture.PAGE;
import static dev.sxg.core.Fixture.PUBLISHER;
import static dev.sxg.core.Fixture.URL;
import static dev.sxg.core.Fixture.after;
import static dev.sxg.core.Fixture.assertRefused;
import static dev.sxg.core.Fixture.assertValid;
import static dev.sxg.core.Fixture.in;
import static dev.sxg.core.Fixture.signer;
import static dev.sxg.core.Fixture.verify;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.Keys;
import dev.sxg.cert.SigningKey;
import dev.sxg.core.internal.format.InlineChains;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.testing.Needs;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PublicKey;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SignerTest {
  @TempDir Path folder;

  private interface Remote {
    byte[] sign(byte[] message) throws IOException;
  }

  private static SigningKey remote(Remote service) {
    return new SigningKey() {
      @Override
      public PublicKey publicKey() {
        return PUBLISHER.key().publicKey();
      }

      @Override
      public byte[] sign(byte[] message) throws IOException {
        return service.sign(message);
      }
    };
  }

  /** A key that signs until it gets a signature short enough to need padding. */
  static SigningKey shortSigning(SigningKey key) {
    return new SigningKey() {
      @Override
      public PublicKey publicKey() {
        return key.publicKey();
      }

      @Override
      public byte[] sign(byte[] message) throws IOException {
        byte[] signature;
        do {
          signature = key.sign(message);
        } while (signature.length > 69);
        return signature;
      }
    };
  }

  private static SignatureInfo signature(Signer signer, Exchange exchange) throws IOException {
    return ExchangeHead.read(in(signer.sign(exchange))).signatures().get(0);
  }

  @Test
  void signsToAnArrayAFileAndAStream() throws IOException {
    Signer signer = signer().build();
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    assertEquals(URL, signer.sign(PAGE, stream).url());
    assertEquals(URL, signer.sign(PAGE, folder.resolve("page.sxg")).url());
    for (byte[] signed :
        List.of(
            signer.sign(PAGE),
            stream.toByteArray(),
            Files.readAllBytes(folder.resolve("page.sxg")))) {
      assertValid(verify(signed));
    }
  }

  @Test
  void aShortSignatureIsPaddedToTheLengthThatWasReserved() throws IOException {
    Signer signer =
        Signer.builder(shortSigning(PUBLISHER.key()), PUBLISHER.chain())
            .certUrl(Fixture.CERT_URL)
            .clock(() -> NOW)
            .build();
    byte[] signed = signer.sign(PAGE);
    assertEquals(Fixture.page().length, signed.length);
    assertValid(verify(signed));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Set-Cookie | a=b | headers.stateful", "CONNECTION | close | headers.hop-by-hop",
            "Cache-Control | max-age=1, No-Store | cache.not-storable",
        "Cache-Control | no-cache=\"Content-Type\" | headers.uncached",
            "Bad Name | x | headers.name", "Signature | x | headers.name",
        "\u212Aey | x | headers.name", "Content-Encoding | gzip | payload.other-encoding",
            "Digest | sha-256=x | payload.other-digest"
      })
  void refusesABadHeaderBeforeWritingAnything(String name, String value, String code)
      throws IOException {
    Signer signer = signer().build();
    Exchange exchange = PAGE.withHeader(name, value);
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    assertEquals(
        code,
        assertThrows(SxgException.class, () -> signer.sign(exchange, stream)).reason().code());
    assertEquals(
        code,
        assertThrows(SxgException.class, () -> signer.sign(exchange, folder.resolve("a")))
            .reason()
            .code());
    assertEquals(0, stream.size());
    assertEquals(0, folder.toFile().list().length);
  }

  @Test
  void refusesWhatDoesNotFitTheFormat() throws IOException {
    Signer signer = signer().build();
    assertRefused(() -> signer.sign(PAGE.withHeader("x", "a\r\nb: c")), Reason.HEADERS_VALUE);
    assertRefused(
        () -> signer.sign(PAGE.withHeader("x", "a".repeat(524_288))),
        Reason.EXCHANGE_HEADERS_TOO_LONG);
    assertRefused(
        () -> signer().certUrl(URL + "a".repeat(16_384)).build().sign(PAGE),
        Reason.EXCHANGE_SIGNATURE_TOO_LONG);
    for (String url :
        List.of(
            "http://example.org/",
            "/page",
            URL + "#",
            "https://me:secret@example.org/",
            URL + "a".repeat(65_535))) {
      assertRefused(
          () -> signer.sign(Exchange.of(url, "text/plain", Payload.of(""))), Reason.URL_INVALID);
    }
    assertValid(
        verify(
            signer.sign(
                Exchange.of(
                    URL + "a".repeat(65_535 - URL.length()), "text/plain", Payload.of("")))));
  }

  @Test
  void refusesUnfitSettings() {
    assertRefused(
        () -> signer().lifetime(Duration.ofSeconds(604_801)).recordSize(0).build(),
        Reason.SIGNATURE_LIFETIME,
        Reason.PAYLOAD_RECORD_SIZE);
    assertRefused(() -> signer().build().withLifetime(Duration.ZERO), Reason.SIGNATURE_LIFETIME);
    assertRefused(() -> signer().certUrl("http://cdn.example/").build(), Reason.SIGNATURE_CERT_URL);
    assertRefused(() -> signer().certUrl("data:,é").build(), Reason.SIGNATURE_CERT_URL);
    assertRefused(() -> signer().validityUrl("/v").build(), Reason.SIGNATURE_VALIDITY_URL);
    assertRefused(
        () -> signer().validityUrl("https://other.example/").build().sign(PAGE),
        Reason.SIGNATURE_VALIDITY_ORIGIN);
    assertThrows(
        IllegalStateException.class, () -> signer().validityUrl(URL).validityUrlPrefix(URL));
    Signer.Builder bare = Signer.ed25519(Keys.of(Keys.generateEd25519()));
    assertThrows(IllegalStateException.class, () -> bare.profile(Profile.BROWSER));
    assertThrows(IllegalArgumentException.class, () -> signer().backdate(Duration.ofDays(2)));
  }

  @Test
  void judgesTheChainInADataUrlThatItIsGiven() throws IOException {
    String other = InlineChains.url(SeveralSignaturesTest.AUDITOR.chain());
    String revoked = InlineChains.url(CA.revoke(PUBLISHER.chain()));
    assertRefused(() -> signer().certUrl("data:").build(), Reason.CHAIN_MALFORMED);
    assertRefused(() -> signer().certUrl("data:,x").build(), Reason.CHAIN_CONTENT_TYPE);
    assertRefused(() -> signer().certUrl(other).build(), Reason.SIGNATURE_CERT_SHA256);
    assertRefused(() -> signer().certUrl(revoked).build(), Reason.OCSP_REVOKED);
    assertValid(verify(signer().certUrl(InlineChains.url(PUBLISHER.chain())).build().sign(PAGE)));

    ExchangeHead head = ExchangeHead.read(in(Fixture.page()));
    assertRefused(() -> head.withCertUrl("data:,x"), Reason.CHAIN_CONTENT_TYPE);
    assertRefused(() -> head.withCertUrl(other), Reason.SIGNATURE_CERT_SHA256);
  }

  @Test
  void refusesUnfitKeysAndCertificates() throws IOException {
    CertChain chain = PUBLISHER.chain();
    assertRefused(
        () -> Signer.builder(Keys.of(Keys.generateP256()), chain).clock(() -> NOW).build(),
        Reason.KEY_MISMATCH);
    assertRefused(
        () -> Signer.builder(Keys.of(Keys.generateEd25519()), chain).clock(() -> NOW).build(),
        Reason.KEY_TYPE);
    assertRefused(() -> Signer.ed25519(PUBLISHER.key()).build(), Reason.KEY_TYPE);
    assertRefused(
        () -> signer().clock(() -> after(Duration.ofDays(91))).build(), Reason.CERT_EXPIRED);
    assertRefused(
        () ->
            signer()
                .build()
                .sign(Exchange.of("https://other.example/", "text/plain", Payload.of(""))),
        Reason.CERT_HOST);
    CertChain revoked = CA.revoke(chain);
    assertRefused(
        () -> Signer.builder(PUBLISHER.key(), revoked).clock(() -> NOW).build(),
        Reason.OCSP_REVOKED);
  }

  @Test
  void refusesACertificateWithoutTheExtension() throws IOException {
    CertChain plain = CertChain.read(Needs.testdata("cases/cert-no-extension.cbor"));
    Signer.Builder builder =
        Signer.builder(PUBLISHER.key(), plain).clock(() -> Instant.parse("2026-03-10T12:00:00Z"));
    assertRefused(builder::build, Reason.CERT_NO_EXTENSION, Reason.KEY_MISMATCH);
  }

  @Test
  void aLongLivedSignerNoticesItsInlineChainLapse() throws IOException {
    AtomicReference<Instant> now = new AtomicReference<>(NOW);
    Signer signer = signer(PUBLISHER).clock(now::get).build();
    now.set(after(Duration.ofDays(8)));
    assertRefused(() -> signer.sign(PAGE), Reason.OCSP_EXPIRED);
    now.set(after(Duration.ofDays(91)));
    assertTrue(
        assertThrows(SxgException.class, () -> signer.sign(PAGE))
            .report()
            .failed(Reason.CERT_EXPIRED));
  }

  @Test
  void aRemoteKeyThatFailsOrLiesLeavesTheOldFile() throws IOException {
    Path file = Files.writeString(folder.resolve("page.sxg"), "old");
    Remote down =
        message -> {
          throw new IOException("down");
        };
    for (Remote service : List.of(down, message -> new byte[64])) {
      assertRefused(
          () ->
              Signer.builder(remote(service), PUBLISHER.chain())
                  .clock(() -> NOW)
                  .build()
                  .sign(PAGE, file),
          Reason.KEY_FAILED);
    }
    assertEquals("old", Files.readString(file));
    assertEquals(1, folder.toFile().list().length);
  }

  @Test
  void backdatingNeverPassesSevenDaysNorEatsAShortLifetime() throws IOException {
    Signer signer = signer().build();
    SignatureInfo longest = signature(signer, PAGE);
    assertEquals(after(Duration.ofHours(-1)), longest.date());
    assertEquals(longest.date().plus(Duration.ofDays(7)), longest.expires());
    assertEquals(
        NOW.plusSeconds(1), signature(signer.withLifetime(Duration.ofSeconds(1)), PAGE).expires());
    assertEquals(NOW, signature(signer().backdate(Duration.ZERO).build(), PAGE).date());
    assertEquals(
        NOW.plusSeconds(5), signature(signer.withNotAfter(NOW.plusSeconds(5)), PAGE).expires());
    assertRefused(
        () -> signer.withNotAfter(NOW.minusSeconds(1)).sign(PAGE), Reason.SIGNATURE_EXPIRED);
  }

  @Test
  void signsTheUrlAndHeadersAsABrowserSeesThem() throws IOException {
    Exchange exchange =
        Exchange.of("HTTPS://Example.org:443/a b/../é%2F?q=é", "text/plain", Payload.of(""));
    ExchangeHead head =
        ExchangeHead.read(
            in(signer().build().sign(exchange.withHeader("X-A", " 1\t").withHeader("x-a", "2"))));
    assertEquals("https://example.org/%C3%A9%2F?q=%C3%A9", head.url());
    assertEquals("1, 2", head.headers().get("x-a"));
  }

  @Test
  void eachVersionHasItsOwnValidityUrl() throws IOException {
    Signer signer = signer().validityUrlPrefix("https://example.org/v/").build();
    ExchangeHead head = ExchangeHead.read(in(signer.sign(PAGE)));
    assertEquals("https://example.org/v/" + head.version(), signature(signer, PAGE).validityUrl());
    for (Exchange other :
        List.of(
            Exchange.of(URL, "text/plain", Payload.of("other")),
            Exchange.of(URL + "2", "text/plain", Payload.of("hello")))) {
      assertNotEquals(head.version(), ExchangeHead.read(in(signer.sign(other))).version());
    }
  }

  @Test
  void theDraftProfileSignsWhatOnlyBrowsersRefuse() throws IOException {
    Exchange exchange = PAGE.withStatus(404).withHeader("content-encoding", "gzip");
    assertRefused(
        () -> signer().build().sign(exchange),
        Reason.STATUS_NOT_200,
        Reason.PAYLOAD_OTHER_ENCODING);
    byte[] signed = signer().profile(Profile.DRAFT).build().sign(exchange);
    try (VerifiedExchange opened =
        Fixture.verifier().profile(Profile.DRAFT).build().open(in(signed), Expect.url(URL))) {
      assertEquals(404, opened.status());
      assertEquals("gzip", opened.headers().get("content-encoding"));
    }
  }
}
