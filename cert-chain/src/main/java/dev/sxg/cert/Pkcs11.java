package dev.sxg.cert;

import dev.sxg.cert.internal.pkcs11.Pkcs11Uri;
import dev.sxg.cert.internal.pkcs11.TokenKey;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;

/**
 * Keys that stay in a hardware security module, a smart card or another PKCS#11 token. This needs
 * the optional dependency {@code net.java.dev.jna:jna}.
 */
public final class Pkcs11 {
  private static final String SCHEME = "pkcs11:";

  private Pkcs11() {}

  /** Returns whether a key's name is a {@code pkcs11:} URI, and so not a file's. */
  public static boolean isUri(String name) {
    return name.regionMatches(true, 0, SCHEME, 0, SCHEME.length());
  }

  /**
   * Opens the P-256 or Ed25519 key that an RFC 7512 URI names, such as {@code
   * pkcs11:token=site;object=sxg?module-path=/usr/lib/softhsm/libsofthsm2.so}, and proves with one
   * signature that it works. The module is native code and is loaded into this process, so the URI
   * must come from the operator.
   *
   * <p>The key is thread-safe, and logs in again if the token drops its sessions. It keeps up to
   * eight sessions for the life of the process, so open it once. Each signature is verified before
   * it is returned. No message quotes the URI.
   *
   * @param pin asked only if the token needs a PIN and the URI has no {@code pin-value} or {@code
   *     pin-source}
   * @throws SxgException with {@code key.unreadable} unless the URI names exactly one key, {@code
   *     key.passphrase} for a wrong or missing PIN, {@code key.type} for a key that cannot sign
   *     exchanges, and {@code key.failed} if the module or the token fails
   */
  public static SigningKey open(String uri, Passphrase pin) throws IOException {
    Pkcs11Uri parsed = Pkcs11Uri.parse(uri);
    try {
      return new BuiltInKey(TokenKey.open(parsed, pin::get), false);
    } catch (LinkageError e) {
      throw new SxgException(
          Reason.KEY_FAILED,
          "PKCS#11 needs the JNA library, which is missing or does not load here",
          "add net.java.dev.jna:jna to the dependencies; if it is there, set -Djna.tmpdir to a"
              + " folder that can be written and is not mounted noexec");
    }
  }
}
