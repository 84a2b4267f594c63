package dev.sxg.cert;

import java.io.IOException;

/** The source of a passphrase or PIN. It is asked only when one is needed, once for each file. */
@FunctionalInterface
public interface Passphrase {
  /** No passphrase: a key that needs one is refused with {@code key.passphrase}. */
  Passphrase NONE =
      new Passphrase() {
        @Override
        public char[] get() {
          return new char[0];
        }
      };

  /**
   * Returns the passphrase, or an empty array if there is none. The array is neither changed nor
   * kept.
   *
   * @throws IOException if it cannot be had
   */
  char[] get() throws IOException;
}
