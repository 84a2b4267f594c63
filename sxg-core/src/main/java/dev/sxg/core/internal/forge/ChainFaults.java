package dev.sxg.core.internal.forge;

import static dev.sxg.core.internal.forge.Splices.hex;
import static dev.sxg.core.internal.forge.Splices.join;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.internal.cbor.CborReader;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.cert.internal.support.Sha256;
import dev.sxg.report.Reason;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** The faults in how a chain is written and named. Those of its contents are the CA's to make. */
final class ChainFaults {
  /** A reserved name that never resolves. */
  private static final String HOST = "https://chains.sxg.invalid";

  private static final int BYTES = 0x40;
  private static final int TEXT = 0x60;
  private static final int ARRAY = 0x80;
  private static final int MAP = 0xa0;
  private static final int OVER_CERTIFICATE_LIMIT = 65;
  private static final int BROWSER_LIMIT = 102_400;

  private ChainFaults() {}

  static void addTo(Map<Reason, ExchangeFaults.Edit> faults) {
    faults.put(Reason.CHAIN_UNAVAILABLE, it -> it.certUrl = HOST + "/absent.cbor");
    faults.put(Reason.CHAIN_CONTENT_TYPE, it -> carry(it, "application/cbor", good(it)));
    faults.put(
        Reason.SIGNATURE_CERT_URL_CHARSET,
        it -> carry(it, CertChain.MEDIA_TYPE + ";charset=(none)", good(it)));
    faults.put(Reason.SIGNATURE_CERT_URL, it -> it.certUrl = "http://chains.sxg.invalid/a.cbor");
    faults.put(Reason.SIGNATURE_CERT_URL_BLOCKED, it -> serve(it, HOST + ":25", good(it)));
    faults.put(Reason.CHAIN_MALFORMED, it -> carry(it, withEntry(it, head(MAP, 0))));
    faults.put(Reason.CHAIN_EMPTY, it -> carry(it, chain(List.of())));
    faults.put(
        Reason.CHAIN_MISPLACED_OCSP,
        it -> {
          byte[] answer = bytes(it.identity.chain().ocsp().orElseThrow().encoded());
          carry(it, withIssuer(it, text("cert"), issuer(it), text("ocsp"), answer));
        });
    faults.put(
        Reason.CHAIN_TOO_LARGE,
        it -> {
          List<byte[]> entries = entries(it);
          entries.addAll(
              Collections.nCopies(OVER_CERTIFICATE_LIMIT - entries.size(), entries.get(1)));
          serve(it, HOST, chain(entries));
        });
    faults.put(
        Reason.CHAIN_TOO_LARGE_FOR_BROWSER,
        it -> serve(it, HOST, withUnknownKey(it, bytes(new byte[BROWSER_LIMIT]))));
    // A zero with the tag of a time.
    faults.put(Reason.CHAIN_CBOR_FOR_BROWSER, it -> carry(it, withUnknownKey(it, hex("c100"))));
    faults.put(
        Reason.CBOR_TOO_COMPLEX,
        it -> carry(it, withUnknownKey(it, hex("81".repeat(CborReader.MAX_DEPTH) + "00"))));
    faults.put(
        Reason.CERT_UNREADABLE, it -> carry(it, withIssuer(it, text("cert"), bytes(hex("3000")))));
    // The list's length promises five bytes more.
    faults.put(
        Reason.SCT_MALFORMED,
        it -> carry(it, withIssuer(it, text("sct"), bytes(hex("0005")), text("cert"), issuer(it))));
  }

  private static byte[] good(Forgery it) {
    return it.identity.chain().encoded();
  }

  private static void carry(Forgery it, byte[] chain) {
    carry(it, CertChain.MEDIA_TYPE, chain);
  }

  private static void carry(Forgery it, String type, byte[] chain) {
    it.certUrl = "data:" + type + ";base64," + Base64.getEncoder().encodeToString(chain);
  }

  private static void serve(Forgery it, String origin, byte[] chain) {
    it.certUrl = origin + "/" + HexFormat.of().formatHex(Sha256.of(chain)) + ".cbor";
    it.servedChain = chain;
  }

  private static byte[] withUnknownKey(Forgery it, byte[] value) throws IOException {
    return withIssuer(it, text("x"), value, text("cert"), issuer(it));
  }

  private static byte[] withIssuer(Forgery it, byte[]... keysAndValues) throws IOException {
    byte[] entry = join(head(MAP, keysAndValues.length / 2), join(keysAndValues));
    return chain(List.of(entries(it).get(0), entry));
  }

  private static byte[] withEntry(Forgery it, byte[] entry) throws IOException {
    List<byte[]> entries = entries(it);
    entries.add(entry);
    return chain(entries);
  }

  private static byte[] issuer(Forgery it) {
    return bytes(X509.encoded(it.identity.chain().certificates().get(1)));
  }

  private static List<byte[]> entries(Forgery it) throws IOException {
    byte[] chain = good(it);
    CborReader reader = CborReader.of(chain, "the chain", Reason.CHAIN_MALFORMED);
    int items = reader.readArray();
    reader.skip();
    List<byte[]> entries = new ArrayList<>();
    while (entries.size() < items - 1) {
      int start = reader.position();
      reader.skip();
      entries.add(Arrays.copyOfRange(chain, start, reader.position()));
    }
    return entries;
  }

  private static byte[] chain(List<byte[]> entries) {
    return join(head(ARRAY, entries.size() + 1), text("📜⛓"), join(entries.toArray(byte[][]::new)));
  }

  private static byte[] text(String value) {
    byte[] encoded = value.getBytes(UTF_8);
    return join(head(TEXT, encoded.length), encoded);
  }

  private static byte[] bytes(byte[] value) {
    return join(head(BYTES, value.length), value);
  }

  /** RFC 8949, section 3: a type, and a count in its shortest form. */
  private static byte[] head(int type, int count) {
    if (count < 24) {
      return new byte[] {(byte) (type | count)};
    }
    int log = count <= 0xff ? 0 : count <= 0xffff ? 1 : 2;
    return join(new byte[] {(byte) (type | (24 + log))}, Forgery.number(count, 1 << log));
  }
}
