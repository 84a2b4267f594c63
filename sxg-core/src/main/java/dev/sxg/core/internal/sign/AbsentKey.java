package dev.sxg.core.internal.sign;

import dev.sxg.cert.SigningKey;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.security.PublicKey;

/** The key of a signer whose caller gets the signatures. */
public record AbsentKey(PublicKey publicKey) implements SigningKey {
  @Override
  public byte[] sign(byte[] message) throws SxgException {
    throw new SxgException(
        Reason.KEY_FAILED,
        "this signer was built without a key",
        "sign in two steps with prepare, or build the signer with a key");
  }
}
