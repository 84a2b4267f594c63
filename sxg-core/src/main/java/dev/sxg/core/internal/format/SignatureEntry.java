package dev.sxg.core.internal.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sxg.core.internal.http.StructuredHeaders;
import dev.sxg.core.internal.url.WebUrl;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/**
 * Section 3.1: one member of the Signature header. It has a certificate's URL and hash, or else an
 * Ed25519 key. The arrays are shared.
 *
 * @param validityText validity-url as it is signed
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and copied at the public boundary.
public record SignatureEntry(
    String label,
    byte[] sig,
    String integrity,
    String validityText,
    WebUrl validityUrl,
    long date,
    long expires,
    @Nullable String certUrl,
    byte @Nullable [] certSha256,
    byte @Nullable [] ed25519Key) {

  private static final byte[] PREAMBLE =
      (" ".repeat(64) + Wire.CONTEXT + "\0").getBytes(ISO_8859_1);

  /** Returns the bytes that are signed, from the fields as they arrived. */
  public byte[] message(Frame frame) {
    return message(frame.url(), frame.headers());
  }

  /** Returns the bytes that are signed, for fields of any length. */
  public byte[] message(byte[] url, byte[] headers) {
    byte[] hash = certSha256 == null ? new byte[0] : certSha256;
    byte[] validity = validityText.getBytes(ISO_8859_1);
    int variable = hash.length + validity.length + url.length + headers.length;
    return ByteBuffer.allocate(PREAMBLE.length + 1 + 5 * Long.BYTES + variable)
        .put(PREAMBLE)
        .put((byte) hash.length)
        .put(hash)
        .putLong(validity.length)
        .put(validity)
        .putLong(date)
        .putLong(expires)
        .putLong(url.length)
        .put(url)
        .putLong(headers.length)
        .put(headers)
        .array();
  }

  public Instant dateInstant() {
    return instant(date);
  }

  public Instant expiresInstant() {
    return instant(expires);
  }

  public SignatureEntry withSig(byte[] other) {
    return new SignatureEntry(
        label,
        other,
        integrity,
        validityText,
        validityUrl,
        date,
        expires,
        certUrl,
        certSha256,
        ed25519Key);
  }

  public SignatureEntry withCertUrl(String other) {
    return new SignatureEntry(
        label,
        sig,
        integrity,
        validityText,
        validityUrl,
        date,
        expires,
        other,
        certSha256,
        ed25519Key);
  }

  /** Returns the member as it stands in a header. */
  public String text() {
    return label + certParameters(certUrl, certSha256) + otherParameters();
  }

  /** Returns what follows the label and the {@link #certParameters}. */
  public String otherParameters() {
    StringBuilder text = new StringBuilder(320).append(";date=").append(date);
    if (ed25519Key != null) {
      bytes(text.append(";ed25519key="), ed25519Key);
    }
    text.append(";expires=").append(expires);
    bytes(
        text.append(";integrity=").append(StructuredHeaders.quote(integrity)).append(";sig="), sig);
    return text.append(";validity-url=").append(StructuredHeaders.quote(validityText)).toString();
  }

  /** Returns the parameters that name a certificate, which may hold its whole chain. */
  public static String certParameters(@Nullable String certUrl, byte @Nullable [] certSha256) {
    if (certUrl == null || certSha256 == null) {
      return "";
    }
    return bytes(new StringBuilder(";cert-sha256="), certSha256)
        .append(";cert-url=")
        .append(StructuredHeaders.quote(certUrl))
        .toString();
  }

  private static StringBuilder bytes(StringBuilder text, byte[] value) {
    return text.append('*').append(Base64.getEncoder().encodeToString(value)).append('*');
  }

  /** The header's integers reach further than Java's calendar. */
  private static Instant instant(long seconds) {
    return Instant.ofEpochSecond(Math.min(seconds, 253_402_300_799L));
  }
}
