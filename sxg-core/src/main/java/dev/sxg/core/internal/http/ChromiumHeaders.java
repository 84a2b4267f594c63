package dev.sxg.core.internal.http;

import java.util.List;
import java.util.Optional;

/** How Chromium reads the headers on which it departs from the web's standards. */
public final class ChromiumHeaders {
  private static final AsciiSet WHITESPACE = new AsciiSet(" \t\n\013\f\r");

  private ChromiumHeaders() {}

  /**
   * Returns a parameter of a type that has this essence. Blanks may surround the equals sign, the
   * last of a name wins, and one parameter without a name or a value spoils them all.
   */
  public static Optional<String> typeParameter(String type, String essence, String name) {
    int semicolon = type.indexOf(';');
    if (semicolon < 0
        || !Tokens.lowerCase(WHITESPACE.trim(type.substring(0, semicolon))).equals(essence)) {
      return Optional.empty();
    }
    String found = null;
    for (String element : Tokens.splitAsBrowsers(type.substring(semicolon + 1), ';')) {
      if (element.isEmpty()) {
        continue;
      }
      NameValue parameter = NameValue.parse(element);
      String written = parameter.written();
      if (written == null || !parameter.hasBothSides()) {
        return Optional.empty();
      }
      if (parameter.name().equals(name)) {
        found = unquote(written);
      }
    }
    return Optional.ofNullable(found);
  }

  /** Returns the type that picks a response's handler: the last that has a slash, in lower case. */
  public static String handledType(List<String> types) {
    String handled = "";
    for (String type : types) {
      String word = type.split("[ \t;(]", 2)[0];
      if (word.indexOf('/') >= 0 && !type.equals("*/*")) {
        handled = word;
      }
    }
    return Tokens.lowerCase(handled);
  }

  /** Returns whether a Content-Disposition asks for a download, as any token but inline does. */
  public static boolean isAttachment(String disposition) {
    String type = Tokens.trim(disposition.split(";", 2)[0]);
    return Tokens.isToken(type) && !type.equalsIgnoreCase("inline");
  }

  /** The closing quote may be missing, and then no backslash escapes. */
  private static String unquote(String written) {
    if (!written.startsWith("\"")) {
      return written;
    }
    return written.length() > 1 && written.endsWith("\"")
        ? written.substring(1, written.length() - 1).replaceAll("(?s)\\\\(.?)", "$1")
        : written.substring(1);
  }
}
