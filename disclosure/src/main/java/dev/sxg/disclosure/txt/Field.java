package dev.sxg.disclosure.txt;

/**
 * A name and a value.
 *
 * @param damaged whether a finding already explains why the value can't be judged
 */
record Field(int line, String name, String value, boolean damaged) {
  static final String ACKNOWLEDGMENTS = "Acknowledgments";
  static final String CANONICAL = "Canonical";
  static final String CONTACT = "Contact";
  static final String CSAF = "CSAF";
  static final String ENCRYPTION = "Encryption";
  static final String EXPIRES = "Expires";
  static final String HIRING = "Hiring";
  static final String POLICY = "Policy";
  static final String LANGUAGES = "Preferred-Languages";

  boolean is(String other) {
    return name.equalsIgnoreCase(other);
  }

  boolean holdsUri(TxtKind kind) {
    return is(ACKNOWLEDGMENTS)
        || is(CANONICAL)
        || is(CONTACT)
        || is(ENCRYPTION)
        || is(HIRING)
        || is(POLICY)
        || (is(CSAF) && kind == TxtKind.SECURITY);
  }

  boolean isKnown(TxtKind kind) {
    return holdsUri(kind) || is(EXPIRES) || is(LANGUAGES);
  }
}
