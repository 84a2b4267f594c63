package dev.sxg.differential;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Signs and writes a draft. It uses none of the product's code, which would refuse most drafts. */
final class Assembly {
  private Assembly() {}

  static Specimen of(Draft draft) {
    List<CertificateDraft> path = draft.path();
    List<byte[]> certificates = new ArrayList<>();
    for (int i = 0; i < path.size(); i++) {
      certificates.add(path.get(i).signedBy(path.get(Math.min(i + 1, path.size() - 1))));
    }
    byte[] root = certificates.get(path.size() - 1);
    byte[] leafHash = Bytes.sha256(certificates.get(0));
    if (!draft.rootInChain) {
      certificates.remove(path.size() - 1);
    }
    draft.pathEdits.forEach(edit -> edit.accept(certificates));
    byte[] chain = chain(draft, certificates, draft.ocsp.about(draft.leaf, path.get(1)));
    return new Specimen(
        draft.id,
        root,
        chain,
        draft.outerStatus,
        draft.outerHeaders,
        exchange(draft, leafHash, chain));
  }

  private static byte[] chain(Draft draft, List<byte[]> certificates, byte[] ocsp) {
    Cbor chain = new Cbor(4, Cbor.text("\ud83d\udcdc\u26d3"));
    for (byte[] certificate : certificates) {
      chain.children.add(new Cbor(5).put(Cbor.text("cert"), Cbor.bytes(certificate)));
    }
    Cbor first = chain.children.get(1).put(Cbor.text("ocsp"), Cbor.bytes(ocsp));
    if (draft.scts != null) {
      first.put(Cbor.text("sct"), Cbor.bytes(draft.scts));
    }
    draft.chainEdits.forEach(edit -> edit.accept(chain));
    return Bytes.edited(chain.encode(), draft.chainFileEdits);
  }

  private static byte[] exchange(Draft draft, byte[] leafHash, byte[] chain) {
    List<byte[]> body = new ArrayList<>();
    byte[] headers = headers(draft, encodePayload(draft, body));
    byte[] url =
        Bytes.edited(
            draft.fallbackUrl.replace("{host}", draft.host).getBytes(UTF_8),
            draft.fallbackUrlEdits);
    String validityUrl = draft.validityUrl.replace("{host}", draft.host);
    byte[] message =
        Bytes.concat(
            Bytes.latin1(" ".repeat(64) + "HTTP Exchange 1 b3\0 "),
            leafHash,
            counted(Bytes.latin1(validityUrl)),
            Bytes.bigEndian(draft.date, 8),
            Bytes.bigEndian(draft.expires, 8),
            counted(url),
            counted(headers));
    byte[] sig = Algorithm.of(draft.leaf.key, "SHA256").sign(draft.leaf.key, message);
    String certUrl =
        draft.certUrl.replace("{host}", draft.host).replace("{chain}", Bytes.base64(chain));
    String header =
        draft.members.stream()
            .map(MemberDraft::template)
            .collect(Collectors.joining(", "))
            .replace("{sig}", Bytes.base64(Bytes.edited(sig, draft.sigEdits)))
            .replace("{cert-sha256}", Bytes.base64(leafHash))
            .replace("{date}", Long.toString(draft.date))
            .replace("{expires}", Long.toString(draft.expires))
            .replace("{validity-url}", escaped(validityUrl))
            .replace("{cert-url}", escaped(certUrl));
    byte[] signature = Bytes.latin1(Bytes.edited(header, draft.signatureHeaderEdits));
    byte[] file =
        Bytes.concat(
            Bytes.latin1("sxg1-b3\0"),
            Bytes.bigEndian(url.length, 2),
            url,
            Bytes.bigEndian(signature.length, 3),
            Bytes.bigEndian(headers.length, 3),
            signature,
            headers,
            Bytes.edited(Bytes.concat(body.toArray(byte[][]::new)), draft.bodyEdits));
    return Bytes.edited(file, draft.fileEdits);
  }

  private static byte[] headers(Draft draft, byte[] digest) {
    Cbor map = new Cbor(5);
    for (Map.Entry<String, String> field : draft.headers.entries) {
      String value = field.getValue().replace("{digest}", Bytes.base64(digest));
      map.put(Cbor.bytes(Bytes.latin1(field.getKey())), Cbor.bytes(Bytes.latin1(value)));
    }
    draft.headerMapEdits.forEach(edit -> edit.accept(map));
    return Bytes.edited(map.encode(), draft.headerBlockEdits);
  }

  /** Fills in the parts of the mi-sha256-03 body, and returns the first proof. */
  private static byte[] encodePayload(Draft draft, List<byte[]> parts) {
    byte[] payload = draft.payload;
    int size = draft.recordSize;
    byte[] proof = Bytes.sha256(new byte[1]);
    for (int start = Math.floorDiv(payload.length - 1, size) * size; start >= 0; start -= size) {
      byte[] record = Arrays.copyOfRange(payload, start, Math.min(start + size, payload.length));
      proof =
          Bytes.sha256(
              parts.isEmpty()
                  ? Bytes.concat(record, new byte[1])
                  : Bytes.concat(record, proof, new byte[] {1}));
      parts.add(record);
      parts.add(start == 0 ? Bytes.bigEndian(size, 8) : proof);
    }
    Collections.reverse(parts);
    return proof;
  }

  private static byte[] counted(byte[] bytes) {
    return Bytes.concat(Bytes.bigEndian(bytes.length, 8), bytes);
  }

  private static String escaped(String text) {
    return text.replace("\\", "\\\\").replace("\"", "\\\"");
  }
}
