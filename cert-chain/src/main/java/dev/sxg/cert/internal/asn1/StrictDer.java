package dev.sxg.cert.internal.asn1;

import dev.sxg.cert.internal.crypto.Der;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;

/** Holds wire formats to DER's framing, which {@link Der} and the libraries do not insist on. */
public final class StrictDer {
  public static final int MAX_ELEMENTS = 50_000;

  /** The JDK takes quadratic time over indefinite lengths, even inside an extension's string. */
  private static final int LONGEST_UNCHECKED_STRING = 8192;

  private static final int CONSTRUCTED = 0x20;
  private static final int FIRST_NON_UNIVERSAL = 0x40;
  private static final int LONG_FORM = 0x80;

  private StrictDer() {}

  /** Checks that the bytes are exactly one element, within the limits of depth and count. */
  public static Der of(byte[] bytes) throws IOException {
    try {
      Der whole = Der.of(bytes);
      check(whole, 1, MAX_ELEMENTS);
      return whole;
    } catch (IllegalArgumentException e) {
      throw new IOException("it is cut short, has bytes after its end or nests too deeply", e);
    }
  }

  /** Like {@link #of}, for a SEQUENCE. */
  public static Der sequence(byte[] bytes) throws IOException {
    require(bytes.length > 0 && bytes[0] == Der.SEQUENCE, "it does not start as DER does");
    return of(bytes);
  }

  /** Puts a tag and a length before content. */
  public static byte[] frame(int tag, byte[] content) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(tag);
    int size = Integer.BYTES - Integer.numberOfLeadingZeros(content.length) / Byte.SIZE;
    if (content.length >= LONG_FORM) {
      out.write(LONG_FORM | size);
    }
    for (int i = Math.max(size, 1) - 1; i >= 0; i--) {
      out.write(content.length >> (Byte.SIZE * i));
    }
    out.writeBytes(content);
    return out.toByteArray();
  }

  /** Returns how many more elements are allowed after this one and all inside it. */
  private static int check(Der element, int depth, int allowed) throws IOException {
    require(depth <= Der.MAX_DEPTH, "it nests too deeply");
    require(allowed > 0, "it has too many elements");
    require(hasShortestLength(element.encoded()), "a length is not in its shortest form");
    int tag = element.tag();
    int left = allowed - 1;
    if ((tag & CONSTRUCTED) != 0) {
      require(
          tag >= FIRST_NON_UNIVERSAL || tag == Der.SEQUENCE || tag == Der.SET,
          "it has a string in pieces");
      for (Der child : element.children()) {
        left = check(child, depth + 1, left);
      }
    } else if (tag == Der.OCTET_STRING || tag == Der.BIT_STRING) {
      byte[] content = element.octets();
      int start = tag == Der.BIT_STRING ? 1 : 0;
      if (content.length > LONGEST_UNCHECKED_STRING && (content[start] & CONSTRUCTED) != 0) {
        left = check(Der.of(Arrays.copyOfRange(content, start, content.length)), depth + 1, left);
      }
    }
    return left;
  }

  private static boolean hasShortestLength(byte[] element) {
    int first = element[1] & 0xff;
    if (first <= LONG_FORM) {
      return first != LONG_FORM;
    }
    return (element[2] & 0xff) >= (first == LONG_FORM + 1 ? LONG_FORM : 1);
  }

  private static void require(boolean holds, String otherwise) throws IOException {
    if (!holds) {
      throw new IOException(otherwise);
    }
  }
}
