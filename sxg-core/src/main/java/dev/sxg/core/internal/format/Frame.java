package dev.sxg.core.internal.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sxg.cert.internal.support.Sha256;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Base64;

/** Section 5.3: the three fields before the payload, as they arrived. The arrays are shared. */
public final class Frame {
  private static final byte[] MAGIC = Wire.MAGIC.getBytes(ISO_8859_1);
  private static final int VERSION_BYTES = 18;

  private final byte[] url;
  private final String signature;
  private final byte[] headers;

  private Frame(byte[] url, String signature, byte[] headers) {
    this.url = url;
    this.signature = signature;
    this.headers = headers;
  }

  /** Joins three fields, if each is within the format's limit. */
  public static Frame of(byte[] url, String signature, byte[] headers) throws SxgException {
    if (url.length > Wire.MAX_URL) {
      throw tooLong(Reason.URL_INVALID, "the URL", url.length, Wire.MAX_URL, "use a shorter URL");
    }
    checkLengths(signature.length(), headers.length);
    return new Frame(url, signature, headers);
  }

  /** Reads up to the first byte of the payload, and no further. */
  public static Frame read(InputStream in) throws IOException {
    checkMagic(in);
    byte[] url = read(in, number(read(in, 2, "the URL's length"), 0, 2), "the URL");
    byte[] lengths = read(in, 6, "the length fields");
    int signatureLength = number(lengths, 0, 3);
    int headersLength = number(lengths, 3, 3);
    checkLengths(signatureLength, headersLength);
    String signature = new String(read(in, signatureLength, "the Signature header"), ISO_8859_1);
    return new Frame(url, signature, read(in, headersLength, "the signed headers"));
  }

  /**
   * Returns how many bytes {@link #read} will take, as far as the first {@code count} of them tell.
   * Once that is no more than {@code count}, it can read or refuse without waiting.
   */
  public static int bytesNeeded(byte[] start, int count) {
    int url = MAGIC.length + 2;
    if (count < MAGIC.length || !Arrays.equals(start, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
      return MAGIC.length;
    }
    if (count < url) {
      return url;
    }
    int fields = url + number(start, MAGIC.length, 2) + 6;
    if (count < fields) {
      return fields;
    }
    int signature = number(start, fields - 6, 3);
    int headers = number(start, fields - 3, 3);
    return signature > Wire.MAX_SIGNATURE || headers > Wire.MAX_HEADERS
        ? fields
        : fields + signature + headers;
  }

  public byte[] url() {
    return url;
  }

  public String signature() {
    return signature;
  }

  public byte[] headers() {
    return headers;
  }

  public Frame withSignature(String other) throws SxgException {
    return of(url, other, headers);
  }

  public int length() {
    return MAGIC.length + 2 + url.length + 6 + signature.length() + headers.length;
  }

  /** Returns the length that it would have with another signature, if that is within the limit. */
  public int lengthWithSignatureOf(int signatureLength) throws SxgException {
    checkLengths(signatureLength, headers.length);
    return length() - signature.length() + signatureLength;
  }

  public byte[] toBytes() {
    byte[] bytes = new byte[length()];
    copyTo(bytes);
    return bytes;
  }

  public void copyTo(byte[] start) {
    ByteBuffer out = ByteBuffer.wrap(start).put(MAGIC).putShort((short) url.length).put(url);
    out.put((byte) (signature.length() >>> 16)).putShort((short) signature.length());
    out.put((byte) (headers.length >>> 16)).putShort((short) headers.length);
    out.put(signature.getBytes(ISO_8859_1)).put(headers);
  }

  /** Names this version of the resource. The headers hold the payload's digest. */
  public String version() {
    MessageDigest digest = Sha256.newDigest();
    digest.update(ByteBuffer.allocate(2).putShort((short) url.length).array());
    digest.update(url);
    return Base64.getUrlEncoder()
        .encodeToString(Arrays.copyOf(digest.digest(headers), VERSION_BYTES));
  }

  private static void checkMagic(InputStream in) throws IOException {
    byte[] magic = new byte[MAGIC.length];
    int count = in.readNBytes(magic, 0, magic.length);
    if (!Arrays.equals(magic, 0, count, MAGIC, 0, count)) {
      String found = new String(magic, 0, count, ISO_8859_1);
      throw new SxgException(
          Check.failed(
                  Reason.EXCHANGE_MAGIC,
                  found.startsWith(Wire.MAGIC_START)
                      ? "this exchange is of another version than b3"
                      : "this is not a signed exchange",
                  "give a file of type " + Wire.MEDIA_TYPE + ", not compressed")
              .with("found", found)
              .with("expected", Wire.MAGIC));
    }
    if (count < magic.length) {
      throw truncated("the file signature", magic.length, count);
    }
  }

  private static void checkLengths(int signature, int headers) throws SxgException {
    if (signature > Wire.MAX_SIGNATURE) {
      throw tooLong(
          Reason.EXCHANGE_SIGNATURE_TOO_LONG,
          "the Signature header",
          signature,
          Wire.MAX_SIGNATURE,
          "use fewer signatures or shorter URLs, and an https cert-url in place of a data: one");
    }
    if (headers > Wire.MAX_HEADERS) {
      throw tooLong(
          Reason.EXCHANGE_HEADERS_TOO_LONG,
          "the header block",
          headers,
          Wire.MAX_HEADERS,
          "sign fewer or shorter headers");
    }
  }

  private static byte[] read(InputStream in, int length, String what) throws IOException {
    byte[] bytes = new byte[length];
    int count = in.readNBytes(bytes, 0, length);
    if (count < length) {
      throw truncated(what, length, count);
    }
    return bytes;
  }

  private static int number(byte[] bytes, int offset, int size) {
    int value = 0;
    for (int i = 0; i < size; i++) {
      value = value << 8 | (bytes[offset + i] & 0xff);
    }
    return value;
  }

  private static SxgException truncated(String what, int needed, int found) {
    return new SxgException(
        Check.failed(
                Reason.EXCHANGE_TRUNCATED,
                "the exchange ends inside " + what,
                "fetch or copy it again")
            .with("needed", needed)
            .with("found", found));
  }

  private static SxgException tooLong(
      Reason reason, String what, int length, int limit, String cure) {
    return new SxgException(
        Check.failed(reason, what + " is " + length + " bytes, over the limit of " + limit, cure)
            .with("length", length)
            .with("limit", limit));
  }
}
