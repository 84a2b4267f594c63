package dev.sxg.core.internal.url;

import dev.sxg.core.internal.http.Tokens;
import org.jspecify.annotations.Nullable;

/** IPv4 hosts in every spelling of the URL Standard: one to four parts, in base 8, 10 or 16. */
final class Ipv4 {
  private static final long NOT_A_NUMBER = -1;
  private static final long TOO_LARGE = 1L << 32;

  private Ipv4() {}

  /** Returns whether a lower-case ASCII domain has to be read as an address. */
  static boolean endsInNumber(String domain) {
    String name = withoutFinalDot(domain);
    String last = name.substring(name.lastIndexOf('.') + 1);
    return Tokens.isDigits(last) || number(last) != NOT_A_NUMBER;
  }

  /** Returns the address as four decimal parts, or null. */
  static @Nullable String parse(String domain) {
    String[] parts = withoutFinalDot(domain).split("\\.", 5);
    if (parts.length > 4) {
      return null;
    }
    long address = 0;
    for (int i = 0; i < parts.length; i++) {
      int bits = i < parts.length - 1 ? 8 : 32 - 8 * i;
      long value = number(parts[i]);
      if (value == NOT_A_NUMBER || value >= 1L << bits) {
        return null;
      }
      address = (address << bits) | value;
    }
    return (address >> 24)
        + "."
        + ((address >> 16) & 255)
        + "."
        + ((address >> 8) & 255)
        + "."
        + (address & 255);
  }

  private static String withoutFinalDot(String domain) {
    return domain.endsWith(".") ? domain.substring(0, domain.length() - 1) : domain;
  }

  private static long number(String part) {
    int radix = part.startsWith("0x") ? 16 : part.startsWith("0") ? 8 : 10;
    long value = part.isEmpty() ? NOT_A_NUMBER : 0;
    for (int i = radix == 16 ? 2 : 0; i < part.length(); i++) {
      int digit = Character.digit(part.charAt(i), radix);
      if (digit < 0) {
        return NOT_A_NUMBER;
      }
      value = Math.min(value * radix + digit, TOO_LARGE);
    }
    return value;
  }
}
