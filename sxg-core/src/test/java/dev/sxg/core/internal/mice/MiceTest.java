package dev.sxg.core.internal.mice;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.Base64;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MiceTest {
  private static final byte[] WATERMELON =
      "When I grow up, I want to be a watermelon".getBytes(US_ASCII);

  @TempDir Path folder;

  private record Encoded(byte[] body, byte[] digest) {
    static Encoded of(PayloadSource source, int recordSize) throws IOException {
      byte[] body = new byte[(int) MiEncoder.bodyLength(source.size(), recordSize)];
      return new Encoded(body, MiEncoder.encode(source, recordSize, body, 0));
    }

    MiDecoder decoder(InputStream in) throws IOException {
      MiDecoder decoder = new MiDecoder(in, digest, SxgException::new);
      decoder.start();
      return decoder;
    }
  }

  @ParameterizedTest
  @CsvSource({
    "41, 41, dcRDgR2GM35DluAV13PzgnG6+pvQwPywfFvAu1UeFrs=, 49",
    "41, 16, IVa9shfs0nyKEhHqtB3WVNANJ2Njm5KjQLjRtnbkYJ4=, 113",
    "0, 16, bjQLnP+zepicpUTmu3gKLHiQHT+zNzh2hRGjBhevoB0=, 0"
  })
  void matchesThePublishedVectors(int size, int recordSize, String digest, int length)
      throws IOException {
    Encoded encoded =
        Encoded.of(new PayloadSource.InMemory(Arrays.copyOf(WATERMELON, size)), recordSize);
    assertEquals(digest, Base64.getEncoder().encodeToString(encoded.digest()));
    assertEquals(length, encoded.body().length);
  }

  /** The sizes lie on and around the edges of records and of blocks of 31 and 63 records. */
  @ParameterizedTest
  @CsvSource({
    "0, 16",
    "1, 1",
    "16384, 16384",
    "16385, 16384",
    "507904, 16384",
    "507905, 16384",
    "1032192, 16384",
    "1032193, 16384",
    "70000, 1",
    "9000000, 4096"
  })
  @Tag("slow")
  void everyWayOfEncodingAgrees(int size, int recordSize) throws IOException {
    byte[] payload = new byte[size];
    new Random(size).nextBytes(payload);
    Path file = Files.write(folder.resolve("payload"), payload);
    Encoded expected = Encoded.of(new PayloadSource.InMemory(payload), recordSize);
    assertArrayEquals(
        payload, expected.decoder(new ByteArrayInputStream(expected.body())).readAllBytes());

    try (PayloadSource source = new PayloadSource.InFile(file);
        FileChannel out = FileChannel.open(folder.resolve("body"), CREATE_NEW, WRITE)) {
      assertArrayEquals(expected.body(), Encoded.of(source, recordSize).body());
      assertArrayEquals(expected.digest(), MiEncoder.encode(source, recordSize, out, 0));
    }
    assertArrayEquals(expected.body(), Files.readAllBytes(folder.resolve("body")));

    StreamedBody streamed = new StreamedBody(() -> new PayloadSource.InFile(file), recordSize);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    streamed.writeTo(out);
    assertArrayEquals(expected.body(), out.toByteArray());
    assertArrayEquals(expected.digest(), streamed.digest());
    assertEquals(expected.body().length, streamed.length());

    out.reset();
    expected.decoder(new ByteArrayInputStream(expected.body())).copyEncodedTo(out);
    assertArrayEquals(expected.body(), out.toByteArray());
  }

  @Test
  void aChangeBetweenPassesIsRefusedEvenIfSizeAndTimeAreKept() throws IOException {
    byte[] payload = new byte[3_000_000];
    Path file = Files.write(folder.resolve("payload"), payload);
    FileTime time = Files.getLastModifiedTime(file);
    StreamedBody body = new StreamedBody(() -> new PayloadSource.InFile(file), 16_384);
    payload[2_000_000] = 1;
    Files.setLastModifiedTime(Files.write(file, payload), time);
    assertEquals(
        Reason.PAYLOAD_CHANGED,
        assertThrows(SxgException.class, () -> body.writeTo(OutputStream.nullOutputStream()))
            .reason());
  }

  @ParameterizedTest
  @CsvSource({"9", "10", "11"})
  void aFileThatChangesWhileOpenIsRefused(int newSize) throws IOException {
    Path file =
        Files.setLastModifiedTime(
            Files.write(folder.resolve("payload"), new byte[10]), FileTime.fromMillis(0));
    try (PayloadSource source = new PayloadSource.InFile(file);
        FileChannel out = FileChannel.open(folder.resolve("body"), CREATE_NEW, WRITE)) {
      Files.setLastModifiedTime(
          Files.write(file, new byte[newSize]), FileTime.fromMillis(newSize == 10 ? 1000 : 0));
      assertEquals(
          Reason.PAYLOAD_CHANGED,
          assertThrows(SxgException.class, () -> Encoded.of(source, 4)).reason());
      assertEquals(
          Reason.PAYLOAD_CHANGED,
          assertThrows(SxgException.class, () -> MiEncoder.encode(source, 4, out, 0)).reason());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0, payload.mismatch",
    "7, payload.truncated",
    "8, payload.truncated",
    "9, payload.mismatch",
    "24, payload.mismatch",
    "25, payload.truncated",
    "55, payload.truncated",
    "56, payload.truncated",
    "112, payload.mismatch",
    "114, payload.mismatch"
  })
  void aBodyOfAnotherLengthIsRefused(int length, String code) throws IOException {
    Encoded encoded = Encoded.of(new PayloadSource.InMemory(WATERMELON), 16);
    InputStream in = new ByteArrayInputStream(Arrays.copyOf(encoded.body(), length));
    assertEquals(
        code, assertThrows(SxgException.class, () -> encoded.decoder(in).drain()).reason().code());
  }

  @Test
  void aRecordIsReleasedWithoutWaitingForTheNext() throws IOException {
    Encoded encoded = Encoded.of(new PayloadSource.InMemory(WATERMELON), 16);
    InputStream stalled =
        new InputStream() {
          @Override
          public int read() throws IOException {
            throw new IOException("stalled");
          }
        };
    MiDecoder decoder =
        encoded.decoder(
            new SequenceInputStream(new ByteArrayInputStream(encoded.body(), 0, 56), stalled));
    assertEquals('W', decoder.read());
    assertEquals(15, decoder.available());
    assertEquals(15, decoder.read(new byte[100]));
    assertEquals(0, decoder.read(new byte[0]));
    assertEquals("stalled", assertThrows(IOException.class, decoder::read).getMessage());
    assertThrows(
        IllegalStateException.class, () -> decoder.copyEncodedTo(OutputStream.nullOutputStream()));
  }

  @Test
  void aRefusalNamesItsRecordAndIsRepeated() throws IOException {
    Encoded encoded = Encoded.of(new PayloadSource.InMemory(WATERMELON), 16);
    encoded.body()[60] ^= 1;
    MiDecoder decoder = encoded.decoder(new ByteArrayInputStream(encoded.body()));
    SxgException first = assertThrows(SxgException.class, decoder::readAllBytes);
    assertEquals("{record=2, offset=16}", first.report().failures().get(0).values().toString());
    assertSame(first, assertThrows(SxgException.class, decoder::read));
  }
}
