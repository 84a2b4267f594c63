package dev.sxg.disclosure.txt.internal.fields;

import java.util.Locale;

/** Which file's fields and date form apply. */
public enum FieldSyntax {
  SECURITY,
  CANARY;

  String fileName() {
    return name().toLowerCase(Locale.ROOT) + ".txt";
  }
}
