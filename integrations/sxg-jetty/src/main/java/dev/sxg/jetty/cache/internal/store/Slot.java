package dev.sxg.jetty.cache.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.internal.support.Sha256;
import dev.sxg.core.internal.url.WebUrl;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What is kept in memory of every stored file. A file never changes: a new version of a URL gets a
 * new slot. All that is needed to make one stands in the file's name, so that starting reads none.
 */
public final class Slot {
  /** Roughly what a slot takes of the heap, with its key, times and place in the index. */
  static final int HEAP_BYTES = 256;

  private static final Pattern NAME = Pattern.compile("[0-9a-f]{32}(\\.[0-9a-f]{16}){2}");
  private static final HexFormat HEX = HexFormat.of();

  /** Grows with each file that is stored. */
  public final long serial;

  public final Schedule schedule = new Schedule();

  final Key key;
  final Path publisherFolder;
  final long certificate;
  final long diskBytes;
  volatile long lastUsed;
  volatile boolean removed;

  /** Half of a URL's SHA-256. The file holds the URL itself. */
  record Key(long high, long low) {
    static Key of(WebUrl url) {
      ByteBuffer hash = ByteBuffer.wrap(Sha256.of(url.toString().getBytes(UTF_8)));
      return new Key(hash.getLong(), hash.getLong());
    }
  }

  Slot(Key key, Path publisherFolder, long certificate, long serial, long length) {
    this.key = key;
    this.publisherFolder = publisherFolder;
    this.certificate = certificate;
    this.serial = serial;
    this.diskBytes = EntryStore.onDisk(length);
    this.lastUsed = serial;
  }

  /** Returns the slot of a file, unless its name is none of ours. */
  static @Nullable Slot ofFile(Path publisherFolder, String name, long length) {
    if (!NAME.matcher(name).matches()) {
      return null;
    }
    Key key = new Key(number(name, 0), number(name, 16));
    return new Slot(key, publisherFolder, number(name, 33), number(name, 50), length);
  }

  /** Returns the start of a leaf's SHA-256, by which slots name their certificate. */
  public static long certificateOf(byte[] leafSha256) {
    return ByteBuffer.wrap(leafSha256).getLong();
  }

  public boolean isRemoved() {
    return removed;
  }

  Path file() {
    String hash = HEX.toHexDigits(key.high()) + HEX.toHexDigits(key.low());
    return publisherFolder
        .resolve(hash.substring(0, 1))
        .resolve(hash + "." + HEX.toHexDigits(certificate) + "." + HEX.toHexDigits(serial));
  }

  private static long number(String name, int at) {
    return HexFormat.fromHexDigitsToLong(name, at, at + 16);
  }
}
