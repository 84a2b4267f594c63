package dev.sxg.core;

import static dev.sxg.core.Fixture.CERT_URL;
import static dev.sxg.core.Fixture.NOW;
import static dev.sxg.core.Fixture.PAGE;
import static dev.sxg.core.Fixture.PUBLISHER;
import static dev.sxg.core.Fixture.URL;
import static dev.sxg.core.Fixture.assertRefused;
import static dev.sxg.core.Fixture.in;
import static dev.sxg.core.Fixture.signer;
import static dev.sxg.core.Fixture.verifier;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.sxg.cert.CertChain;
import dev.sxg.report.Reason;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.channels.ClosedChannelException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TwoStepSigningTest {
  private static Signer.Builder keyless() {
    return Signer.builder(PUBLISHER.chain()).certUrl(CERT_URL).clock(() -> NOW);
  }

  private static CompletionStage<byte[]> signRemotely(byte[] message) throws IOException {
    return CompletableFuture.completedStage(PUBLISHER.key().sign(message));
  }

  private static byte[] payloadOf(byte[] exchange) throws IOException {
    return verifier().build().open(in(exchange), Expect.url(URL)).body().readAllBytes();
  }

  @Test
  void theRecipeOfTheManual() throws IOException {
    CertChain chain = PUBLISHER.chain();
    String certUrl = CERT_URL;
    InstantSource clock = () -> NOW;
    Exchange page = PAGE;
    ByteArrayOutputStream out = new ByteArrayOutputStream();

    Signer signer = Signer.builder(chain).certUrl(certUrl).clock(clock).build();
    PreparedExchange prepared = signer.prepare(page);
    CompletionStage<byte[]> answer = signRemotely(prepared.message());

    byte[] signature = answer.toCompletableFuture().join();

    prepared.complete(signature).writeExchange(out);

    assertEquals("hello", new String(payloadOf(out.toByteArray()), UTF_8));
  }

  @Test
  void aWrongSignatureIsRefusedAndARightOneStillTaken() throws IOException {
    PreparedExchange prepared = keyless().build().prepare(PAGE);
    byte[] right = PUBLISHER.key().sign(prepared.message());
    for (byte[] wrong :
        List.of(
            new byte[0],
            new byte[64],
            Arrays.copyOf(right, right.length + 1),
            PUBLISHER.key().sign(new byte[1]),
            SeveralSignaturesTest.AUDITOR.key().sign(prepared.message()))) {
      assertRefused(() -> prepared.complete(wrong), Reason.KEY_FAILED);
    }
    assertEquals(URL, prepared.complete(right).head().url());
  }

  @Test
  void aSignatureMayComeLateButNotAfterItsLifetime() throws IOException {
    AtomicReference<Instant> now = new AtomicReference<>(NOW);
    PreparedExchange prepared =
        keyless().clock(now::get).lifetime(Duration.ofMinutes(5)).build().prepare(PAGE);
    byte[] signature = PUBLISHER.key().sign(prepared.message());
    now.set(NOW.plusSeconds(60));
    assertEquals(NOW.plusSeconds(300), prepared.complete(signature).head().expires());
    now.set(NOW.plusSeconds(301));
    assertRefused(() -> prepared.complete(signature), Reason.SIGNATURE_EXPIRED);
  }

  @Test
  void aSignerWithoutAKeyCannotSignInOneStep() {
    assertRefused(() -> keyless().build().sign(PAGE), Reason.KEY_FAILED);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 262_143, 262_144, 3_000_000})
  void aStreamOfAnyLengthIsSigned(int size) throws IOException {
    byte[] payload = Feeding.randomBytes(size);
    InputStream in = in(payload);
    Signer signer = signer().build();
    String url = URL;
    ByteArrayOutputStream out = new ByteArrayOutputStream();

    try (SpooledPayload spooled = SpooledPayload.read(in)) {
      signer.sign(Exchange.of(url, "video/mp4", spooled.payload()), out);
    }

    assertArrayEquals(payload, payloadOf(out.toByteArray()));
  }

  @Test
  void noFileIsLeftAfterCloseOrAStreamThatBreaks(@TempDir Path folder) throws IOException {
    SpooledPayload spooled = SpooledPayload.read(in(new byte[300_000]), folder);
    Exchange exchange = Exchange.of(URL, "text/plain", spooled.payload());
    assertEquals(300_000, payloadOf(signer().build().sign(exchange)).length);
    spooled.close();
    assertThrows(ClosedChannelException.class, () -> signer().build().sign(exchange));

    InputStream closed = InputStream.nullInputStream();
    closed.close();
    assertThrows(
        IOException.class,
        () -> SpooledPayload.read(new SequenceInputStream(in(new byte[300_000]), closed), folder));
    assertArrayEquals(new String[0], folder.toFile().list());
  }
}
