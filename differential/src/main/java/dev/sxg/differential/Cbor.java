package dev.sxg.differential;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A mutable CBOR item that is written as it stands. A map's children are keys and values in turn.
 */
final class Cbor {
  int major;
  byte[] content = new byte[0];
  final List<Cbor> children = new ArrayList<>();

  /** The number in the head, or null for the true length. */
  @Nullable Long argument;

  /** The fewest bytes that the number takes: 0, 1, 2, 4 or 8. -1 gives the indefinite form. */
  int width;

  Cbor(int major, Cbor... children) {
    this.major = major;
    this.children.addAll(List.of(children));
  }

  static Cbor bytes(byte[] content) {
    Cbor item = new Cbor(2);
    item.content = content;
    return item;
  }

  static Cbor text(String text) {
    Cbor item = bytes(text.getBytes(UTF_8));
    item.major = 3;
    return item;
  }

  /** Makes an integer, a tag or a simple value. */
  static Cbor head(int major, long argument, Cbor... children) {
    Cbor item = new Cbor(major, children);
    item.argument = argument;
    return item;
  }

  /** Adds an entry to a map, where the canonical order wants it. */
  Cbor put(Cbor key, Cbor value) {
    int at = 0;
    while (at < children.size()
        && Arrays.compareUnsigned(children.get(at).encode(), key.encode()) <= 0) {
      at += 2;
    }
    children.addAll(at, List.of(key, value));
    return this;
  }

  /** Returns this item and all beneath it. */
  List<Cbor> nodes() {
    List<Cbor> all = new ArrayList<>(List.of(this));
    children.forEach(child -> all.addAll(child.nodes()));
    return all;
  }

  byte[] encode() {
    long number =
        argument != null ? argument : content.length + children.size() / (major == 5 ? 2 : 1);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    if (width < 0) {
      out.write((major << 5) | 31);
      out.writeBytes(content.length > 0 ? bytesAsChunk() : content);
    } else {
      int size = Math.max(width, fewestBytes(number));
      out.write(
          (major << 5) | (size == 0 ? (int) number : 24 + Integer.numberOfTrailingZeros(size)));
      out.writeBytes(Bytes.bigEndian(number, size));
      out.writeBytes(content);
    }
    children.forEach(child -> out.writeBytes(child.encode()));
    if (width < 0) {
      out.write(0xff);
    }
    return out.toByteArray();
  }

  private byte[] bytesAsChunk() {
    Cbor chunk = bytes(content);
    chunk.major = major;
    return chunk.encode();
  }

  private static int fewestBytes(long number) {
    if (number >>> 32 != 0) {
      return 8;
    }
    return number < 24 ? 0 : number < 0x100 ? 1 : number < 0x10000 ? 2 : 4;
  }
}
