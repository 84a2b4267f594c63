package dev.sxg.site.internal.sign;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.OcspAnswer;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.SignatureInfo;
import dev.sxg.core.Signer;
import dev.sxg.core.internal.url.DataUrl;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A signature that was just made.
 *
 * @param ocspUntil when the OCSP answer lapses, if the exchange carries its chain
 */
public record Signed(String url, Instant expires, @Nullable Instant ocspUntil) {
  /** Describes the last signature of a head. */
  public static Signed by(Signer signer, ExchangeHead head) {
    SignatureInfo last = head.signatures().get(head.signatures().size() - 1);
    OcspAnswer answer =
        DataUrl.isData(last.certUrl().orElse(""))
            ? signer.chain().flatMap(CertChain::ocsp).orElse(null)
            : null;
    return new Signed(head.url(), last.expires(), answer == null ? null : answer.nextUpdate());
  }
}
