package dev.sxg.site.internal.html;

import dev.sxg.core.internal.http.Tokens;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Steps through a page's tags, past comments and the text of scripts and the like. It builds no
 * tree. That keeps the search for assets a small part of signing a page.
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
  private boolean styled;
  private final List<String> attributes = new ArrayList<>();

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
    return isStart() && is(name);
  }

  boolean isStart() {
    return nameStart == start + 1;
  }

  boolean closesItself() {
    return html.charAt(end - 2) == '/';
  }

  String name() {
    return Tokens.lowerCase(html.substring(nameStart, nameEnd));
  }

  int length() {
    return end - start;
  }

  boolean hasAttributes() {
    return end - nameEnd > 2;
  }

  /** Returns false only if the tag has no style attribute. */
  boolean mayHaveStyle() {
    return styled;
  }

  /** Returns the text of a script, a style element or the like. */
  String content() {
    return html.substring(end, resume);
  }

  /** Returns the first value of an attribute as written, if the tag has it. */
  @Nullable String attribute(String name) {
    if (attributes.isEmpty()) {
      readAttributes();
    }
    for (int i = 0; i < attributes.size(); i += 2) {
      if (attributes.get(i).equalsIgnoreCase(name)) {
        return attributes.get(i + 1);
      }
    }
    return null;
  }

  /** Lists names and values in turn. */
  private void readAttributes() {
    int at = nameEnd;
    while (at < end - 1) {
      int from = at++;
      if (endsName(html.charAt(from))) {
        continue;
      }
      while (!endsName(html.charAt(at)) && html.charAt(at) != '=') {
        at++;
      }
      attributes.add(html.substring(from, at));
      at = pastBlanks(at);
      String value = "";
      if (html.charAt(at) == '=') {
        from = pastBlanks(at + 1);
        at = pastValue(from);
        int quote = charAt(from) == '"' || charAt(from) == '\'' ? 1 : 0;
        value = html.substring(from + quote, at - quote);
      }
      attributes.add(value);
    }
  }

  private int pastBlanks(int from) {
    int at = from;
    while (Tokens.isAsciiWhitespace(charAt(at))) {
      at++;
    }
    return at;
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
    styled = false;
    attributes.clear();
    while (at < html.length() && html.charAt(at) != '>') {
      if (html.charAt(at) == '=') {
        char before = html.charAt(at - 1);
        styled |= before == 'e' || before == 'E' || before <= ' ';
        at = pastValue(at + 1);
      } else {
        at++;
      }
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
    int at = pastBlanks(from);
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
