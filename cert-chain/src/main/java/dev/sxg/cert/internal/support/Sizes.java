package dev.sxg.cert.internal.support;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Sizes in their usual spellings. kB, MB and GB count in 1000s; k and KiB in 1024s. */
public final class Sizes {
  private static final Pattern SIZE =
      Pattern.compile("(\\d{1,19}(?:\\.\\d{1,9})?) ?(?:([kmgt])(i?b?)|b|bytes?)?");

  private Sizes() {}

  /** Reads a size in bytes, or throws an {@link IllegalArgumentException} with the cure. */
  public static long parse(String text) {
    Matcher size = SIZE.matcher(text.strip().toLowerCase(Locale.ROOT));
    if (!size.matches()) {
      throw refusal(text, "is not a size");
    }
    BigDecimal bytes = new BigDecimal(size.group(1));
    if (size.group(2) != null) {
      BigDecimal base = BigDecimal.valueOf(size.group(3).equals("b") ? 1000 : 1024);
      bytes = bytes.multiply(base.pow("kmgt".indexOf(size.group(2)) + 1));
    } else if (size.group(1).contains(".")) {
      throw refusal(text, "is not a whole number of bytes");
    }
    if (bytes.compareTo(BigDecimal.valueOf(Long.MAX_VALUE)) > 0) {
      throw refusal(text, "is too large");
    }
    return bytes.longValue();
  }

  private static IllegalArgumentException refusal(String text, String cause) {
    return new IllegalArgumentException(
        "'" + text + "' " + cause + "; write it like 4096, 16k, 8MB or 64MiB");
  }
}
