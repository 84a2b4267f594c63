package dev.sxg.differential;

import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.Signature;
import java.security.spec.AlgorithmParameterSpec;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A way to sign: the AlgorithmIdentifier that is written, and what the JDK is asked to do. */
record Algorithm(Der identifier, String jcaName, @Nullable AlgorithmParameterSpec parameters) {
  private static final Map<String, String> OIDS =
      Map.ofEntries(
          Map.entry("SHA1withECDSA", "1.2.840.10045.4.1"),
          Map.entry("SHA224withECDSA", "1.2.840.10045.4.3.1"),
          Map.entry("SHA256withECDSA", "1.2.840.10045.4.3.2"),
          Map.entry("SHA384withECDSA", "1.2.840.10045.4.3.3"),
          Map.entry("SHA512withECDSA", "1.2.840.10045.4.3.4"),
          Map.entry("MD5withRSA", "1.2.840.113549.1.1.4"),
          Map.entry("SHA1withRSA", "1.2.840.113549.1.1.5"),
          Map.entry("SHA224withRSA", "1.2.840.113549.1.1.14"),
          Map.entry("SHA256withRSA", "1.2.840.113549.1.1.11"),
          Map.entry("SHA384withRSA", "1.2.840.113549.1.1.12"),
          Map.entry("SHA512withRSA", "1.2.840.113549.1.1.13"),
          Map.entry("Ed25519", "1.3.101.112"));

  /** Equal certificates get equal signatures, so that cases can share a root. */
  private static final Map<List<Object>, byte[]> SIGNED = new ConcurrentHashMap<>();

  /** Returns the algorithm that fits a key, with a hash such as SHA256. */
  static Algorithm of(KeyPair key, String hash) {
    String name =
        switch (key.getPublic().getAlgorithm()) {
          case "EC" -> hash + "withECDSA";
          case "RSA" -> hash + "withRSA";
          default -> "Ed25519";
        };
    Der identifier = Der.sequence(Der.oid(Objects.requireNonNull(OIDS.get(name), name)));
    return new Algorithm(name.endsWith("RSA") ? identifier.add(Der.nul()) : identifier, name, null);
  }

  byte[] sign(KeyPair key, byte[] message) {
    List<Object> request =
        List.of(key, jcaName, Optional.ofNullable(parameters), Bytes.base64(Bytes.sha256(message)));
    return SIGNED.computeIfAbsent(request, unused -> signAfresh(key, message)).clone();
  }

  private byte[] signAfresh(KeyPair key, byte[] message) {
    try {
      Signature signer = Signature.getInstance(jcaName);
      if (parameters != null) {
        signer.setParameter(parameters);
      }
      signer.initSign(key.getPrivate());
      signer.update(message);
      return signer.sign();
    } catch (GeneralSecurityException e) {
      throw new IllegalArgumentException(e);
    }
  }
}
