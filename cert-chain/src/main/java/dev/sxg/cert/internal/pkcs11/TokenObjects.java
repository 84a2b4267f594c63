package dev.sxg.cert.internal.pkcs11;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.internal.crypto.Der;
import dev.sxg.cert.internal.crypto.KeyNames;
import dev.sxg.cert.internal.crypto.P256;
import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.cert.internal.keyfile.CertificateFile;
import dev.sxg.cert.internal.keyfile.KeyStructures;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.security.PublicKey;
import java.security.cert.CertificateException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** Finds a private key and its public half among the objects that a session sees. */
final class TokenObjects {
  private static final long CLASS = 0;
  private static final long LABEL = 3;
  private static final long VALUE = 0x11;
  private static final long KEY_TYPE = 0x100;
  private static final long ID = 0x102;
  private static final long EC_PARAMS = 0x180;
  private static final long EC_POINT = 0x181;
  private static final long ALWAYS_AUTHENTICATE = 0x202;

  private static final long CERTIFICATE = 1;
  private static final long PUBLIC_KEY = 2;
  private static final long PRIVATE_KEY = 3;

  private static final long RSA = 0;
  private static final long EC = 3;
  private static final long EDWARDS = 0x40;

  private final Cryptoki module;
  private final long session;

  TokenObjects(Cryptoki module, long session) {
    this.module = module;
    this.session = session;
  }

  long privateKey(Pkcs11Uri uri) throws TokenException, SxgException {
    Map<Long, byte[]> wanted = new HashMap<>();
    byte[] label = uri.bytes("object");
    byte[] id = uri.bytes("id");
    if (label != null) {
      wanted.put(LABEL, label);
    }
    if (id != null) {
      wanted.put(ID, id);
    }
    List<Long> keys = find(PRIVATE_KEY, wanted);
    if (keys.size() == 1) {
      return keys.get(0);
    }
    List<String> names = new ArrayList<>();
    for (long key : keys.isEmpty() ? find(PRIVATE_KEY, Map.of()) : keys) {
      names.add(
          "object="
              + new String(attribute(key, LABEL), UTF_8)
              + ";id="
              + HexFormat.of().withPrefix("%").formatHex(attribute(key, ID)));
    }
    throw new SxgException(
        Reason.KEY_UNREADABLE,
        (keys.isEmpty() ? "no private key" : "more than one private key")
            + " in the token matches the PKCS#11 URI",
        names.isEmpty()
            ? "put a key in the token, as with: pkcs11-tool --keypairgen --key-type EC:prime256v1"
            : "name one of: " + String.join(", ", names));
  }

  boolean asksPinEachTime(long key) throws TokenException {
    byte[] flag = attribute(key, ALWAYS_AUTHENTICATE);
    return flag.length == 1 && flag[0] != 0;
  }

  PublicKey publicHalf(long key) throws TokenException, SxgException {
    try {
      boolean edwards = requireUsableType(key);
      List<Long> halves = partners(key, PUBLIC_KEY);
      if (halves.size() == 1) {
        byte[] point = attribute(halves.get(0), EC_POINT);
        // The standard wraps the point in an octet string; some modules do not.
        boolean bare = point.length == (edwards ? 32 : 65);
        point = bare ? point : Der.of(point).octets();
        return edwards ? Signatures.ed25519(point) : P256.publicKey(P256.point(point));
      }
      List<Long> certificates = partners(key, CERTIFICATE);
      if (!certificates.isEmpty()) {
        PublicKey half =
            CertificateFile.decode(attribute(certificates.get(0), VALUE)).getPublicKey();
        if (edwards ? Signatures.isEd25519(half) : Signatures.isP256(half)) {
          return half;
        }
      }
      throw noPublicHalf();
    } catch (CertificateException | IllegalArgumentException e) {
      throw noPublicHalf();
    }
  }

  /** Returns whether the key is Ed25519, and not P-256. */
  private boolean requireUsableType(long key) throws TokenException, SxgException {
    byte[] type = attribute(key, KEY_TYPE);
    String name = Arrays.equals(type, Cryptoki.ulongBytes(RSA)) ? KeyNames.RSA : "of another type";
    if (Arrays.equals(type, Cryptoki.ulongBytes(EC))) {
      name = KeyNames.ofCurve(Der.of(attribute(key, EC_PARAMS)));
    } else if (Arrays.equals(type, Cryptoki.ulongBytes(EDWARDS))) {
      Der curve = Der.of(attribute(key, EC_PARAMS));
      String id = curve.tag() == Der.OID ? curve.oid() : new String(curve.octets(), UTF_8);
      name = List.of("1.3.101.112", "edwards25519").contains(id) ? KeyNames.ED25519 : name;
    }
    if (!name.equals(KeyNames.P_256) && !name.equals(KeyNames.ED25519)) {
      throw KeyStructures.wrongType("the token", name);
    }
    return name.equals(KeyNames.ED25519);
  }

  /** The parts of a pair share an id; where that is not enough, a label too. */
  private List<Long> partners(long key, long objectClass) throws TokenException {
    byte[] id = attribute(key, ID);
    List<Long> found = find(objectClass, Map.of(ID, id));
    return found.size() > 1
        ? find(objectClass, Map.of(ID, id, LABEL, attribute(key, LABEL)))
        : found;
  }

  private List<Long> find(long objectClass, Map<Long, byte[]> attributes) throws TokenException {
    Map<Long, byte[]> template = new HashMap<>(attributes);
    template.put(CLASS, Cryptoki.ulongBytes(objectClass));
    return module.find(session, template);
  }

  private byte[] attribute(long object, long type) throws TokenException {
    return module.attribute(session, object, type);
  }

  private static SxgException noPublicHalf() {
    return new SxgException(
        Reason.KEY_UNREADABLE,
        "the token has the private key, but no one usable public key or certificate with its id",
        "add one, as with: pkcs11-tool --write-object public.der --type pubkey --id ID");
  }
}
