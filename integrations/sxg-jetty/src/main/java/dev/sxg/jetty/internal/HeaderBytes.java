package dev.sxg.jetty.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

/** Signed header values are UTF-8, and Jetty takes each byte for a character. */
public final class HeaderBytes {
  private HeaderBytes() {}

  public static String toJetty(String value) {
    return new String(value.getBytes(UTF_8), ISO_8859_1);
  }

  public static String fromJetty(String value) {
    return new String(value.getBytes(ISO_8859_1), UTF_8);
  }
}
