package dev.sxg.cert.internal.keyfile;

import java.io.IOException;

/** The public Passphrase, as the packages below it see it. */
@FunctionalInterface
public interface PassphraseSource {
  char[] get() throws IOException;
}
