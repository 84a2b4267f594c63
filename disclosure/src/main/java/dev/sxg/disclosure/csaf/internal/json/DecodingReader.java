package dev.sxg.disclosure.csaf.internal.json;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.disclosure.internal.Utf16;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.CodingErrorAction;
import java.util.Locale;

/** Decodes UTF-8, or UTF-16 where the first bytes say so, and stops after a number of bytes. */
public final class DecodingReader extends Reader {
  /** The bytes are not text in their encoding. */
  public static final class BadEncoding extends IOException {
    BadEncoding(String message) {
      super(message);
    }
  }

  /** There are more bytes than allowed. */
  public static final class TooLarge extends IOException {
    public TooLarge(long limit) {
      super("it is larger than the limit of " + (limit >> 20) + " MiB");
    }
  }

  private static final int BUFFER_SIZE = 16_384;

  private final InputStream in;
  private final long limit;
  private final CharsetDecoder decoder;
  private final boolean marked;
  private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER_SIZE);
  private final CharBuffer chars = CharBuffer.allocate(BUFFER_SIZE).flip();
  private long total;
  private boolean ended;

  /** Leaves the stream open. Bad bytes are reported or replaced, as {@code onBadBytes} says. */
  public DecodingReader(InputStream in, long limit, CodingErrorAction onBadBytes)
      throws IOException {
    this.in = in;
    this.limit = limit;
    byte[] head = in.readNBytes(Utf16.HEAD_BYTES);
    total = head.length;
    bytes.put(head).flip();
    String start = new String(head, ISO_8859_1);
    Charset charset = Utf16.detect(head).orElse(UTF_8);
    byte[] mark = "\uFEFF".getBytes(charset);
    marked = start.startsWith(new String(mark, ISO_8859_1));
    bytes.position(marked ? mark.length : 0);
    decoder = charset.newDecoder().onMalformedInput(onBadBytes);
  }

  public Charset charset() {
    return decoder.charset();
  }

  public boolean hasByteOrderMark() {
    return marked;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    if (!chars.hasRemaining() && !decode()) {
      return -1;
    }
    int count = Math.min(length, chars.remaining());
    chars.get(into, offset, count);
    return count;
  }

  // The text before a bad byte is handed out first, so the parser knows where the fault lies.
  private boolean decode() throws IOException {
    while (true) {
      CoderResult result = decoder.decode(bytes, chars.clear(), ended);
      if (chars.flip().hasRemaining()) {
        return true;
      }
      if (result.isError()) {
        throw new BadEncoding(
            String.format(
                Locale.ROOT,
                "byte 0x%02X at offset %d is not valid %s",
                bytes.get(bytes.position()),
                total - bytes.remaining(),
                charset().name()));
      }
      if (ended) {
        return false;
      }
      fill();
    }
  }

  private void fill() throws IOException {
    bytes.compact();
    int count = in.read(bytes.array(), bytes.position(), bytes.remaining());
    ended = count < 0;
    if (!ended) {
      bytes.position(bytes.position() + count);
      total += count;
    }
    bytes.flip();
    if (total > limit) {
      throw new TooLarge(limit);
    }
  }

  @Override
  public void close() {}
}
