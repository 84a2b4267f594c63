package dev.sxg.core.internal.mice;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.report.Check;
import dev.sxg.report.SxgException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A stream that refills the buffer many times gets the same verdict as an array. */
class LongBodyTest {
  private static final int RECORD = 16_384;
  private static final int STRIDE = RECORD + Proofs.LENGTH;

  private static final int SIZE = 380 * RECORD + 5;

  private byte[] body = new byte[0];
  private byte[] digest = new byte[0];

  private void encode(int size, int recordSize) throws IOException {
    byte[] payload = new byte[size];
    new Random(size).nextBytes(payload);
    body = new byte[(int) MiEncoder.bodyLength(size, recordSize)];
    digest = MiEncoder.encode(new PayloadSource.InMemory(payload), recordSize, body, 0);
  }

  private String outcome(InputStream in) throws IOException {
    MiDecoder decoder = new MiDecoder(in, digest, SxgException::new);
    try {
      decoder.start();
      decoder.drain();
      return "complete: " + decoder.isComplete();
    } catch (SxgException e) {
      Check fault = e.report().failures().get(0);
      return fault.reason() + " " + fault.values().get("record");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {256 * RECORD, 256 * RECORD + 1, 271 * RECORD, 271 * RECORD + 1, SIZE})
  void aSoundBodyPassesWhereverItEnds(int size) throws IOException {
    encode(size, RECORD);
    assertEquals("complete: true", outcome(new ByteArrayInputStream(body)));
  }

  @Test
  void smallRecordsPassToo() throws IOException {
    encode(SIZE, 100);
    assertEquals("complete: true", outcome(new ByteArrayInputStream(body)));
  }

  @ParameterizedTest
  @ValueSource(ints = {256, 257, 265, 271, 272, 347, 376, 377, 380})
  void theFirstChangedRecordIsNamed(int record) throws IOException {
    encode(SIZE, RECORD);
    for (int at : new int[] {0, STRIDE - 1}) {
      byte[] changed = body.clone();
      changed[RecordBlocks.PREFIX + (record - 1) * STRIDE + at] ^= 1;
      assertEquals("payload.mismatch " + record, outcome(new ByteArrayInputStream(changed)));
      changed[changed.length - RECORD / 2] ^= 1;
      assertEquals("payload.mismatch " + record, outcome(new ByteArrayInputStream(changed)));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {-Proofs.LENGTH, -1, 0, 1})
  void aBodyCutAtTheEdgeOfARecordIsRefused(int past) throws IOException {
    encode(SIZE, RECORD);
    byte[] cut = Arrays.copyOf(body, RecordBlocks.PREFIX + 361 * STRIDE + past);
    String outcome = outcome(new ByteArrayInputStream(cut));
    assertTrue(outcome.startsWith("payload."), outcome);
    assertEquals(outcome(new ArrayInput(cut)), outcome);
  }
}
