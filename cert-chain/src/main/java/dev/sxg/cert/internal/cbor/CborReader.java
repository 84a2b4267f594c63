package dev.sxg.cert.internal.cbor;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Arrays;

/**
 * Reads one canonical CBOR item. The whole item is checked before anything is handed out, so every
 * length that a caller sees is backed by bytes that are there.
 */
public final class CborReader {
  /** The nesting that Chromium allows; the draft's formats need three levels. */
  public static final int MAX_DEPTH = 16;

  private static final String CURE = "make the file again with a tool that writes canonical CBOR";
  private static final int FALSE = 20;
  private static final int ONE_BYTE = 24;
  private static final int EIGHT_BYTES = 27;
  private static final int INDEFINITE = 31;

  private final byte[] input;
  private final String what;
  private final Reason wrongShape;
  private int position;
  private boolean plain = true;

  private CborReader(byte[] input, String what, Reason wrongShape) {
    this.input = input;
    this.what = what;
    this.wrongShape = wrongShape;
  }

  /**
   * Checks that the input is exactly one canonical item, and returns a reader at its start.
   *
   * @param what names the input in messages, such as "the chain"
   * @param wrongShape the reason given when a later read meets an item of another type
   */
  public static CborReader of(byte[] input, String what, Reason wrongShape) throws SxgException {
    CborReader reader = new CborReader(input, what, wrongShape);
    reader.skip();
    if (reader.position != input.length) {
      throw reader.fault(Reason.CBOR_MALFORMED, "has bytes after its CBOR item");
    }
    reader.position = 0;
    return reader;
  }

  /**
   * Returns whether canonical input keeps to what Chromium reads: no tag, float, unassigned simple
   * value or integer past 64 signed bits, and only integers and strings as keys.
   */
  public static boolean isPlain(byte[] input) {
    try {
      return of(input, "the input", Reason.CBOR_MALFORMED).plain;
    } catch (SxgException e) {
      return false;
    }
  }

  /** Returns the offset of the next item. */
  public int position() {
    return position;
  }

  /** Returns the type of the next item. */
  public CborType peek() throws SxgException {
    need(1);
    return CborType.of(input[position]);
  }

  /** Enters an array and returns its number of items. */
  public int readArray() throws SxgException {
    return (int) expect(CborType.ARRAY);
  }

  /** Enters a map and returns its number of pairs. */
  public int readMap() throws SxgException {
    return (int) expect(CborType.MAP);
  }

  public long readUnsigned() throws SxgException {
    long value = expect(CborType.UNSIGNED);
    if (value < 0) {
      throw fault(wrongShape, "has an integer above 2^63");
    }
    return value;
  }

  public byte[] readBytes() throws SxgException {
    return take((int) expect(CborType.BYTES));
  }

  public String readText() throws SxgException {
    return new String(take((int) expect(CborType.TEXT)), UTF_8);
  }

  /** Passes over the next item, with all that is inside it. */
  public void skip() throws SxgException {
    checkItem(0);
  }

  private void checkItem(int depth) throws SxgException {
    if (depth > MAX_DEPTH) {
      throw fault(Reason.CBOR_TOO_COMPLEX, "is nested more than " + MAX_DEPTH + " levels deep");
    }
    CborType type = peek();
    int info = input[position] & 0x1f;
    long argument = readArgument();
    plain &= type != CborType.TAG && argument >= 0;
    plain &= type != CborType.SIMPLE || (info >= FALSE && info < ONE_BYTE);
    switch (type) {
      case BYTES -> position = need(argument) + position;
      case TEXT -> checkText(need(argument));
      case ARRAY -> {
        for (int left = need(argument); left > 0; left--) {
          checkItem(depth + 1);
        }
      }
      case MAP -> checkPairs(need(argument), depth + 1);
      case TAG -> checkItem(depth + 1);
      case UNSIGNED, NEGATIVE, SIMPLE -> {}
    }
  }

  private void checkText(int length) throws SxgException {
    try {
      UTF_8.newDecoder().decode(ByteBuffer.wrap(input, position, length));
    } catch (CharacterCodingException e) {
      throw fault(Reason.CBOR_MALFORMED, "has a text string that is not UTF-8");
    }
    position += length;
  }

  private void checkPairs(int count, int depth) throws SxgException {
    int lastStart = 0;
    int lastEnd = 0;
    for (int i = 0; i < count; i++) {
      int start = position;
      plain &= peek().compareTo(CborType.TEXT) <= 0;
      checkItem(depth);
      int order = Arrays.compareUnsigned(input, lastStart, lastEnd, input, start, position);
      if (order >= 0) {
        throw fault(
            Reason.CBOR_NOT_CANONICAL,
            order == 0 ? "repeats a map key" : "has map keys out of order");
      }
      lastStart = start;
      lastEnd = position;
      checkItem(depth);
    }
  }

  private long readArgument() throws SxgException {
    CborType type = peek();
    int info = input[position++] & 0x1f;
    if (info < ONE_BYTE) {
      return info;
    }
    if (info == INDEFINITE
        && type.compareTo(CborType.BYTES) >= 0
        && type.compareTo(CborType.MAP) <= 0) {
      throw fault(Reason.CBOR_NOT_CANONICAL, "has an item of indefinite length");
    }
    if (info > EIGHT_BYTES) {
      throw fault(Reason.CBOR_MALFORMED, "has a reserved initial byte");
    }
    int size = need(1 << (info - ONE_BYTE));
    long value = 0;
    for (int i = 0; i < size; i++) {
      value = value << 8 | (input[position++] & 0xff);
    }
    // The draft gives floating-point numbers no canonical form.
    boolean isFloat = type == CborType.SIMPLE && size > 1;
    if (!isFloat && CborWriter.argumentSize(value) != size) {
      throw fault(
          Reason.CBOR_NOT_CANONICAL, "has a number or length longer than its shortest form");
    }
    return value;
  }

  private long expect(CborType wanted) throws SxgException {
    CborType found = peek();
    if (found != wanted) {
      throw fault(wrongShape, "has " + found.phrase + " where " + wanted.phrase + " belongs");
    }
    return readArgument();
  }

  private byte[] take(int length) {
    position += length;
    return Arrays.copyOfRange(input, position - length, position);
  }

  /** Every item takes a byte at least, so this bounds counts as well as lengths. */
  private int need(long count) throws SxgException {
    if (Long.compareUnsigned(count, input.length - position) > 0) {
      throw fault(Reason.CBOR_MALFORMED, "ends inside a CBOR item");
    }
    return (int) count;
  }

  private SxgException fault(Reason reason, String problem) {
    return new SxgException(
        Check.failed(reason, what + " " + problem, CURE).with("offset", position));
  }
}
