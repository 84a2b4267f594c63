package dev.sxg.cert.internal.keyfile;

import dev.sxg.cert.internal.crypto.Der;
import org.jspecify.annotations.Nullable;

/** One thing in a file. Its damage counts only if it is the kind of thing that is wanted. */
final class PemOrDerItem {
  final ContentKind kind;

  /** The cipher and the IV of legacy PEM encryption, as in {@code AES-128-CBC,00FF...}. */
  final @Nullable String dekInfo;

  private final byte @Nullable [] content;

  PemOrDerItem(ContentKind kind, byte @Nullable [] content, @Nullable String dekInfo) {
    this.kind = kind;
    this.content = content;
    this.dekInfo = dekInfo;
  }

  static PemOrDerItem of(Der der) {
    return new PemOrDerItem(ContentKind.ofShape(der), der.encoded(), null);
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
