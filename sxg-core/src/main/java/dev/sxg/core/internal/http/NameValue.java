package dev.sxg.core.internal.http;

import org.jspecify.annotations.Nullable;

/** One {@code name} or {@code name=value} of a list, read leniently. The name is in lower case. */
record NameValue(String name, @Nullable String written) {
  static NameValue parse(String element) {
    int equals = element.indexOf('=');
    return equals < 0
        ? new NameValue(Tokens.lowerCase(element), null)
        : new NameValue(
            Tokens.lowerCase(Tokens.trim(element.substring(0, equals))),
            Tokens.trim(element.substring(equals + 1)));
  }

  /** Returns the value without its quotes, or an empty string. */
  String value() {
    return written == null ? "" : Tokens.unquote(written);
  }

  /** Returns whether an equals sign has something on each side, and a quoted value is whole. */
  boolean isWellFormed() {
    if (written == null) {
      return true;
    }
    return hasBothSides()
        && (written.charAt(0) != '"' || Tokens.closingQuote(written, 0) == written.length() - 1);
  }

  /** Returns whether there is a value, after a name that holds no quote. */
  boolean hasBothSides() {
    return written != null && !written.isEmpty() && !name.isEmpty() && name.indexOf('"') < 0;
  }
}
