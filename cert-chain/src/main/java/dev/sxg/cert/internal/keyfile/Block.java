package dev.sxg.cert.internal.keyfile;

import dev.sxg.cert.internal.crypto.Der;
import org.jspecify.annotations.Nullable;

/** One thing in a file. Its damage counts only if it is the kind of thing that is wanted. */
final class Block {
  final Kind kind;

  /** The cipher and the IV of legacy PEM encryption, as in {@code AES-128-CBC,00FF...}. */
  final @Nullable String dekInfo;

  private final byte @Nullable [] content;

  Block(Kind kind, byte @Nullable [] content, @Nullable String dekInfo) {
    this.kind = kind;
    this.content = content;
    this.dekInfo = dekInfo;
  }

  static Block of(Der der) {
    return new Block(Kind.ofShape(der), der.encoded(), null);
  }

  byte[] content() {
    if (content == null) {
      throw new IllegalArgumentException("damaged PEM block");
    }
    return content;
  }

  Der der() {
    return Der.of(content());
  }
}
