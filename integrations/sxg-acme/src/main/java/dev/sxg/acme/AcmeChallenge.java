package dev.sxg.acme;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;

/** A way to show a CA that you control a host. */
public final class AcmeChallenge {
  final String type;
  final Presenter presenter;

  /** Whether a proof can outlast the run. */
  final boolean lasting;

  /** What the CA is to find: a file's name and content, or a TXT record's name and value. */
  record Proof(String name, String value) {}

  @FunctionalInterface
  interface Presenter {
    /** Puts the proof where the CA looks, until the result is closed. */
    Closeable present(Proof proof) throws IOException;
  }

  private AcmeChallenge(String type, boolean lasting, Presenter presenter) {
    this.lasting = lasting;
    this.type = type;
    this.presenter = presenter;
  }

  /** HTTP-01, by files under {@code .well-known/acme-challenge} in a folder that port 80 serves. */
  public static AcmeChallenge webroot(Path folder) {
    return new AcmeChallenge("http-01", true, proof -> HttpProofs.inFolder(folder, proof));
  }

  /** HTTP-01, by a server that listens here only while the CA checks. */
  public static AcmeChallenge listener(InetSocketAddress address) {
    return new AcmeChallenge("http-01", false, proof -> HttpProofs.onListener(address, proof));
  }

  /**
   * DNS-01, by a program that is run with no shell as {@code PROGRAM present NAME VALUE}, and later
   * with {@code cleanup}. It must exit with 0 once the TXT record can be seen, within ten minutes.
   */
  public static AcmeChallenge dnsHook(Path program) {
    return new AcmeChallenge("dns-01", true, proof -> DnsHook.present(program, proof));
  }
}
