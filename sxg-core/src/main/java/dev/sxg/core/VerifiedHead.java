package dev.sxg.core;

import dev.sxg.cert.CertChain;
import dev.sxg.core.internal.verify.Verification;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import java.time.Instant;
import java.util.Map;

/** What an {@link ExchangeFeed} has proven before the payload. Immutable. */
public final class VerifiedHead {
  private final ExchangeHead head;
  private final CertChain chain;
  private final Instant validUntil;

  VerifiedHead(Verification.Proven<CertChain> proven, Report report) throws SxgException {
    this.head = new ExchangeHead(proven.frame());
    this.chain = proven.signer();
    this.validUntil = report.validUntil().orElseThrow();
  }

  /** Returns the head as it arrived, with the signed URL and status. */
  public ExchangeHead head() {
    return head;
  }

  /** Returns the headers that apply to the payload, as {@link ProvenExchange#headers()} does. */
  public Map<String, String> headers() {
    return ProvenExchange.payloadHeaders(head);
  }

  /** Returns the chain that proves the origin. */
  public CertChain chain() {
    return chain;
  }

  /** Returns when the exchange stops being valid. Keep or serve it no longer than this. */
  public Instant validUntil() {
    return validUntil;
  }
}
