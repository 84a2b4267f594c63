package dev.sxg.cert;

import dev.sxg.cert.internal.keyfile.CertificateFile;
import dev.sxg.cert.internal.keyfile.Pem;
import dev.sxg.cert.internal.path.ChainOrder;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.cert.internal.support.SmallFiles;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;

/**
 * Reads and writes X.509 certificates. A file may be PEM, DER, PKCS#7 or PKCS#12, of at most 4 MiB.
 * Keys and text around the certificates are ignored.
 */
public final class Certificates {
  private Certificates() {}

  /**
   * Reads a file that needs no passphrase.
   *
   * @throws SxgException as {@link #parse} does
   */
  public static List<X509Certificate> read(Path file) throws IOException {
    return read(file, Passphrase.NONE);
  }

  /**
   * Reads a file, asking for the passphrase only if it is a protected PKCS#12 store.
   *
   * @throws SxgException as {@link #parse} does
   */
  public static List<X509Certificate> read(Path file, Passphrase passphrase) throws IOException {
    byte[] content = SmallFiles.read(file, CertificateFile.MAX_BYTES, Reason.CHAIN_TOO_LARGE);
    return parse(content, file.toString(), passphrase);
  }

  /**
   * Returns the certificates in the content of a file: at least one, in the file's order.
   *
   * @param name what messages call the content
   * @throws SxgException with {@code cert.unreadable} if there is none or one is damaged, {@code
   *     key.passphrase} for a wrong or missing passphrase, and {@code chain.too-large} past 4 MiB
   */
  public static List<X509Certificate> parse(byte[] content, String name, Passphrase passphrase)
      throws IOException {
    return CertificateFile.parse(content, name, passphrase::get);
  }

  /**
   * Returns the signing certificate in any content that {@link CertChain#read(Path)} reads, even if
   * its issuer is missing.
   */
  public static X509Certificate parseLeaf(byte[] content, String name, Passphrase passphrase)
      throws IOException {
    return CertChain.isWireForm(content)
        ? CertChain.parse(content, name, passphrase).leaf()
        : ChainOrder.leafOf(parse(content, name, passphrase));
  }

  /** Returns one CERTIFICATE block for each certificate, in order. */
  public static String toPem(List<X509Certificate> certificates) {
    StringBuilder pem = new StringBuilder();
    for (X509Certificate certificate : certificates) {
      pem.append(Pem.encode("CERTIFICATE", X509.encoded(certificate)));
    }
    return pem.toString();
  }
}
