package dev.sxg.disclosure.txt.internal.fields;

import java.util.stream.Stream;

/**
 * A name and a value.
 *
 * @param damaged whether a finding already explains why the value can't be judged
 */
public record Field(int line, String name, String value, boolean damaged) {
  public static final String ACKNOWLEDGMENTS = "Acknowledgments";
  public static final String CANONICAL = "Canonical";
  public static final String CONTACT = "Contact";
  public static final String CSAF = "CSAF";
  public static final String ENCRYPTION = "Encryption";
  public static final String EXPIRES = "Expires";
  public static final String HIRING = "Hiring";
  public static final String POLICY = "Policy";
  public static final String LANGUAGES = "Preferred-Languages";

  public boolean is(String other) {
    return name.equalsIgnoreCase(other);
  }

  boolean holdsUri(FieldSyntax kind) {
    return isKnown(kind) && !is(EXPIRES) && !is(LANGUAGES);
  }

  boolean isKnown(FieldSyntax kind) {
    return isKnown(name, kind);
  }

  static boolean isKnown(String name, FieldSyntax kind) {
    return Stream.of(
                ACKNOWLEDGMENTS, CANONICAL, CONTACT, ENCRYPTION, EXPIRES, HIRING, POLICY, LANGUAGES)
            .anyMatch(name::equalsIgnoreCase)
        || (kind == FieldSyntax.SECURITY && name.equalsIgnoreCase(CSAF));
  }
}
