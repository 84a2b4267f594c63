package dev.sxg.cert.internal.path;

import dev.sxg.cert.internal.crypto.Der;
import java.io.IOException;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/** Reads the small parts of a certificate. Each method throws at a part of another shape. */
final class Shapes {
  static final int BOOLEAN = 0x01;

  private Shapes() {}

  static void require(boolean holds, String otherwise) throws IOException {
    if (!holds) {
      throw new IOException(otherwise);
    }
  }

  static List<Der> fields(Der element, int tag, int least, int most) throws IOException {
    require(element.tag() == tag, "a field is of the wrong type");
    List<Der> fields = element.children();
    require(fields.size() >= least, fields.isEmpty() ? "a list is empty" : "a field is missing");
    require(fields.size() <= most, "it has a field too many");
    return fields;
  }

  /** Returns the members of a SEQUENCE SIZE (1..MAX). */
  static List<Der> list(Der element) throws IOException {
    return fields(element, Der.SEQUENCE, 1, Integer.MAX_VALUE);
  }

  /** Returns fields that are each optional, and have these tags in this order. */
  static List<Der> optional(List<Der> fields, int... tags) throws IOException {
    int found = 0;
    for (int tag : tags) {
      if (found < fields.size() && fields.get(found).tag() == tag) {
        found++;
      }
    }
    require(found == fields.size(), "a field is unknown or out of order");
    return fields;
  }

  /** Returns an identifier's content in hexadecimal, as its arcs may be of any size. */
  static String oid(Der element) throws IOException {
    require(element.tag() == Der.OID, "an object identifier is missing");
    return HexFormat.of().formatHex(element.octets());
  }

  static byte[] ascii(Der element) throws IOException {
    byte[] text = element.octets();
    for (byte c : text) {
      require(c >= 0, "an IA5String is not ASCII");
    }
    return text;
  }

  /** Checks a count of certificates, which Chromium keeps in one byte. */
  static void count(Der element) throws IOException {
    BigInteger value = new BigInteger(element.octets());
    require(
        value.signum() >= 0
            && value.bitLength() <= Byte.SIZE
            && Arrays.equals(value.toByteArray(), element.octets()),
        "a count is not a number from 0 to 255 in its shortest form");
  }

  /** Returns whether a bit string has any bit set. */
  static boolean bits(Der element) throws IOException {
    byte[] content = element.octets();
    int unused = content[0] & 0xff;
    require(
        content.length == 1
            ? unused == 0
            : unused < Byte.SIZE && (content[content.length - 1] & ((1 << unused) - 1)) == 0,
        "the unused bits of a bit string are not zero");
    return new BigInteger(1, content, 1, content.length - 1).signum() != 0;
  }
}
