package dev.sxg.site.internal.source;

import dev.sxg.cert.Keys;
import dev.sxg.core.Payload;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** A file to sign. A small one is read once; of a large one only the start is held. */
public final class Content {
  private static final int HELD = 1 << 20;
  private static final int CHUNK = 65_536;

  /** Keys in binary or wrapped in base64 show themselves this early. */
  private static final int KEY_START = 256;

  private final Path file;
  private final long size;
  private final byte[] start;

  private Content(Path file, long size, byte[] start) {
    this.file = file;
    this.size = size;
    this.start = start;
  }

  public static Content read(Path file) throws IOException {
    long size = Files.size(file);
    if (size <= HELD) {
      byte[] whole = Files.readAllBytes(file);
      return new Content(file, whole.length, whole);
    }
    try (InputStream in = Files.newInputStream(file)) {
      return new Content(file, size, in.readNBytes(HELD));
    }
  }

  public Path file() {
    return file;
  }

  public long size() {
    return size;
  }

  /** Returns the first MiB, not copied. */
  public byte[] start() {
    return start;
  }

  public Payload payload() {
    return isWhole() ? Payload.of(start) : Payload.of(file);
  }

  public boolean looksPrivate() {
    return Keys.looksPrivate(
        hasKeyMark() ? start : Arrays.copyOf(start, Math.min(start.length, KEY_START)));
  }

  /** Returns whether a stream holds exactly these bytes. */
  public boolean isSameAs(InputStream other) throws IOException {
    if (isWhole()) {
      byte[] theirs = new byte[start.length + 1];
      int count = other.readNBytes(theirs, 0, theirs.length);
      return Arrays.equals(start, 0, start.length, theirs, 0, count);
    }
    byte[] ours = new byte[CHUNK];
    byte[] theirs = new byte[CHUNK];
    try (InputStream in = Files.newInputStream(file)) {
      int count;
      do {
        count = in.readNBytes(ours, 0, CHUNK);
        if (!Arrays.equals(ours, 0, count, theirs, 0, other.readNBytes(theirs, 0, CHUNK))) {
          return false;
        }
      } while (count == CHUNK);
      return true;
    }
  }

  boolean isUtf8() throws IOException {
    CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
    CharBuffer ignored = CharBuffer.allocate((int) Math.min(size + 2, 4096));
    if (isWhole()) {
      return decodes(decoder, ByteBuffer.wrap(start), ignored, true);
    }
    ByteBuffer bytes = ByteBuffer.allocate(CHUNK);
    try (var channel = Files.newByteChannel(file)) {
      boolean last = false;
      while (!last) {
        last = channel.read(bytes) < 0;
        if (!decodes(decoder, bytes.flip(), ignored, last)) {
          return false;
        }
        bytes.compact();
      }
      return true;
    }
  }

  /** Only text with one of these marks can hold a key past its start. One pass finds any. */
  private boolean hasKeyMark() {
    for (int i = 0; i < start.length; i++) {
      byte b = start[i];
      if (b == 'G' && (at(i - 2, "BEGIN ") || at(i - 4, "B\0E\0G\0I\0N") || at(i - 1, "AGE-"))) {
        return true;
      } else if (b == 'k' && at(i - 1, "\"kty\"")) {
        return true;
      }
    }
    return false;
  }

  private boolean at(int from, String mark) {
    boolean same = from >= 0 && from + mark.length() <= start.length;
    for (int i = 0; same && i < mark.length(); i++) {
      same = start[from + i] == mark.charAt(i);
    }
    return same;
  }

  private boolean isWhole() {
    return size == start.length;
  }

  private static boolean decodes(
      CharsetDecoder decoder, ByteBuffer bytes, CharBuffer ignored, boolean last) {
    CoderResult result;
    do {
      result = decoder.decode(bytes, ignored.clear(), last);
    } while (result.isOverflow());
    return !result.isError();
  }
}
