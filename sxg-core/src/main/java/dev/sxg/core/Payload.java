package dev.sxg.core;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.core.internal.mice.PayloadSource;
import java.nio.file.Path;

/**
 * The body to sign. It is read when it is signed, perhaps twice; a change in between is refused
 * with {@code payload.changed}. To sign a stream, see {@link SpooledPayload}.
 */
public final class Payload {
  final PayloadSource.Opener opener;

  Payload(PayloadSource.Opener opener) {
    this.opener = opener;
  }

  /**
   * Returns the payload that this array holds when it is signed. The array is not copied, and must
   * not change while it is being signed.
   */
  public static Payload of(byte[] bytes) {
    PayloadSource source = new PayloadSource.InMemory(bytes);
    return new Payload(() -> source);
  }

  /** Returns text as a payload, in UTF-8. */
  public static Payload of(String text) {
    return of(text.getBytes(UTF_8));
  }

  /** Returns the payload in a regular file of any size. */
  public static Payload of(Path file) {
    return new Payload(() -> new PayloadSource.InFile(file));
  }
}
