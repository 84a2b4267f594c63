package dev.sxg.cert.internal.crypto;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DerTest {
  @Test
  void readsIdentifiersAndPiecedStrings() {
    assertEquals(P256.OID, der("06082a8648ce3d030107").oid());
    assertEquals("2.999.3", der("0603883703").oid());
    assertArrayEquals(new byte[] {1, 2, 3}, der("2480040101040202030000").octets());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "30",
        "3001",
        "300000",
        "30030402aa",
        "3080",
        "30800001",
        "04800000",
        "0484ffffffff",
        "04850000000000",
        "1f0100"
      })
  void refusesWhatIsMalformed(String hex) {
    assertThrows(IllegalArgumentException.class, () -> der(hex));
  }

  @Test
  void boundsDepthAndTheNumberOfParts() {
    assertEquals(Der.SEQUENCE, der("3080".repeat(32) + "0000".repeat(32)).tag());
    assertThrows(IllegalArgumentException.class, () -> der("3080".repeat(33) + "0000".repeat(33)));
    assertEquals(20_000, nulls(20_000).children().size());
    assertThrows(IllegalArgumentException.class, nulls(20_001)::children);
    assertEquals(Der.SEQUENCE, nulls(399_999).tag());
    assertThrows(IllegalArgumentException.class, () -> nulls(400_000));
  }

  private static Der nulls(int count) {
    return der("3080" + "0500".repeat(count) + "0000");
  }

  private static Der der(String hex) {
    return Der.of(HexFormat.of().parseHex(hex));
  }
}
