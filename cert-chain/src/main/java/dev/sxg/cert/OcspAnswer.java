package dev.sxg.cert;

import dev.sxg.cert.internal.ocsp.LeafStatus;
import java.time.Duration;
import java.time.Instant;

/**
 * What a chain's OCSP answer says of its leaf. These are the answer's own claims: {@link
 * CertChain#checkOcsp} tells whether to believe them. Immutable.
 */
public final class OcspAnswer {
  /** A certificate's status. */
  public enum Status {
    /** It is not revoked. */
    GOOD,
    /** It is revoked. */
    REVOKED,
    /** The responder does not know it. */
    UNKNOWN
  }

  private final byte[] encoded;
  private final Instant producedAt;
  private final LeafStatus statement;

  OcspAnswer(byte[] encoded, Instant producedAt, LeafStatus statement) {
    this.encoded = encoded;
    this.producedAt = producedAt;
    this.statement = statement;
  }

  /** Returns when the answer starts to hold. */
  public Instant thisUpdate() {
    return statement.thisUpdate();
  }

  /**
   * Returns the first instant at which the answer no longer holds. One that gives no such time
   * never holds, and this is then {@link #thisUpdate()}.
   */
  public Instant nextUpdate() {
    Instant next = statement.nextUpdate();
    return next == null ? thisUpdate() : next;
  }

  /** Returns the middle of its life, when a new answer is due. */
  public Instant midpoint() {
    return thisUpdate().plusSeconds(Duration.between(thisUpdate(), nextUpdate()).toSeconds() / 2);
  }

  /** Returns when it was signed. */
  public Instant producedAt() {
    return producedAt;
  }

  /** Returns the leaf's status; the worst, if the answer gives several. */
  public Status status() {
    if (statement.isGood()) {
      return Status.GOOD;
    }
    return statement.revokedAt() == null ? Status.UNKNOWN : Status.REVOKED;
  }

  /** Returns the OCSPResponse in DER. */
  public byte[] encoded() {
    return encoded.clone();
  }
}
