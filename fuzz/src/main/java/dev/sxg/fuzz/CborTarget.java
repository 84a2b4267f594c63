package dev.sxg.fuzz;

import static dev.sxg.fuzz.Target.require;

import dev.sxg.cert.internal.cbor.CborReader;
import dev.sxg.core.ValidityData;
import dev.sxg.core.internal.format.SignedHeaders;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** Canonical CBOR, walked item by item and read as a map of headers. */
final class CborTarget implements Target {
  @Override
  public List<byte[]> seeds() {
    return List.of(
        new SignedHeaders("200", Map.of("content-type", "text/html", "a", "b".repeat(300)))
            .encode(),
        ValidityData.withdrawn().withUpdate(1L << 40).encoded(),
        HexFormat.of().parseHex("8600181819010041ff62c3a9a2616180616281a0"));
  }

  @Override
  public boolean accepts(byte[] input) throws SxgException {
    CborReader reader = CborReader.of(input, "the input", Reason.CBOR_MALFORMED);
    walk(reader);
    require(reader.position() == input.length, "an item fills its input");
    try {
      SignedHeaders.parse(input).checkForm(new ArrayList<>());
    } catch (SxgException notHeaders) {
      // It is good CBOR all the same.
    }
    return true;
  }

  private static void walk(CborReader reader) throws SxgException {
    switch (reader.peek()) {
      case UNSIGNED -> require(reader.readUnsigned() >= 0, "an unsigned integer has no sign");
      case BYTES -> reader.readBytes();
      case TEXT -> reader.readText();
      case ARRAY -> walk(reader, reader.readArray());
      case MAP -> walk(reader, 2L * reader.readMap());
      default -> reader.skip();
    }
  }

  private static void walk(CborReader reader, long items) throws SxgException {
    for (long left = items; left > 0; left--) {
      walk(reader);
    }
  }
}
