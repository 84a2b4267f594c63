package dev.sxg.cert.internal.crypto;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A view of one ASN.1 element whose depth and number of parts have been bounded, so that its bytes
 * are safe to give to a recursive parser. Indefinite lengths are read, as PKCS#7 and PKCS#12 files
 * have them. Every method throws {@link IllegalArgumentException} at input of another shape.
 */
public final class Der {
  public static final int INTEGER = 0x02;
  public static final int BIT_STRING = 0x03;
  public static final int OCTET_STRING = 0x04;
  public static final int OID = 0x06;
  public static final int SEQUENCE = 0x30;
  public static final int SET = 0x31;
  public static final int CONTEXT_0 = 0xa0;
  public static final int CONTEXT_1 = 0xa1;
  public static final int MAX_DEPTH = 32;

  private static final int CONSTRUCTED = 0x20;
  private static final int MAX_CHILDREN = 20_000;
  private static final int MAX_ELEMENTS = 400_000;
  private static final int MAX_OID_BYTES = 64;

  private final byte[] bytes;
  private final int start;
  private final int contentStart;
  private final int contentEnd;
  private final int end;
  private final int elements;

  private Der(byte[] bytes, int start, int limit, int depth) {
    require(depth <= MAX_DEPTH && limit - start >= 2 && (bytes[start] & 0x1f) != 0x1f);
    this.bytes = bytes;
    this.start = start;
    int first = bytes[start + 1] & 0xff;
    boolean indefinite = first == 0x80;
    int lengthBytes = first > 0x80 ? first - 0x80 : 0;
    require(lengthBytes <= 4 && lengthBytes <= limit - start - 2);
    contentStart = start + 2 + lengthBytes;
    long length = first < 0x80 ? first : 0;
    for (int i = start + 2; i < contentStart; i++) {
      length = length << 8 | (bytes[i] & 0xff);
    }
    require(length <= limit - contentStart && (isConstructed() || !indefinite));
    int bound = indefinite ? limit : contentStart + (int) length;
    int at = isConstructed() ? contentStart : bound;
    int count = 1;
    while (at < bound && !(indefinite && bytes[at] == 0)) {
      Der child = new Der(bytes, at, bound, depth + 1);
      at = child.end;
      count += child.elements;
      require(count <= MAX_ELEMENTS);
    }
    require(!indefinite || (limit - at >= 2 && bytes[at + 1] == 0));
    contentEnd = at;
    end = indefinite ? at + 2 : at;
    elements = count;
  }

  /** Reads the one element that fills these bytes. */
  public static Der of(byte[] bytes) {
    Der element = at(bytes, 0);
    require(element.end == bytes.length);
    return element;
  }

  /** Reads the element that starts at an offset; more may follow it. */
  public static Der at(byte[] bytes, int offset) {
    return new Der(bytes, offset, bytes.length, 1);
  }

  public int tag() {
    return bytes[start] & 0xff;
  }

  /** Returns the offset just past this element. */
  public int end() {
    return end;
  }

  public List<Der> children() {
    require(isConstructed());
    List<Der> children = new ArrayList<>();
    for (int at = contentStart; at < contentEnd; ) {
      require(children.size() < MAX_CHILDREN);
      Der child = new Der(bytes, at, contentEnd, 1);
      children.add(child);
      at = child.end;
    }
    return children;
  }

  public Der child(int index) {
    List<Der> children = children();
    require(index < children.size());
    return children.get(index);
  }

  /** Returns whether this is a sequence whose first parts have these tags. */
  public boolean startsWith(int... tags) {
    if (tag() != SEQUENCE) {
      return false;
    }
    int at = contentStart;
    for (int tag : tags) {
      if (at == contentEnd || (bytes[at] & 0xff) != tag) {
        return false;
      }
      at = new Der(bytes, at, contentEnd, 1).end;
    }
    return true;
  }

  public byte[] encoded() {
    return Arrays.copyOfRange(bytes, start, end);
  }

  /** Returns the content, with the pieces of a constructed string joined. */
  public byte[] octets() {
    if (!isConstructed()) {
      return Arrays.copyOfRange(bytes, contentStart, contentEnd);
    }
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    for (Der piece : children()) {
      joined.writeBytes(piece.octets());
    }
    return joined.toByteArray();
  }

  /** Returns the content of a bit string of whole bytes. */
  public byte[] bits() {
    require(!isConstructed() && contentStart < contentEnd && bytes[contentStart] == 0);
    return Arrays.copyOfRange(bytes, contentStart + 1, contentEnd);
  }

  public BigInteger integer() {
    require(tag() == INTEGER);
    return new BigInteger(octets());
  }

  /** Returns an object identifier in its dotted form. */
  public String oid() {
    int length = contentEnd - contentStart;
    require(tag() == OID && length > 0 && length <= MAX_OID_BYTES && bytes[contentEnd - 1] >= 0);
    StringBuilder dotted = new StringBuilder();
    long arc = 0;
    for (int i = contentStart; i < contentEnd; i++) {
      require(arc >>> 56 == 0);
      arc = arc << 7 | (bytes[i] & 0x7f);
      if (bytes[i] >= 0) {
        if (dotted.isEmpty()) {
          long root = Math.min(arc / 40, 2);
          dotted.append(root);
          arc -= 40 * root;
        }
        dotted.append('.').append(arc);
        arc = 0;
      }
    }
    return dotted.toString();
  }

  private boolean isConstructed() {
    return (bytes[start] & CONSTRUCTED) != 0;
  }

  private static void require(boolean condition) {
    if (!condition) {
      throw new IllegalArgumentException("malformed ASN.1");
    }
  }
}
