package dev.sxg.cert;

import static dev.sxg.cert.Chains.join;
import static dev.sxg.cert.Party.ISSUER;
import static dev.sxg.cert.Party.day;

import dev.sxg.cert.internal.crypto.Der;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.cert.internal.support.Sha256;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.Signature;
import java.time.Instant;
import java.util.Base64;
import java.util.stream.Stream;

/** A CT log that signs whatever a test asks, with an encoding written apart from the product's. */
record TestLog(KeyPair keys) {
  static final String USABLE = state("usable", day(-500));

  TestLog() {
    this(Party.generate("EC", 256));
  }

  static String state(String name, Instant since) {
    return ",\"state\":{\"%s\":{\"timestamp\":\"%s\"}}".formatted(name, since);
  }

  static String operator(String name, String... logs) {
    return "{\"logs\":[%s],\"name\":\"%s\"}".formatted(String.join(",", logs), name);
  }

  static String document(String... operators) {
    return "{\"operators\":[" + String.join(",", operators) + "]}";
  }

  static byte[] list(byte[]... scts) {
    return vector(join(Stream.of(scts).map(TestLog::vector).toArray(byte[][]::new)));
  }

  static byte[] vector(byte[] content) {
    return ByteBuffer.allocate(2 + content.length)
        .putChar((char) content.length)
        .put(content)
        .array();
  }

  /** Returns its entry in a log list, with more fields. */
  String json(String fields) {
    Base64.Encoder base64 = Base64.getEncoder();
    byte[] key = keys.getPublic().getEncoded();
    return "{\"log_id\":\"%s\",\"key\":\"%s\"%s}"
        .formatted(base64.encodeToString(Sha256.of(key)), base64.encodeToString(key), fields);
  }

  byte[] delivered(Party leaf, Instant time) {
    return sct(time, join(new byte[3], vector(X509.encoded(leaf.certificate()))));
  }

  byte[] embedded(Party withoutScts, Instant time) {
    byte[] toBeSigned = Der.of(X509.encoded(withoutScts.certificate())).child(0).encoded();
    byte[] issuerKeyHash = Sha256.of(ISSUER.keys().getPublic().getEncoded());
    return sct(time, join(new byte[] {0, 1}, issuerKeyHash, new byte[1], vector(toBeSigned)));
  }

  private byte[] sct(Instant time, byte[] entry) {
    boolean rsa = keys.getPublic().getAlgorithm().equals("RSA");
    byte[] millis = ByteBuffer.allocate(8).putLong(time.toEpochMilli()).array();
    byte[] leafIndex = vector(new byte[] {0, 0, 5, 0, 0, 0, 0, 7});
    try {
      Signature signer = Signature.getInstance(rsa ? "SHA256withRSA" : "SHA256withECDSA");
      signer.initSign(keys.getPrivate());
      signer.update(join(new byte[2], millis, entry, leafIndex));
      return join(
          new byte[1],
          Sha256.of(keys.getPublic().getEncoded()),
          millis,
          leafIndex,
          new byte[] {4, (byte) (rsa ? 1 : 3)},
          vector(signer.sign()));
    } catch (GeneralSecurityException e) {
      throw new AssertionError(e);
    }
  }
}
