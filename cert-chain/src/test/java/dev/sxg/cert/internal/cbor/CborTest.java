package dev.sxg.cert.internal.cbor;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.cbor.databind.CBORMapper;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.testing.Needs;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CborTest {
  private static final CBORMapper JACKSON = new CBORMapper();

  private static CborReader reader(String hex) throws SxgException {
    return CborReader.of(HexFormat.of().parseHex(hex), "the item", Reason.CHAIN_MALFORMED);
  }

  @Test
  void takesAppendixAExceptIndefiniteLengths() throws IOException {
    int refused = 0;
    for (JsonNode row :
        new ObjectMapper().readTree(Needs.shared("vectors/cbor/appendix_a.json").toFile())) {
      String hex = row.get("hex").asText();
      // The rows that do not round-trip are the indefinite lengths, and wide floats.
      if (row.get("roundtrip").asBoolean() || hex.startsWith("f")) {
        CborReader reader = reader(hex);
        reader.skip();
        assertEquals(hex.length() / 2, reader.position(), hex);
      } else {
        assertEquals(
            Reason.CBOR_NOT_CANONICAL,
            assertThrows(SxgException.class, () -> reader(hex), hex).reason());
        refused++;
      }
    }
    assertEquals(11, refused);
  }

  @Test
  void keysSortAsInTheDraftsExample() throws SxgException {
    List<String> keys = List.of("0a", "1864", "20", "617a", "626161", "811864", "8120", "f4");
    assertEquals(8, reader("a8" + String.join("00", keys) + "00").readMap());
    for (int i = 1; i < keys.size(); i++) {
      List<String> swapped = new ArrayList<>(keys);
      Collections.swap(swapped, i - 1, i);
      String hex = "a8" + String.join("00", swapped) + "00";
      assertEquals(
          Reason.CBOR_NOT_CANONICAL, assertThrows(SxgException.class, () -> reader(hex)).reason());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1817, cbor.not-canonical",
    "1900ff, cbor.not-canonical",
    "1a0000ffff, cbor.not-canonical",
    "1b00000000ffffffff, cbor.not-canonical",
    "580100, cbor.not-canonical",
    "f817, cbor.not-canonical",
    "d80100, cbor.not-canonical",
    "a201000100, cbor.not-canonical",
    "5fff, cbor.not-canonical",
    "7fff, cbor.not-canonical",
    "9fff, cbor.not-canonical",
    "bfff, cbor.not-canonical",
    "'', cbor.malformed",
    "0000, cbor.malformed",
    "1c, cbor.malformed",
    "1c00000000000000000000000000000000, cbor.malformed",
    "1f, cbor.malformed",
    "df, cbor.malformed",
    "ff, cbor.malformed",
    "19ff, cbor.malformed",
    "4200, cbor.malformed",
    "61ff, cbor.malformed",
    "c1, cbor.malformed",
    "5a7fffffff, cbor.malformed",
    "9bffffffffffffffff, cbor.malformed",
    "bb0000000100000000, cbor.malformed"
  })
  void refuses(String hex, String code) {
    assertEquals(code, assertThrows(SxgException.class, () -> reader(hex)).reason().code());
  }

  @ParameterizedTest
  @CsvSource({"81", "a100", "c1"})
  void boundsDepth(String level) throws SxgException {
    assertEquals(0, reader(level.repeat(CborReader.MAX_DEPTH) + "00").position());
    String deeper = level.repeat(CborReader.MAX_DEPTH + 1) + "00";
    assertEquals(
        Reason.CBOR_TOO_COMPLEX, assertThrows(SxgException.class, () -> reader(deeper)).reason());
  }

  @Test
  void anotherTypeGivesTheCallersReason() throws SxgException {
    assertEquals(Long.MAX_VALUE, reader("1b7fffffffffffffff").readUnsigned());
    assertEquals(0, reader("00").readUnsigned());
    assertEquals(
        Reason.CHAIN_MALFORMED,
        assertThrows(SxgException.class, reader("1b8000000000000000")::readUnsigned).reason());
    assertEquals(
        Reason.CHAIN_MALFORMED,
        assertThrows(SxgException.class, reader("6161")::readBytes).reason());
  }

  @ParameterizedTest
  @CsvSource({
    "00, true",
    "3b7fffffffffffffff, true",
    "f4, true",
    "f7, true",
    "a2400060f6, true",
    "81c100, false",
    "f3, false",
    "f820, false",
    "f90014, false",
    "1b8000000000000000, false",
    "a18000, false",
    "ff, false"
  })
  void tellsWhatChromiumReads(String hex, boolean plain) {
    assertEquals(plain, CborReader.isPlain(HexFormat.of().parseHex(hex)));
  }

  @Provide
  Arbitrary<Map<String, Integer>> valueLengths() {
    return Arbitraries.maps(
            Arbitraries.strings().alpha().ofMinLength(1).ofMaxLength(30),
            Arbitraries.of(0, 1, 23, 24, 255, 256, 65_535, 65_536))
        .ofMaxSize(30);
  }

  @Property(tries = 100, seed = "34")
  void aMapHasOneEncodingAndJacksonReadsItAlike(
      @ForAll("valueLengths") Map<String, Integer> lengths, @ForAll Random random)
      throws IOException {
    List<Map.Entry<byte[], byte[]>> pairs = new ArrayList<>();
    lengths.forEach(
        (name, length) -> pairs.add(Map.entry(name.getBytes(US_ASCII), new byte[length])));
    byte[] encoded = CborWriter.byteStringMap(pairs);
    Collections.shuffle(pairs, random);
    assertArrayEquals(encoded, CborWriter.byteStringMap(pairs));

    Map<String, Integer> ours = new HashMap<>();
    CborReader reader = CborReader.of(encoded, "the map", Reason.HEADERS_MALFORMED);
    for (int left = reader.readMap(); left > 0; left--) {
      ours.put(new String(reader.readBytes(), US_ASCII), reader.readBytes().length);
    }
    Map<String, Integer> theirs = new HashMap<>();
    for (Map.Entry<String, JsonNode> field : JACKSON.readTree(encoded).properties()) {
      theirs.put(field.getKey(), field.getValue().binaryValue().length);
    }
    assertEquals(lengths, ours);
    assertEquals(lengths, theirs);
  }

  @Test
  void noOtherBytesThatWeAcceptMeanTheSame() throws IOException {
    byte[] original = HexFormat.of().parseHex("840182181819010062616143010203");
    JsonNode meaning = JACKSON.readTree(original);
    int accepted = 0;
    for (int at = 0; at < original.length; at++) {
      for (int change = 1; change < 256; change++) {
        byte[] changed = original.clone();
        changed[at] ^= (byte) change;
        // Jackson reads an unassigned simple value as the integer of its number.
        if (CborType.of(changed[at]) == CborType.SIMPLE) {
          continue;
        }
        try {
          CborReader.of(changed, "the item", Reason.CHAIN_MALFORMED);
          accepted++;
          assertFalse(meaning.equals(JACKSON.readTree(changed)), HexFormat.of().formatHex(changed));
        } catch (IOException refusedByEither) {
          continue;
        }
      }
    }
    assertTrue(accepted > 1000);
  }
}
