package dev.sxg.site.internal.html;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sxg.core.internal.http.Tokens;
import java.nio.charset.Charset;
import java.util.Optional;

/** The character encoding that a file declares for itself, as a label in lower case. */
public final class Encodings {
  public static final String UTF_8 = "utf-8";

  /** Browsers must look at 1,024 bytes, and in practice read on to the end of the head. */
  private static final int SEARCHED = 8192;

  private Encodings() {}

  public static Optional<String> ofBom(byte[] start) {
    String text = text(start, 3);
    if (text.equals("\u00ef\u00bb\u00bf")) {
      return Optional.of(UTF_8);
    } else if (text.startsWith("\u00ff\u00fe")) {
      return Optional.of("utf-16le");
    }
    return text.startsWith("\u00fe\u00ff") ? Optional.of("utf-16be") : Optional.empty();
  }

  /** Reads a page's {@code <meta charset>}, or its older form with {@code http-equiv}. */
  public static Optional<String> ofPage(byte[] start) {
    Tags tags = new Tags(text(start, SEARCHED));
    while (tags.next() && !tags.opens("body")) {
      if (tags.opens("meta")) {
        Optional<String> label = ofMeta(Tokens.lowerCase(tags.text()));
        if (label.isPresent()) {
          return label;
        }
      }
    }
    return Optional.empty();
  }

  /** Reads a style sheet's {@code @charset}, which has only one spelling. */
  public static Optional<String> ofStyleSheet(byte[] start) {
    String text = text(start, 64);
    return text.startsWith("@charset \"")
        ? label(Tokens.lowerCase(text), "@charset".length())
        : Optional.empty();
  }

  private static Optional<String> ofMeta(String tag) {
    int at = tag.indexOf("charset");
    boolean pragma = tag.contains("http-equiv") && tag.contains("content-type");
    int content = tag.indexOf("content");
    // Otherwise the word is only part of a description.
    return at >= 0 && (pragma || content < 0 || at < content)
        ? label(tag, at + "charset".length())
        : Optional.empty();
  }

  private static Optional<String> label(String text, int from) {
    int start = from;
    while (start < text.length() && "=\"' \t\r\n".indexOf(text.charAt(start)) >= 0) {
      start++;
    }
    int end = start;
    while (end < text.length() && isInLabel(text.charAt(end), end == start)) {
      end++;
    }
    String label = text.substring(start, end);
    // What could be read as ASCII is not UTF-16, and browsers take it for UTF-8.
    if (label.equals("utf8") || label.startsWith("utf-16")) {
      return Optional.of(UTF_8);
    }
    return !label.isEmpty() && Charset.isSupported(label) ? Optional.of(label) : Optional.empty();
  }

  private static boolean isInLabel(char c, boolean first) {
    return Tokens.isLetter(c) || Tokens.isDigit(c) || (!first && (c == '-' || c == '_'));
  }

  private static String text(byte[] bytes, int limit) {
    return new String(bytes, 0, Math.min(bytes.length, limit), ISO_8859_1);
  }
}
