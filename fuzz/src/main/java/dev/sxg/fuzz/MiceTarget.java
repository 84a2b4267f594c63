package dev.sxg.fuzz;

import static dev.sxg.fuzz.Target.require;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sxg.cert.internal.support.Sha256;
import dev.sxg.core.internal.mice.ArrayInput;
import dev.sxg.core.internal.mice.MiDecoder;
import dev.sxg.core.internal.mice.MiEncoder;
import dev.sxg.core.internal.mice.PayloadSource;
import dev.sxg.report.SxgException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A digest and then an mi-sha256 body. No byte may come out that the digest does not prove. */
final class MiceTarget implements Target {
  private record Decoded(String released, boolean complete) {}

  private static final String PAYLOAD = "Every record proves the next. ".repeat(600);
  private static final int[][] SIZES_AND_RECORDS = {
    {0, 16}, {1, 1}, {5, 1}, {32, 16}, {33, 16}, {100, 4096}, {16_385, 16_384}
  };

  private final List<byte[]> seeds = new ArrayList<>();

  MiceTarget() throws IOException {
    for (int[] shape : SIZES_AND_RECORDS) {
      seeds.add(encode(PAYLOAD.substring(0, shape[0]).getBytes(ISO_8859_1), shape[1]));
    }
  }

  @Override
  public List<byte[]> seeds() {
    return seeds;
  }

  @Override
  public boolean accepts(byte[] input) throws IOException {
    if (input.length < Sha256.LENGTH) {
      return false;
    }
    byte[] digest = Arrays.copyOf(input, Sha256.LENGTH);
    byte[] body = Arrays.copyOfRange(input, Sha256.LENGTH, input.length);
    Decoded decoded = decode(new ByteArrayInputStream(body), digest, 7);
    require(
        decoded.equals(decode(new ArrayInput(body), digest, 4096)),
        "arrays and streams decode alike");
    if (seeds.stream()
        .anyMatch(seed -> Arrays.equals(seed, 0, digest.length, digest, 0, digest.length))) {
      require(PAYLOAD.startsWith(decoded.released()), "only proven bytes are released");
    }
    // Mutation cannot forge a proof, so the input also serves as a payload.
    byte[] own = encode(body, 1 + (input[0] & 0xff));
    InputStream ownBody = new ByteArrayInputStream(own, Sha256.LENGTH, own.length);
    Decoded back = decode(ownBody, Arrays.copyOf(own, Sha256.LENGTH), 1 + (input[1] & 0xff));
    require(back.equals(new Decoded(new String(body, ISO_8859_1), true)), "a payload reads back");
    return decoded.complete();
  }

  private static byte[] encode(byte[] payload, int recordSize) throws IOException {
    byte[] out = new byte[Sha256.LENGTH + (int) MiEncoder.bodyLength(payload.length, recordSize)];
    byte[] digest =
        MiEncoder.encode(new PayloadSource.InMemory(payload), recordSize, out, Sha256.LENGTH);
    System.arraycopy(digest, 0, out, 0, digest.length);
    return out;
  }

  private static Decoded decode(InputStream body, byte[] digest, int step) throws IOException {
    ByteArrayOutputStream released = new ByteArrayOutputStream();
    byte[] buffer = new byte[step];
    try (MiDecoder decoder = new MiDecoder(body, digest, SxgException::new)) {
      decoder.start();
      for (int count = decoder.read(buffer); count >= 0; count = decoder.read(buffer)) {
        released.write(buffer, 0, count);
      }
      return new Decoded(released.toString(ISO_8859_1), true);
    } catch (SxgException refusal) {
      return new Decoded(released.toString(ISO_8859_1), false);
    }
  }
}
