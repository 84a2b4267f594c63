package dev.sxg.cli.options;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.Certificates;
import dev.sxg.cert.DevCa;
import dev.sxg.cert.Keys;
import dev.sxg.cert.Passphrase;
import dev.sxg.cert.Pkcs11;
import dev.sxg.cert.SigningKey;
import dev.sxg.cert.internal.support.SmallFiles;
import dev.sxg.cli.Context;
import dev.sxg.cli.UsageException;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.nio.file.Path;
import java.security.PublicKey;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code --dev | --key FILE [--cert FILE]}. */
public final class IdentityOptions {
  /** The development CA's folder, in the working folder. */
  public static final String DEV_FOLDER = ".sxg-dev";

  private static final int MAX_KEY_BYTES = 1 << 20;

  @Option(
      names = "--dev",
      description = "Sign under a development CA, made or reused in " + DEV_FOLDER + "/.")
  private boolean dev;

  @Option(
      names = "--key",
      paramLabel = "FILE",
      description = "The private key: PEM, DER, PKCS#12, or a pkcs11: URI.")
  private @Nullable String key;

  @Option(
      names = "--cert",
      paramLabel = "FILE",
      description =
          "The chain, as PEM or cert-chain+cbor. Default: the one in the key's file."
              + " An Ed25519 key has none.")
  private @Nullable Path cert;

  @Option(
      names = "--ocsp",
      paramLabel = "DER",
      description = "An OCSP answer to put in the chain, in place of any that it has.")
  private @Nullable Path ocsp;

  @Mixin private PassphraseOption passphrase = new PassphraseOption();

  public boolean isDev() {
    return dev;
  }

  /** Returns the file that holds the chain, if there is one. */
  public Optional<Path> chainFile(Context context) {
    return Optional.ofNullable(
            cert != null || key == null || Pkcs11.isUri(key) ? cert : context.path(key))
        .filter(file -> !Context.isDash(file));
  }

  /** Returns whether any of these files is to come from stdin. */
  public boolean readsStdin() {
    return "-".equals(key)
        || (cert != null && Context.isDash(cert))
        || (ocsp != null && Context.isDash(ocsp))
        || passphrase.file().filter(Context::isDash).isPresent();
  }

  /** Refuses a set of these options that names no identity, or two. */
  public void check() {
    if (dev && (key != null || cert != null || ocsp != null)) {
      throw new UsageException(
          "--dev brings its own key and certificate; drop --key, --cert and --ocsp");
    } else if (!dev && key == null) {
      throw new UsageException("no key; give --key FILE and --cert FILE, or --dev to try things");
    }
  }

  /**
   * Reads the key and the chain. It contacts nobody.
   *
   * @param hosts what a development certificate must cover
   */
  public Identity load(Context context, InstantSource clock, String... hosts) throws IOException {
    check();
    if (key == null) {
      return of(DevCa.open(context.path(DEV_FOLDER), clock), hosts);
    }
    Identity given = read(context, key, cert, passphrase.passphrase(context), "--cert");
    CertChain chain = given.chain();
    if (ocsp == null) {
      return given;
    } else if (chain == null) {
      throw new UsageException("an Ed25519 key has no certificate to answer for; drop --ocsp");
    }
    return new Identity(given.key(), withOcsp(context, chain, ocsp), given.chainFile(), null);
  }

  /** Returns a chain with the OCSP answer in a file or {@code -}. */
  public static CertChain withOcsp(Context context, CertChain chain, Path file) throws IOException {
    byte[] answer = context.read(file, CertChain.MAX_BYTES, Reason.OCSP_MALFORMED);
    return SmallFiles.naming(context.inputName(file), () -> chain.withOcsp(answer));
  }

  /**
   * Reads a key, and its chain from a file of its own or else from the key's.
   *
   * @param certFlag the option that names the chain, for a message
   */
  public static Identity read(
      Context context, String key, @Nullable Path cert, Passphrase secret, String certFlag)
      throws IOException {
    if (cert != null) {
      return new Identity(
          readKey(context, key, secret), readChain(context, cert, secret), cert, null);
    } else if (!Pkcs11.isUri(key)) {
      return readBoth(context, context.path(key), secret, certFlag);
    }
    SigningKey token = Pkcs11.open(key, secret);
    if (Keys.isP256(token.publicKey())) {
      throw noCertificate(certFlag, "none is read from a token");
    }
    return new Identity(token, null, null, null);
  }

  /** Reads the file once, as a secret store may hand it over in a pipe. */
  private static Identity readBoth(Context context, Path file, Passphrase secret, String certFlag)
      throws IOException {
    byte[] content = context.read(file, MAX_KEY_BYTES);
    String name = context.inputName(file);
    SigningKey key = Keys.parse(content, name, secret);
    if (!Keys.isP256(key.publicKey())) {
      return new Identity(key, null, null, null);
    }
    try {
      return new Identity(key, CertChain.of(Certificates.parse(content, name, secret)), file, null);
    } catch (SxgException e) {
      if (e.reason().equals(Reason.CERT_UNREADABLE)) {
        throw noCertificate(certFlag, e.report().failures().get(0).message());
      }
      throw e;
    }
  }

  /** Reads the public key of a certificate, of a chain in any form, or of a key file. */
  public PublicKey readPublic(Context context, Path file) throws IOException {
    byte[] content = context.read(file, CertChain.MAX_BYTES, Reason.CHAIN_TOO_LARGE);

    try {
      Passphrase secret = passphrase.passphrase(context);
      return Certificates.parseLeaf(content, context.inputName(file), secret).getPublicKey();
    } catch (SxgException e) {
      if (e.reason().equals(Reason.CERT_UNREADABLE)) {
        return Keys.readPublic(file);
      }
      throw e;
    }
  }

  /** Returns an identity under a development CA. */
  public static Identity of(DevCa ca, String... hosts) throws IOException {
    DevCa.Identity issued = ca.issue(hosts);
    return new Identity(issued.key(), issued.chain(), null, ca);
  }

  /** Returns the files of the key and its passphrase, which must never be signed or replaced. */
  public List<Path> secretFiles(Context context) {
    List<Path> files = new ArrayList<>();
    if (key != null && !Pkcs11.isUri(key)) {
      files.add(context.path(key));
    }
    passphrase.file().ifPresent(files::add);
    return files;
  }

  /** Refuses an output that would replace one of these files. */
  public void protect(Path output, Context context) throws IOException {
    for (Path secret : secretFiles(context)) {
      Overwrites.refuse(output, secret, "the key or its passphrase");
    }
    Overwrites.refuse(output, cert, "the certificate");
    Overwrites.refuse(output, ocsp, "the OCSP answer");
  }

  /** Opens a key given as a file's name, {@code -}, or a pkcs11: URI. */
  public static SigningKey readKey(Context context, String name, Passphrase secret)
      throws IOException {
    if (Pkcs11.isUri(name)) {
      return Pkcs11.open(name, secret);
    }
    Path file = context.path(name);
    return Keys.parse(context.read(file, MAX_KEY_BYTES), context.inputName(file), secret);
  }

  /** Reads a chain in any form, from a file or {@code -}. */
  public static CertChain readChain(Context context, Path file, Passphrase secret)
      throws IOException {
    if (!Context.isDash(file)) {
      return CertChain.read(file, secret);
    }
    byte[] content = context.read(file, CertChain.MAX_BYTES, Reason.CHAIN_TOO_LARGE);
    return CertChain.parse(content, context.inputName(file), secret);
  }

  private static UsageException noCertificate(String flag, String why) {
    return new UsageException(
        "a P-256 key signs with its certificate; give " + flag + " FILE (" + why + ")");
  }
}
