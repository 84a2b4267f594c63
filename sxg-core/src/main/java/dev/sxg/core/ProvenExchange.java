package dev.sxg.core;

import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.rules.PayloadRules;
import dev.sxg.core.internal.verify.Verification;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Instant;
import java.util.Collections;
import java.util.Map;

/**
 * An exchange whose signature is trusted, with a body that is proven as it is read. Code that needs
 * the origin's word should ask for a {@link VerifiedExchange}. Not thread-safe.
 */
public abstract sealed class ProvenExchange implements Closeable
    permits VerifiedExchange, KeySignedExchange {
  private final Verification<?> verification;
  private final Verification.Proven<?> proven;
  private final ExchangeHead head;

  ProvenExchange(Verification<?> verification, Verification.Proven<?> proven) throws SxgException {
    this.verification = verification;
    this.proven = proven;
    this.head = new ExchangeHead(proven.frame());
  }

  /** Returns the signed URL. */
  public final String url() {
    return head.url();
  }

  /** Returns the signed status. */
  public final int status() {
    return head.status();
  }

  /**
   * Returns the signed headers as they apply to {@link #body()}, by lower-case name: without the
   * digest, length and coding that verification has used up, and with nosniff, as the draft asks.
   */
  public final Map<String, String> headers() {
    return payloadHeaders(head);
  }

  static Map<String, String> payloadHeaders(ExchangeHead head) {
    Map<String, String> headers = PayloadRules.decoded(head.headers());
    headers.put("x-content-type-options", "nosniff");
    return Collections.unmodifiableMap(headers);
  }

  /** Returns the head as it arrived. Of its signatures, only the accepted one is proven. */
  public final ExchangeHead head() {
    return head;
  }

  /** Returns when the accepted signature expires. */
  public final Instant expires() {
    return proven.signature().expiresInstant();
  }

  /**
   * Returns when the exchange stops being valid: the first end of its signature, its OCSP answer
   * and its certificate. Keep or serve it no longer than this.
   */
  public final Instant validUntil() {
    return Collections.min(report().expiries()).at();
  }

  /**
   * Returns the payload. Each record is handed out only after it is proven; a changed or missing
   * one throws {@link SxgException}, and is never a quiet end of the stream.
   */
  public final InputStream body() {
    return proven.body();
  }

  /**
   * Returns the report so far. Until the body has been read to its end, a valid report speaks of
   * the head alone, and lists the payload's check as skipped. Once a read has failed, it is not
   * valid.
   */
  public final Report report() {
    return verification.report();
  }

  /** Closes the input. */
  @Override
  public final void close() throws IOException {
    proven.body().close();
  }

  final Frame frame() {
    return proven.frame();
  }

  final ExchangeHead copyWith(Frame frame, OutputStream out) throws IOException {
    out.write(frame.toBytes());
    proven.body().copyEncodedTo(out);
    return new ExchangeHead(frame);
  }
}
