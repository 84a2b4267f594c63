package dev.sxg.core;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.sxg.cert.SigningKey;
import dev.sxg.cert.internal.crypto.Signatures;
import java.io.IOException;

/** For a server that signs live responses, and must keep serving while its key does not work. */
public final class KeyHealth {
  /** It lacks the prefix of an exchange's message, so its signature is good for nothing. */
  private static final byte[] PROBE = "Does the key work?".getBytes(US_ASCII);

  private KeyHealth() {}

  /** Has the key sign a harmless message, and returns whether it gave a right signature. */
  public static boolean works(SigningKey key) {
    try {
      return Signatures.checker(key.publicKey()).verifies(PROBE, key.sign(PROBE.clone()));
    } catch (IOException | RuntimeException e) {
      return false;
    }
  }
}
