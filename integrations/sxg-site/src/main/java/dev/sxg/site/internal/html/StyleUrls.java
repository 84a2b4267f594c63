package dev.sxg.site.internal.html;

import dev.sxg.core.internal.http.Tokens;
import dev.sxg.site.internal.html.Need.Role;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;

/** Finds the imports, fonts and images of CSS, past comments and strings. */
final class StyleUrls {
  /** Browsers pass over these fonts, and take the next source. */
  private static final Pattern OLD_FONT = Pattern.compile("(?i)[^?#]*\\.(eot|svgz?)([?#].*)?");

  private static final Pattern CORS_PROPERTY =
      Pattern.compile("(-webkit-)?mask(-image)?|shape-outside");

  private final String css;
  private final List<Need> needs = new ArrayList<>();
  private int at;

  /** The first word of the present rule or declaration. */
  private String subject = "";

  private boolean fontFace;
  private boolean fontChosen;
  private int depth;
  private int imageSetDepth = -1;

  private StyleUrls(String css) {
    this.css = css;
  }

  /** Returns the needs of a style sheet or a style attribute, with their URLs as written. */
  static List<Need> in(String css) {
    StyleUrls reader = new StyleUrls(css);
    while (reader.at < css.length()) {
      reader.step();
    }
    return reader.needs;
  }

  private void step() {
    char c = css.charAt(at);
    if (c == '/' && css.startsWith("/*", at)) {
      int end = css.indexOf("*/", at + 2);
      at = end < 0 ? css.length() : end + 2;
    } else if (c == '"' || c == '\'') {
      String text = string();
      if (depth == imageSetDepth || (depth == 0 && subject.equals("@import"))) {
        found(text);
      }
    } else if (c == '@' || isInWord(c)) {
      word();
    } else {
      at++;
      punctuation(c);
    }
  }

  private void punctuation(char c) {
    if (c == '(') {
      depth++;
    } else if (c == ')') {
      imageSetDepth = depth == imageSetDepth ? -1 : imageSetDepth;
      depth = Math.max(0, depth - 1);
    } else if (c == '{' || c == '}' || c == ';') {
      fontFace = c == ';' ? fontFace : c == '{' && subject.equals("@font-face");
      fontChosen = false;
      subject = "";
      depth = 0;
      imageSetDepth = -1;
    }
  }

  private void word() {
    int start = at;
    do {
      at = Math.min(css.length(), at + (css.charAt(at) == '\\' ? 2 : 1));
    } while (at < css.length() && isInWord(css.charAt(at)));
    boolean function = css.startsWith("(", at);
    if (!function && !subject.isEmpty()) {
      return;
    }
    String word = Tokens.lowerCase(css.substring(start, at));
    if (!function) {
      subject = word;
    } else if (word.equals("url")) {
      url();
    } else if (word.endsWith("image-set")) {
      imageSetDepth = depth + 1;
    }
  }

  private void url() {
    depth++;
    do {
      at++;
    } while (at < css.length() && Tokens.isAsciiWhitespace(css.charAt(at)));
    found(css.startsWith("\"", at) || css.startsWith("'", at) ? string() : until(')').strip());
  }

  private String string() {
    String text = until(css.charAt(at++));
    at++;
    return text;
  }

  /** Reads up to a character or the end of the line, and undoes escapes. */
  private String until(char end) {
    StringBuilder text = new StringBuilder();
    while (at < css.length() && css.charAt(at) != end && css.charAt(at) != '\n') {
      char c = css.charAt(at++);
      if (c != '\\') {
        text.append(c);
      } else if (at < css.length()) {
        escape(text);
      }
    }
    return text.toString();
  }

  private void escape(StringBuilder text) {
    int start = at;
    while (at < Math.min(css.length(), start + 6) && HexFormat.isHexDigit(css.charAt(at))) {
      at++;
    }
    if (at > start) {
      int point = HexFormat.fromHexDigits(css, start, at);
      text.appendCodePoint(point > 0 && Character.isValidCodePoint(point) ? point : 0xFFFD);
    } else if (css.charAt(at) != '\n' && css.charAt(at) != '\r') {
      text.append(css.charAt(at++));
      return;
    }
    if (at < css.length() && Tokens.isAsciiWhitespace(css.charAt(at))) {
      at += css.startsWith("\r\n", at) ? 2 : 1;
    }
  }

  private void found(String url) {
    if (subject.equals("@import")) {
      needs.add(Need.of(url, Role.SHOWN, "style", false));
    } else if (fontFace && (fontChosen || OLD_FONT.matcher(url).matches())) {
      needs.add(Need.of(url, Role.MENTION));
    } else if (fontFace) {
      fontChosen = true;
      needs.add(Need.of(url, Role.SHOWN, "font", true));
    } else if (!subject.startsWith("@")) {
      needs.add(Need.of(url, Role.DEFERRED, "image", CORS_PROPERTY.matcher(subject).matches()));
    }
  }

  private static boolean isInWord(char c) {
    return Tokens.isLetter(c) || Tokens.isDigit(c) || c == '-' || c == '_' || c == '\\' || c > 127;
  }
}
