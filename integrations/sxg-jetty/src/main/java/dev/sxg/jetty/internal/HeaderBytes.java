package dev.sxg.jetty.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

/** Signed header values are UTF-8, and Jetty takes each byte for a character. */
public final class HeaderBytes {
  private HeaderBytes() {}

  public static String toJetty(String value) {
    return new String(value.getBytes(UTF_8), ISO_8859_1);
  }

  /** Returns whether {@link #fromJetty} loses nothing of this value. */
  public static boolean isUtf8(String value) {
    for (int i = 0; i < value.length(); i++) {
      if (value.charAt(i) > 0x7F) {
        return toJetty(fromJetty(value)).equals(value);
      }
    }
    return true;
  }

  public static String fromJetty(String value) {
    return new String(value.getBytes(ISO_8859_1), UTF_8);
  }
}
