package dev.sxg.cli;

import dev.sxg.cert.Cryptography;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;

/** Sets up the cryptography on another core, while the command line is being parsed. */
final class Preloading extends Thread {
  /** Set by the launcher, along with the options that turn off the optimising compiler. */
  static final String PROPERTY = "sxg.preload";

  Preloading() {
    super("sxg-preloading");
    Cryptography.preferNativeHashing();
  }

  @Override
  public void run() {
    try {
      Cryptography.load();
      CertificateFactory.getInstance("X.509");
    } catch (CertificateException | RuntimeException e) {
      // The command meets the same fault if it matters, and reports it.
    }
  }
}
