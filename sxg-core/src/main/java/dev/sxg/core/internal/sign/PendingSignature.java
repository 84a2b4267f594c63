package dev.sxg.core.internal.sign;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.Keys;
import dev.sxg.cert.SigningKey;
import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.format.Urls;
import dev.sxg.core.internal.format.WellKnown;
import dev.sxg.core.internal.format.Wire;
import dev.sxg.core.internal.rules.SignatureRules;
import dev.sxg.core.internal.url.DataUrl;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One signature whose times are fixed, waiting for the URL and headers that it will cover. */
public final class PendingSignature {
  /** Where validity data lives on an origin, unless the signer is told otherwise. */
  private static final String VALIDITY_PATH = "/" + WellKnown.VALIDITY;

  private static final int LONGEST_ECDSA = 72;
  private static final int ED25519 = 64;

  private final SignerSettings settings;
  private final WebUrl origin;
  private final @Nullable String validityUrl;
  private final Instant now;

  /**
   * Reads the clock.
   *
   * @param origin whose word the signature is: the exchange's URL, or a third party's
   * @param keptValidityUrl the URL to use where the settings name none
   */
  public PendingSignature(
      SignerSettings settings, WebUrl origin, @Nullable String keptValidityUrl) {
    this.settings = settings;
    this.origin = origin;
    this.validityUrl = settings.validityUrl() != null ? settings.validityUrl() : keptValidityUrl;
    this.now = settings.clock().instant();
  }

  /** Returns the entry with a blank signature of the greatest length that the key can give. */
  public SignatureEntry blank(String label, String version) throws SxgException {
    String validity = validityUrl;
    if (validity == null) {
      String prefix = settings.validityPrefix();
      validity = (prefix != null ? prefix : origin.origin().concat(VALIDITY_PATH)).concat(version);
    }
    // Only the date moves back: the lifetime counts from now, as far as the 7 days allow.
    long second = now.getEpochSecond();
    long date = Math.max(0, second - settings.backdate().toSeconds());
    long expires =
        Math.min(second + settings.lifetime().toSeconds(), date + Wire.MAX_LIFETIME_SECONDS);
    CertChain chain = settings.chain();
    return new SignatureEntry(
        label,
        new byte[chain == null ? ED25519 : LONGEST_ECDSA],
        Wire.INTEGRITY,
        validity,
        Urls.https(validity, "validity-url", Reason.SIGNATURE_VALIDITY_URL),
        date,
        Math.min(expires, settings.notAfter().getEpochSecond()),
        settings.certUrl(),
        chain == null ? null : chain.leafSha256(),
        chain == null ? Signatures.rawEd25519(settings.key().publicKey()) : null);
  }

  /** Applies the verifier's rules to a blank entry and to the certificate. */
  public void check(SignatureEntry blank, List<Check> checks) {
    SignatureRules.checkTerms(blank, now, checks);
    CertChain chain = settings.chain();
    String certUrl = settings.certUrl();
    if (chain == null || certUrl == null) {
      return;
    }
    checks.add(SignatureRules.checkValidityOrigin(blank, origin));
    checks.addAll(chain.checkForSigning(origin.host(), now));
    // A published chain gets fresh OCSP later; one inside the exchange never does.
    if (DataUrl.isData(certUrl)) {
      checks.addAll(chain.checkOcsp(now));
    }
  }

  /** Fills in a blank entry's signature. */
  public SignatureEntry sign(SignatureEntry blank, Frame frame) throws SxgException {
    SigningKey key = settings.key();
    byte[] message = blank.message(frame);
    byte[] sig;
    try {
      sig = key.sign(message);
    } catch (SxgException e) {
      throw e;
    } catch (IOException e) {
      SxgException refusal =
          new SxgException(
              Reason.KEY_FAILED,
              "the key did not sign: " + e.getMessage(),
              "see that its token or service can be reached");
      refusal.initCause(e);
      throw refusal;
    }
    // A remote signer that is set up wrongly would otherwise be found out only by browsers.
    if (!Keys.isInMemory(key)) {
      checkSignature(message, sig);
    }
    return blank.withSig(sig);
  }

  /** Fills in a signature that was made elsewhere, if it is right and has not come too late. */
  SignatureEntry accept(SignatureEntry blank, Frame frame, byte[] sig) throws SxgException {
    checkSignature(blank.message(frame), sig);
    List<Check> checks = new ArrayList<>();
    SignatureRules.checkTerms(blank, settings.clock().instant(), checks);
    settings.rules().narrow(checks);
    SxgException.throwIfFailed(checks);
    return blank.withSig(sig);
  }

  private void checkSignature(byte[] message, byte[] sig) throws SxgException {
    if (!Signatures.checker(settings.key().publicKey()).verifies(message, sig)) {
      throw new SxgException(
          Reason.KEY_FAILED,
          "the key's signature does not verify under its public key",
          "have it sign the whole message, and return ECDSA in DER");
    }
  }
}
