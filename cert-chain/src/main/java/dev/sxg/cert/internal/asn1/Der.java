package dev.sxg.cert.internal.asn1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The framing of one DER element. Libraries accept BER and re-encode what they parse; this refuses
 * loose framing and gives the bytes as they arrived, which is what signatures and hashes cover.
 */
public final class Der {
  public static final int MAX_DEPTH = 32;
  public static final int MAX_ELEMENTS = 50_000;

  /** The JDK takes quadratic time over indefinite lengths, even inside an extension's string. */
  private static final int LONGEST_UNCHECKED_STRING = 8192;

  private static final int CONSTRUCTED = 0x20;
  private static final int BIT_STRING = 0x03;
  private static final int OCTET_STRING = 0x04;
  private static final int SEQUENCE = 0x30;
  private static final int SET = 0x31;

  private final byte[] source;
  private final int start;
  private final int contentStart;
  private final int end;

  private Der(byte[] source, int start, int limit) throws IOException {
    require(limit - start >= 2, "it is cut short");
    require((source[start] & 0x1f) != 0x1f, "it has a tag of several bytes");
    int position = start + 2;
    int length = source[start + 1] & 0xff;
    if (length >= 0x80) {
      int size = length & 0x7f;
      require(size != 0, "it has an indefinite length");
      require(size <= 3 && size <= limit - position, "it is cut short");
      length = 0;
      for (int i = 0; i < size; i++) {
        length = length << 8 | (source[position++] & 0xff);
      }
      require(length >= 0x80 && source[start + 2] != 0, "a length is not in its shortest form");
    }
    require(length <= limit - position, "it is cut short");
    this.source = source;
    this.start = start;
    this.contentStart = position;
    this.end = position + length;
  }

  /** Checks that the bytes are exactly one element, within the limits of depth and count. */
  public static Der of(byte[] bytes) throws IOException {
    Der whole = new Der(bytes, 0, bytes.length);
    require(whole.end == bytes.length, "it has bytes after its end");
    whole.check(0, MAX_ELEMENTS);
    return whole;
  }

  /** Like {@link #of}, for a SEQUENCE. */
  public static Der sequence(byte[] bytes) throws IOException {
    require(bytes.length > 0 && bytes[0] == SEQUENCE, "it does not start as DER does");
    return of(bytes);
  }

  /** Puts a tag and a length before content. */
  public static byte[] frame(int tag, byte[] content) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(tag);
    int size = Integer.BYTES - Integer.numberOfLeadingZeros(content.length) / Byte.SIZE;
    if (content.length >= 0x80) {
      out.write(0x80 | size);
    }
    for (int i = Math.max(size, 1) - 1; i >= 0; i--) {
      out.write(content.length >> (Byte.SIZE * i));
    }
    out.writeBytes(content);
    return out.toByteArray();
  }

  public int tag() {
    return source[start] & 0xff;
  }

  public byte[] encoded() {
    return Arrays.copyOfRange(source, start, end);
  }

  public byte[] content() {
    return Arrays.copyOfRange(source, contentStart, end);
  }

  public List<Der> children() throws IOException {
    List<Der> children = new ArrayList<>();
    int position = contentStart;
    while (position < end) {
      Der child = new Der(source, position, end);
      children.add(child);
      position = child.end;
    }
    return children;
  }

  public Der child(int index) throws IOException {
    List<Der> children = children();
    require(index < children.size(), "a field is missing");
    return children.get(index);
  }

  /** Returns how many more elements are allowed after this one and all inside it. */
  private int check(int depth, int allowed) throws IOException {
    require(depth <= MAX_DEPTH, "it is nested too deeply");
    require(allowed > 0, "it has too many elements");
    int inner = tag() == BIT_STRING ? contentStart + 1 : contentStart;
    if ((tag() & CONSTRUCTED) != 0) {
      require(tag() >= 0x40 || tag() == SEQUENCE || tag() == SET, "it has a string in pieces");
    } else if (!wrapsLargeStructure(inner)) {
      return allowed - 1;
    }
    int left = allowed - 1;
    while (inner < end) {
      Der child = new Der(source, inner, end);
      left = child.check(depth + 1, left);
      inner = child.end;
    }
    return left;
  }

  private boolean wrapsLargeStructure(int inner) {
    return (tag() == OCTET_STRING || tag() == BIT_STRING)
        && end - inner > LONGEST_UNCHECKED_STRING
        && (source[inner] & CONSTRUCTED) != 0;
  }

  private static void require(boolean holds, String otherwise) throws IOException {
    if (!holds) {
      throw new IOException(otherwise);
    }
  }
}
