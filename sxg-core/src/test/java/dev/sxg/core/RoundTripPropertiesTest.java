package dev.sxg.core;

import static dev.sxg.core.Fixture.URL;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.report.SxgException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

class RoundTripPropertiesTest {
  private static final Verifier VERIFIER = Fixture.verifier().build();

  @Provide
  Arbitrary<Map<String, String>> headers() {
    Arbitrary<String> names =
        Arbitraries.strings().withChars("abcxyz019-_!").ofMaxLength(30).map("x-"::concat);
    Arbitrary<String> values =
        Arbitraries.strings()
            .withCharRange(' ', '~')
            .withChars('é', '語')
            .ofMaxLength(300)
            .map(String::strip);
    return Arbitraries.maps(names, values).ofMaxSize(30);
  }

  @Property(tries = 150, seed = "1", edgeCases = EdgeCasesMode.NONE)
  void whatIsSignedVerifies(
      @ForAll @IntRange(max = 60_000) int size,
      @ForAll @IntRange(min = 1, max = 16_384) int recordSize,
      @ForAll("headers") Map<String, String> headers,
      @ForAll long seed)
      throws IOException {
    Random random = new Random(seed);
    byte[] payload = new byte[size];
    random.nextBytes(payload);
    byte[] signed =
        Fixture.signer()
            .recordSize(recordSize)
            .build()
            .sign(Exchange.of(URL, "image/png", Payload.of(payload)).withHeaders(headers));
    try (VerifiedExchange exchange = VERIFIER.open(trickle(signed, random), Expect.url(URL))) {
      ByteArrayOutputStream read = new ByteArrayOutputStream();
      copy(exchange.body(), read, random);
      assertArrayEquals(payload, read.toByteArray());
      assertTrue(exchange.headers().entrySet().containsAll(headers.entrySet()));
    }
  }

  @Property(tries = 200, seed = "2", edgeCases = EdgeCasesMode.NONE)
  void noUnprovenByteIsReleased(
      @ForAll @IntRange(min = 1, max = 20_000) int size,
      @ForAll @IntRange(min = 1, max = 3000) int recordSize,
      @ForAll boolean cut,
      @ForAll long seed)
      throws IOException {
    Random random = new Random(seed);
    byte[] payload = new byte[size];
    random.nextBytes(payload);
    byte[] signed =
        Fixture.signer()
            .recordSize(recordSize)
            .build()
            .sign(Exchange.of(URL, "image/png", Payload.of(payload)));
    int records = ExchangeHead.read(Fixture.in(signed)).encodedLength() + 8;
    int at = random.nextInt(signed.length - records);
    signed[records + at] ^= (byte) (1 + random.nextInt(255));
    byte[] damaged = cut ? Arrays.copyOf(signed, records + at) : signed;

    ByteArrayOutputStream read = new ByteArrayOutputStream();
    assertThrows(
        SxgException.class,
        () -> copy(VERIFIER.open(trickle(damaged, random), Expect.url(URL)).body(), read, random));
    assertEquals(at / (recordSize + 32) * recordSize, read.size());
    assertArrayEquals(Arrays.copyOf(payload, read.size()), read.toByteArray());
  }

  private static InputStream trickle(byte[] bytes, Random random) {
    int most = 1 << random.nextInt(18);
    return new FilterInputStream(new ByteArrayInputStream(bytes)) {
      @Override
      public int read(byte[] target, int offset, int length) throws IOException {
        return super.read(target, offset, Math.min(length, 1 + random.nextInt(most)));
      }
    };
  }

  private static void copy(InputStream in, ByteArrayOutputStream out, Random random)
      throws IOException {
    byte[] buffer = new byte[1 << random.nextInt(16)];
    for (int one = in.read(); one >= 0; one = in.read()) {
      out.write(one);
      out.write(buffer, 0, Math.max(0, in.read(buffer, 0, random.nextInt(buffer.length + 1))));
    }
  }
}
