package dev.sxg.cert;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.SerializedString;
import com.fasterxml.jackson.dataformat.cbor.CBORFactory;
import com.fasterxml.jackson.dataformat.cbor.CBORGenerator;
import dev.sxg.cert.internal.cbor.CborReader;
import dev.sxg.cert.internal.cbor.CborType;
import dev.sxg.cert.internal.ct.Sct;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The wire form of a chain (section 3.3). An entry maps each of the draft's keys to its bytes, and
 * any other key to its value as CBOR.
 */
final class ChainCodec {
  static final String CERT = "cert";
  static final String OCSP = "ocsp";
  static final String SCT = "sct";
  static final int MAX_CERTIFICATES = 64;
  static final int MAX_KEYS = 256;

  private static final String LABEL = "\uD83D\uDCDC\u26D3"; // scroll, chains
  private static final Set<String> KNOWN_KEYS = Set.of(CERT, OCSP, SCT);
  private static final String CURE = "make the chain again from its certificates";

  private ChainCodec() {}

  static List<Map<String, byte[]>> decode(byte[] cbor) throws SxgException {
    if (!CborType.ARRAY.starts(cbor)) {
      throw new SxgException(
          Reason.CHAIN_MALFORMED,
          cbor.length == 0 ? "the chain is an empty file" : "the chain is not a CBOR array",
          "a chain is application/cert-chain+cbor, not PEM or DER; " + CURE);
    }
    CborReader reader = CborReader.of(cbor, "the chain", Reason.CHAIN_MALFORMED);
    int items = reader.readArray();
    if (items == 0 || !reader.readText().equals(LABEL)) {
      throw new SxgException(
          Reason.CHAIN_MALFORMED, "the chain does not start with U+1F4DC U+26D3", CURE);
    }
    checkCount(items - 1);
    List<Map<String, byte[]>> entries = new ArrayList<>();
    for (int number = 1; number < items; number++) {
      entries.add(decodeEntry(reader, cbor, number));
    }
    return entries;
  }

  static void checkCount(int certificates) throws SxgException {
    if (certificates == 0) {
      throw new SxgException(Reason.CHAIN_EMPTY, "the chain holds no certificate", CURE);
    }
    checkLimit(certificates, MAX_CERTIFICATES, "certificates");
  }

  static void checkLimit(int found, int limit, String unit) throws SxgException {
    if (found > limit) {
      throw new SxgException(
          Check.failed(
                  Reason.CHAIN_TOO_LARGE,
                  "the chain has " + found + " " + unit + ", over the limit of " + limit,
                  "leave in only the certificate and its issuers")
              .with("found", found)
              .with("limit", limit));
    }
  }

  private static Map<String, byte[]> decodeEntry(CborReader reader, byte[] cbor, int number)
      throws SxgException {
    int keys = reader.readMap();
    checkLimit(keys, MAX_KEYS, "keys in one entry");
    Map<String, byte[]> entry = new HashMap<>();
    for (int i = 0; i < keys; i++) {
      String key = reader.readText();
      if (KNOWN_KEYS.contains(key)) {
        entry.put(key, reader.readBytes());
      } else {
        int start = reader.position();
        reader.skip();
        entry.put(key, Arrays.copyOfRange(cbor, start, reader.position()));
      }
    }
    if (!entry.containsKey(CERT)) {
      throw new SxgException(
          Reason.CHAIN_MALFORMED, "entry " + number + " of the chain has no cert", CURE);
    }
    if (number > 1 && entry.containsKey(OCSP)) {
      throw new SxgException(
          Reason.CHAIN_MISPLACED_OCSP,
          "entry " + number + " of the chain has an OCSP answer, which only the first may",
          CURE);
    }
    byte[] scts = entry.get(SCT);
    if (scts != null) {
      Sct.parseList(scts);
    }
    return entry;
  }

  static byte[] encode(List<Map<String, byte[]>> entries) {
    return Writer.write(entries);
  }

  /** A class of its own, so that reading a chain loads nothing of Jackson. */
  private static final class Writer extends ByteArrayOutputStream {
    private static final Comparator<String> CANONICAL =
        Comparator.comparing(
            key -> key.getBytes(UTF_8),
            Comparator.<byte[]>comparingInt(bytes -> bytes.length)
                .thenComparing(Arrays::compareUnsigned));

    static byte[] write(List<Map<String, byte[]>> entries) {
      Writer out = new Writer();
      try (CBORGenerator cbor = new CBORFactory().createGenerator(out)) {
        cbor.writeStartArray(entries, entries.size() + 1);
        cbor.writeString(LABEL);
        for (Map<String, byte[]> entry : entries) {
          cbor.writeStartObject(entry.size());
          for (var member :
              entry.entrySet().stream().sorted(Map.Entry.comparingByKey(CANONICAL)).toList()) {
            // A plain String would be written in chunks if it were long.
            cbor.writeFieldName(new SerializedString(member.getKey()));
            if (KNOWN_KEYS.contains(member.getKey())) {
              cbor.writeBinary(member.getValue());
            } else {
              out.writeEncodedValue(cbor, member.getValue());
            }
          }
          cbor.writeEndObject();
        }
        cbor.writeEndArray();
      } catch (IOException e) {
        throw new UncheckedIOException("memory can always be written", e);
      }
      return out.toByteArray();
    }

    /** The generator counts values but takes none ready-made: give it a null, and overwrite it. */
    private void writeEncodedValue(CBORGenerator cbor, byte[] value) throws IOException {
      cbor.writeNull();
      cbor.flush();
      count--;
      writeBytes(value);
    }
  }
}
