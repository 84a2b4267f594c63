package dev.sxg.cert.internal.keyfile;

import dev.sxg.cert.internal.crypto.Der;
import java.security.KeyPair;
import java.security.interfaces.ECPrivateKey;
import java.util.HexFormat;

/** Encodes a private key as OpenSSL does. */
public final class Pkcs8 {
  private static final String P256_START =
      "308187020100301306072a8648ce3d020106082a8648ce3d030107046d306b0201010420";

  private Pkcs8() {}

  /** The JDK leaves out a P-256 key's public half, by which a reader can tell damage. */
  public static byte[] encode(KeyPair pair) {
    if (!(pair.getPrivate() instanceof ECPrivateKey secret)) {
      return pair.getPrivate().getEncoded();
    }
    HexFormat hex = HexFormat.of();
    String point = hex.formatHex(Der.of(pair.getPublic().getEncoded()).child(1).encoded());
    return hex.parseHex(P256_START + String.format("%064x", secret.getS()) + "a144" + point);
  }
}
