package dev.sxg.disclosure.txt.internal.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

/**
 * A line without its end.
 *
 * @param octets one char for each byte, since a signature covers bytes that may not be UTF-8
 */
public record Line(int number, String octets) {
  /** Without the spaces and tabs at its end, which neither the grammar nor a signature counts. */
  public String trimmed() {
    int end = octets.length();
    while (end > 0 && isBlank(octets.charAt(end - 1))) {
      end--;
    }
    return octets.substring(0, end);
  }

  /** The trimmed line read as UTF-8, with U+FFFD for what is not. */
  public String decoded() {
    return new String(trimmed().getBytes(ISO_8859_1), UTF_8);
  }

  public boolean isBlank() {
    return trimmed().isEmpty();
  }

  private static boolean isBlank(char c) {
    return c == ' ' || c == '\t';
  }
}
