package dev.sxg.cert.internal.cbor;

/** CBOR's major types, in the order of their numbers. */
public enum CborType {
  UNSIGNED("an unsigned integer"),
  NEGATIVE("a negative integer"),
  BYTES("a byte string"),
  TEXT("a text string"),
  ARRAY("an array"),
  MAP("a map"),
  TAG("a tag"),
  SIMPLE("a simple value");

  private static final CborType[] BY_NUMBER = values();

  final String phrase;

  CborType(String phrase) {
    this.phrase = phrase;
  }

  /** Returns whether some bytes start as an item of this type would. */
  public boolean starts(byte[] content) {
    return content.length > 0 && of(content[0]) == this;
  }

  static CborType of(byte initial) {
    return BY_NUMBER[(initial & 0xff) >>> 5];
  }

  @SuppressWarnings("EnumOrdinal") // The constants are declared in wire order.
  int initialBits() {
    return ordinal() << 5;
  }
}
