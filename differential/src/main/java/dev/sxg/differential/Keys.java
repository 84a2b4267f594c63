package dev.sxg.differential;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.spec.ECGenParameterSpec;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Throwaway keys, each made once and the same in every run. */
final class Keys {
  private static final Map<String, KeyPair> MADE = new ConcurrentHashMap<>();

  private Keys() {}

  /** Returns a role's key of a kind such as secp256r1, secp384r1, RSA2048 or Ed25519. */
  static KeyPair of(String kind, String role) {
    return MADE.computeIfAbsent(kind + " " + role, name -> generate(kind, name));
  }

  static KeyPair p256(String role) {
    return of("secp256r1", role);
  }

  private static KeyPair generate(String kind, String name) {
    try {
      SecureRandom seeded = SecureRandom.getInstance("SHA1PRNG");
      seeded.setSeed(name.getBytes(UTF_8));
      KeyPairGenerator generator;
      if (kind.startsWith("RSA")) {
        generator = KeyPairGenerator.getInstance("RSA");
        generator.initialize(Integer.parseInt(kind.substring(3)), seeded);
      } else if (kind.equals("Ed25519")) {
        generator = KeyPairGenerator.getInstance(kind);
        generator.initialize(255, seeded);
      } else {
        generator = KeyPairGenerator.getInstance("EC");
        generator.initialize(new ECGenParameterSpec(kind), seeded);
      }
      return generator.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }
}
