package dev.sxg.core;

import dev.sxg.report.Check;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What {@link LiveSigning} makes of a response's head, before its body is read. Immutable. */
public final class LiveResponse {
  private final String url;
  private final Map<String, String> headers;
  private final boolean encoded;
  private final @Nullable String length;
  private final List<Check> refusals;

  LiveResponse(
      String url,
      Map<String, String> headers,
      boolean encoded,
      @Nullable String length,
      List<Check> refusals) {
    this.url = url;
    this.headers = headers;
    this.encoded = encoded;
    this.length = length;
    this.refusals = List.copyOf(refusals);
  }

  /** Returns whether the head allows signing, so that the body is worth holding. */
  public boolean isSignable() {
    return refusals.isEmpty();
  }

  /** Returns each reason not to sign. */
  public List<Check> refusals() {
    return refusals;
  }

  /** Returns the headers that {@link #toExchange} signs, by lower-case name. */
  public Map<String, String> headers() {
    return Collections.unmodifiableMap(headers);
  }

  /** Returns whether the body has a content coding, which the caller must undo before signing. */
  public boolean isEncoded() {
    return encoded;
  }

  /**
   * Returns the exchange to sign, without the headers that differ between fetches, and without
   * Link.
   *
   * @param body the whole body, decoded
   * @throws SxgException if the head is refused, or the body is not as long as it says
   */
  public Exchange toExchange(byte[] body) throws SxgException {
    if (!isSignable()) {
      throw new SxgException(Report.of(url, refusals));
    }
    if (length != null
        && !encoded
        && !length.strip().replaceFirst("^0+(?=.)", "").equals(Integer.toString(body.length))) {
      throw new SxgException(
          LiveSigning.LENGTH,
          "the body's " + body.length + " bytes are not its Content-Length",
          "sign only a whole body");
    }
    return Exchange.of(url, headers.getOrDefault("content-type", ""), Payload.of(body))
        .withHeaders(headers);
  }
}
