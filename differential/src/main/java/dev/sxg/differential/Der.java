package dev.sxg.differential;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** A mutable ASN.1 value that is written as it stands, right or wrong: content, then children. */
final class Der {
  int tag;
  byte[] content;
  final List<Der> children = new ArrayList<>();

  /** Bytes of length beyond the fewest; -1 gives the indefinite form. */
  int lengthPadding;

  Der(int tag, byte[] content) {
    this.tag = tag;
    this.content = content;
  }

  static Der of(int tag, Der... children) {
    return new Der(tag, new byte[0]).add(children);
  }

  /** Makes bytes that are written with no tag or length. */
  static Der raw(byte[] bytes) {
    return new Der(-1, bytes);
  }

  static Der sequence(Der... children) {
    return of(0x30, children);
  }

  static Der set(Der... children) {
    return of(0x31, children);
  }

  static Der explicit(int number, Der... children) {
    return of(0xa0 | number, children);
  }

  static Der bool(boolean value) {
    return new Der(1, new byte[] {(byte) (value ? 0xff : 0)});
  }

  static Der integer(long value) {
    return new Der(2, BigInteger.valueOf(value).toByteArray());
  }

  static Der bits(int unused, byte[] bytes) {
    return new Der(3, Bytes.concat(new byte[] {(byte) unused}, bytes));
  }

  static Der octets(byte[] bytes) {
    return new Der(4, bytes);
  }

  static Der nul() {
    return of(5);
  }

  static Der oid(String dotted) {
    long[] arcs = Stream.of(dotted.split("\\.", -1)).mapToLong(Long::parseLong).toArray();
    arcs[1] += 40 * arcs[0];
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (int i = 1; i < arcs.length; i++) {
      for (int shift = (63 - Long.numberOfLeadingZeros(arcs[i] | 1)) / 7 * 7;
          shift >= 0;
          shift -= 7) {
        out.write((int) ((arcs[i] >> shift) & 0x7f) | (shift > 0 ? 0x80 : 0));
      }
    }
    return new Der(6, out.toByteArray());
  }

  /** Makes a value of any tag from text in UTF-8. */
  static Der text(int tag, String text) {
    return new Der(tag, text.getBytes(UTF_8));
  }

  static Der utcTime(Instant time) {
    return text(
        0x17,
        DateTimeFormatter.ofPattern("yyMMddHHmmss'Z'", Locale.ROOT)
            .format(time.atOffset(ZoneOffset.UTC)));
  }

  static Der generalizedTime(Instant time) {
    return text(
        0x18,
        DateTimeFormatter.ofPattern("yyyyMMddHHmmss'Z'", Locale.ROOT)
            .format(time.atOffset(ZoneOffset.UTC)));
  }

  /** Makes a name that has only a common name. */
  static Der name(String commonName) {
    return sequence(set(sequence(oid("2.5.4.3"), text(0x0c, commonName))));
  }

  /** Makes an Extension, whose value stays a tree inside its OCTET STRING. */
  static Der extension(String oid, boolean critical, Der value) {
    return critical
        ? sequence(oid(oid), bool(true), of(4, value))
        : sequence(oid(oid), of(4, value));
  }

  /** Reads one well-formed value. */
  static Der parse(byte[] encoded) {
    return read(ByteBuffer.wrap(encoded));
  }

  private static Der read(ByteBuffer in) {
    int tag = in.get() & 0xff;
    int length = in.get() & 0xff;
    if (length > 0x80) {
      byte[] digits = new byte[length - 0x80];
      in.get(digits);
      length = new BigInteger(1, digits).intValueExact();
    }
    byte[] content = new byte[length];
    in.get(content);
    if ((tag & 0x20) == 0) {
      return new Der(tag, content);
    }
    Der value = of(tag);
    ByteBuffer inner = ByteBuffer.wrap(content);
    while (inner.hasRemaining()) {
      value.add(read(inner));
    }
    return value;
  }

  Der add(Der... more) {
    children.addAll(List.of(more));
    return this;
  }

  /** Follows children's indexes; a negative one counts from the end. */
  Der at(int... path) {
    Der node = this;
    for (int index : path) {
      node = node.children.get(index < 0 ? node.children.size() + index : index);
    }
    return node;
  }

  /** Returns this value and all beneath it. */
  List<Der> nodes() {
    List<Der> all = new ArrayList<>(List.of(this));
    children.forEach(child -> all.addAll(child.nodes()));
    return all;
  }

  /** Takes on another value, in this one's place in its tree. */
  void become(Der other) {
    Der copy = other.copy();
    tag = copy.tag;
    content = copy.content;
    lengthPadding = copy.lengthPadding;
    children.clear();
    children.addAll(copy.children);
  }

  Der copy() {
    Der copy = new Der(tag, content.clone());
    copy.lengthPadding = lengthPadding;
    children.forEach(child -> copy.add(child.copy()));
    return copy;
  }

  byte[] encode() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(content);
    children.forEach(child -> out.writeBytes(child.encode()));
    byte[] body = out.toByteArray();
    if (tag < 0) {
      return body;
    } else if (lengthPadding < 0) {
      return Bytes.concat(new byte[] {(byte) tag, (byte) 0x80}, body, new byte[2]);
    }
    int width =
        (body.length < 128 ? 0 : (39 - Integer.numberOfLeadingZeros(body.length)) / 8)
            + lengthPadding;
    byte[] start = {(byte) tag, (byte) (width == 0 ? body.length : 0x80 | width)};
    return Bytes.concat(start, Bytes.bigEndian(body.length, width), body);
  }
}
