package dev.sxg.disclosure.internal;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.nio.charset.Charset;
import java.util.Optional;

/** Tells UTF-16 by its byte order mark, or by the zero bytes of two ASCII characters. */
public final class Utf16 {
  /** How many bytes it takes to tell. */
  public static final int HEAD_BYTES = 4;

  private Utf16() {}

  public static Optional<Charset> detect(byte[] bytes) {
    if (bytes.length < HEAD_BYTES) {
      return Optional.empty();
    }
    int mark = ((bytes[0] & 0xff) << 8) | (bytes[1] & 0xff);
    if (mark == 0xfffe || (bytes[0] > 0 && bytes[1] == 0 && bytes[2] > 0 && bytes[3] == 0)) {
      return Optional.of(UTF_16LE);
    }
    if (mark == 0xfeff || (bytes[0] == 0 && bytes[1] > 0 && bytes[2] == 0 && bytes[3] > 0)) {
      return Optional.of(UTF_16BE);
    }
    return Optional.empty();
  }
}
