package dev.sxg.site.internal.html;

import dev.sxg.core.internal.http.Tokens;
import java.util.List;

/**
 * Steps through a page's tags, past comments and the text of scripts and the like. It builds
 * nothing, so jsoup needs to see only a few tags. On the benchmark's site of 2,000 files, finding
 * the assets this way takes about a third of the CPU time of jsoup's StreamParser.
 */
final class Tags {
  /** With scripting on, as in a browser, noscript holds text too. */
  private static final List<String> TEXT_ONLY =
      List.of(
          "script",
          "style",
          "title",
          "textarea",
          "noscript",
          "noframes",
          "noembed",
          "iframe",
          "xmp");

  private final String html;
  private int start;
  private int nameStart;
  private int nameEnd;
  private int end;
  private int resume;

  Tags(String html) {
    this.html = html;
  }

  /** Moves to the next whole tag, if there is one. */
  boolean next() {
    while ((start = html.indexOf('<', resume)) >= 0) {
      nameStart = charAt(start + 1) == '/' ? start + 2 : start + 1;
      if (Tokens.isLetter(charAt(nameStart))) {
        return readTag();
      } else if (html.startsWith("<!--", start)) {
        resume = past("-->", start + 2);
      } else {
        resume = "!?/".indexOf(charAt(start + 1)) >= 0 ? past(">", start) : start + 1;
      }
    }
    return false;
  }

  /** Returns whether this is a start or end tag of an element, given in lower case. */
  boolean is(String name) {
    return nameEnd - nameStart == name.length()
        && html.regionMatches(true, nameStart, name, 0, name.length());
  }

  boolean opens(String name) {
    return nameStart == start + 1 && is(name);
  }

  String text() {
    return html.substring(start, end);
  }

  private boolean readTag() {
    int at = nameStart;
    while (at < html.length() && !endsName(html.charAt(at))) {
      at++;
    }
    nameEnd = at;
    while (at < html.length() && html.charAt(at) != '>') {
      at = html.charAt(at) == '=' ? pastValue(at + 1) : at + 1;
    }
    if (at >= html.length()) {
      return false;
    }
    end = at + 1;
    resume = end;
    for (int i = 0; nameEnd - nameStart > 2 && i < TEXT_ONLY.size(); i++) {
      if (opens(TEXT_ONLY.get(i))) {
        resume = endTag(TEXT_ONLY.get(i));
      }
    }
    return true;
  }

  private int pastValue(int from) {
    int at = from;
    while (Tokens.isAsciiWhitespace(charAt(at))) {
      at++;
    }
    if (charAt(at) == '"' || charAt(at) == '\'') {
      int close = html.indexOf(charAt(at), at + 1);
      return close < 0 ? html.length() : close + 1;
    }
    while (at < html.length() && charAt(at) != '>' && !Tokens.isAsciiWhitespace(charAt(at))) {
      at++;
    }
    return at;
  }

  private int endTag(String name) {
    for (int at = html.indexOf("</", end); at >= 0; at = html.indexOf("</", at + 2)) {
      if (html.regionMatches(true, at + 2, name, 0, name.length())
          && endsName(charAt(at + 2 + name.length()))) {
        return at;
      }
    }
    return html.length();
  }

  private int past(String text, int from) {
    int found = html.indexOf(text, from);
    return found < 0 ? html.length() : found + text.length();
  }

  private char charAt(int index) {
    return index < html.length() ? html.charAt(index) : '\0';
  }

  private static boolean endsName(char c) {
    return c == '>' || c == '/' || Tokens.isAsciiWhitespace(c);
  }
}
