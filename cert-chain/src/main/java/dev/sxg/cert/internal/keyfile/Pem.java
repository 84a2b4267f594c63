package dev.sxg.cert.internal.keyfile;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** PEM text, read without regard to lines, since editors, shells and secret stores move them. */
public final class Pem {
  // One dash is enough, so that a careless selection hides no block.
  private static final String BEGIN = "-BEGIN ";
  private static final String END = "-END ";
  private static final int MAX_LABEL = 40;

  private Pem() {}

  /** Writes one block in the strict form of RFC 7468. */
  public static String encode(String label, byte[] der) {
    String body = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der);
    return "-----BEGIN " + label + "-----\n" + body + "\n-----END " + label + "-----\n";
  }

  /**
   * Keeps only ASCII, and undoes the escapes of JSON. That reads UTF-8 and UTF-16 alike, even where
   * {@code cat} has joined one to the other, marks and all.
   */
  static String ascii(byte[] content) {
    byte[] kept = new byte[content.length];
    int length = 0;
    boolean escaped = false;
    for (byte b : content) {
      if (b == '\\') {
        escaped = true;
      } else if (b > 0) {
        kept[length++] = escaped && (b == 'n' || b == 'r' || b == 't') ? (byte) '\n' : b;
        escaped = false;
      }
    }
    return new String(kept, 0, length, US_ASCII);
  }

  /** Returns the blocks, of which there may be one more than the limit. */
  static List<PemOrDerItem> blocks(String text, int limit) {
    List<PemOrDerItem> blocks = new ArrayList<>();
    int at = text.indexOf(BEGIN);
    addHeadless(at < 0 ? text : text.substring(0, at), 0, blocks, limit);
    while (at >= 0 && blocks.size() <= limit) {
      int next = text.indexOf(BEGIN, at + 1);
      read(text.substring(at + BEGIN.length(), next < 0 ? text.length() : next), blocks, limit);
      at = next;
    }
    return blocks;
  }

  /** Reads from a label up to the next block's. */
  private static void read(String part, List<PemOrDerItem> blocks, int limit) {
    String label = label(part, 0);
    ContentKind kind = ContentKind.ofLabel(label);
    int end = part.indexOf(END);
    if (end < label.length() || !label.equals(label(part, end + END.length()))) {
      blocks.add(new PemOrDerItem(kind, null, null));
      return;
    }
    String body = part.substring(label.length(), end);
    String dekInfo = null;
    if (body.contains("DEK-Info:")) {
      Matcher header = Pattern.compile("DEK-Info:\\s*+([\\w-]++,\\p{XDigit}++)").matcher(body);
      if (header.find()) {
        dekInfo = header.group(1);
        body = body.substring(header.end());
      }
    }
    blocks.add(new PemOrDerItem(kind, base64(withoutDashes(body)), dekInfo));
    addHeadless(part, end + 1, blocks, limit);
  }

  /** A block that has lost its first line must not vanish without a word. */
  private static void addHeadless(String part, int from, List<PemOrDerItem> blocks, int limit) {
    for (int stray = part.indexOf(END, from);
        stray >= 0 && blocks.size() <= limit;
        stray = part.indexOf(END, stray + 1)) {
      blocks.add(
          new PemOrDerItem(ContentKind.ofLabel(label(part, stray + END.length())), null, null));
    }
  }

  private static String label(String text, int start) {
    int end = start;
    while (end < text.length()
        && end - start < MAX_LABEL
        && "-\r\n".indexOf(text.charAt(end)) < 0) {
      end++;
    }
    return text.substring(start, end);
  }

  private static String withoutDashes(String body) {
    int start = 0;
    int end = body.length();
    while (start < end && body.charAt(start) == '-') {
      start++;
    }
    while (start < end && body.charAt(end - 1) == '-') {
      end--;
    }
    return body.substring(start, end);
  }

  /** Decodes base64 that may hold white space, or returns null. */
  static byte @Nullable [] base64(String text) {
    StringBuilder compact = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      if (!Character.isWhitespace(text.charAt(i))) {
        compact.append(text.charAt(i));
      }
    }
    try {
      return Base64.getDecoder().decode(compact.toString());
    } catch (IllegalArgumentException e) {
      return null;
    }
  }
}
