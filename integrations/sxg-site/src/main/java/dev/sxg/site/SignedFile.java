package dev.sxg.site;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.OcspAnswer;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.SignatureInfo;
import dev.sxg.core.Signer;
import java.time.Instant;
import java.util.Optional;

/** The signature that a {@link SiteSigner} just put on one exchange. It is immutable. */
public final class SignedFile {
  private final String url;
  private final SignatureInfo signature;
  private final Signer signer;

  SignedFile(Signer signer, ExchangeHead head) {
    this.url = head.url();
    this.signature = head.signatures().get(head.signatures().size() - 1);
    this.signer = signer;
  }

  /** Returns the exchange's URL. */
  public String url() {
    return url;
  }

  /** Returns when the new signature expires. */
  public Instant expires() {
    return signature.expires();
  }

  /** Returns when the OCSP answer lapses, if the signature carries its chain. */
  public Optional<Instant> ocspUntil() {
    return signature.carriesChain()
        ? signer.chain().flatMap(CertChain::ocsp).map(OcspAnswer::nextUpdate)
        : Optional.empty();
  }
}
