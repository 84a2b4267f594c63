package dev.sxg.cert.internal.keyfile;

import dev.sxg.cert.internal.crypto.Der;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Splits a file into the things it holds, by content and never by its name. */
final class PemOrDerItems {
  static final int MAX_BLOCKS = 20_000;

  private PemOrDerItems() {}

  /** Returns the blocks of PEM, of DER, or of either wrapped in base64. */
  static List<PemOrDerItem> of(byte[] content) {
    List<PemOrDerItem> blocks = plain(content);
    if (blocks.isEmpty()) {
      byte[] unwrapped = Pem.base64(Pem.ascii(content));
      blocks = unwrapped == null ? blocks : plain(unwrapped);
    }
    if (blocks.size() > MAX_BLOCKS) {
      throw new IllegalArgumentException("too many blocks");
    }
    return blocks;
  }

  /** Says what a file holds in place of what was wanted, without quoting any of it. */
  static String describe(byte[] content, List<PemOrDerItem> blocks) {
    if (blocks.isEmpty()) {
      return Pem.ascii(content).isBlank()
          ? "is empty"
          : "is not PEM, DER or PKCS#12, or is damaged";
    }
    return blocks.stream()
        .map(block -> block.kind.description)
        .distinct()
        .collect(Collectors.joining(" and ", "holds only ", ""));
  }

  static boolean has(List<PemOrDerItem> blocks, ContentKind kind) {
    return blocks.stream().anyMatch(block -> block.kind == kind);
  }

  static boolean isJavaStore(byte[] content) {
    int magic = content.length < 4 ? 0 : ByteBuffer.wrap(content).getInt();
    return magic == 0xfeedfeed || magic == 0xcececece;
  }

  private static List<PemOrDerItem> plain(byte[] content) {
    if (isJavaStore(content)) {
      return List.of(new PemOrDerItem(ContentKind.JAVA_STORE, null, null));
    }
    List<PemOrDerItem> blocks = der(content);
    return blocks.isEmpty() ? Pem.blocks(Pem.ascii(content), MAX_BLOCKS) : blocks;
  }

  /** Reads elements one after another, and the line end that an editor may have added. */
  private static List<PemOrDerItem> der(byte[] content) {
    List<PemOrDerItem> blocks = new ArrayList<>();
    try {
      for (int at = 0; at < content.length && blocks.size() <= MAX_BLOCKS; ) {
        if (content[at] == Der.SEQUENCE) {
          Der element = Der.at(content, at);
          blocks.add(PemOrDerItem.of(element));
          at = element.end();
        } else if (content[at] == '\n' || content[at] == '\r') {
          at++;
        } else {
          return List.of();
        }
      }
      return blocks;
    } catch (IllegalArgumentException e) {
      return List.of();
    }
  }
}
