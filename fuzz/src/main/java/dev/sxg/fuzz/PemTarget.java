package dev.sxg.fuzz;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.Certificates;
import dev.sxg.cert.Keys;
import dev.sxg.cert.Passphrase;
import dev.sxg.cert.internal.crypto.BouncyCastle;
import dev.sxg.cert.internal.keyfile.KeyFileParser;
import dev.sxg.cert.internal.keyfile.Pem;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.cert.internal.pkcs11.Pkcs11Uri;
import dev.sxg.report.SxgException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import org.bouncycastle.openssl.PKCS8Generator;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;
import org.bouncycastle.openssl.jcajce.JceOpenSSLPKCS8EncryptorBuilder;
import org.bouncycastle.openssl.jcajce.JcePEMEncryptorBuilder;
import org.bouncycastle.operator.OperatorCreationException;

/** Key and certificate files in every form, and PKCS#11 URIs, which are parsed and never opened. */
final class PemTarget implements Target {
  private static final String PASSWORD = "fuzz";
  private static final Passphrase PASSPHRASE = PASSWORD::toCharArray;

  private interface Parser {
    Object parse() throws IOException;
  }

  private final List<X509Certificate> certificates;

  PemTarget(Site site) {
    certificates = site.identity.chain().certificates();
  }

  @Override
  public List<byte[]> seeds() throws IOException {
    KeyPair pair = Keys.generateP256();
    List<byte[]> seeds =
        new ArrayList<>(
            Target.texts(
                Certificates.toPem(certificates),
                "pkcs11:token=a%20b;object=k;id=%01;type=private?module-path=/none.so&pin-value=1"));
    for (KeyPair each : List.of(pair, Keys.generateEd25519())) {
      String pem = Pem.encode("PRIVATE KEY", each.getPrivate().getEncoded());
      seeds.addAll(
          List.of(
              pem.getBytes(UTF_8),
              pem.replace("\n", "\r\n").getBytes(UTF_16),
              each.getPrivate().getEncoded(),
              each.getPublic().getEncoded()));
    }
    seeds.add(X509.encoded(certificates.get(0)));
    try {
      seeds.addAll(encrypted(pair));
    } catch (GeneralSecurityException | OperatorCreationException e) {
      throw new IOException("the seeds could not be encrypted", e);
    }
    return seeds;
  }

  /** One round of key derivation keeps the runs quick. */
  private List<byte[]> encrypted(KeyPair pair)
      throws IOException, GeneralSecurityException, OperatorCreationException {
    StringWriter traditional = new StringWriter();
    try (JcaPEMWriter out = new JcaPEMWriter(traditional)) {
      // The JDK's own encoding leaves out the curve, which this form must name.
      out.writeObject(
          KeyFactory.getInstance("EC", BouncyCastle.provider()).translateKey(pair.getPrivate()),
          new JcePEMEncryptorBuilder("AES-128-CBC")
              .setProvider(BouncyCastle.provider())
              .build(PASSPHRASE.get()));
    }
    byte[] pkcs8 =
        new JcaPKCS8Generator(
                pair.getPrivate(),
                new JceOpenSSLPKCS8EncryptorBuilder(PKCS8Generator.AES_256_CBC)
                    .setProvider(BouncyCastle.provider())
                    .setIterationCount(1)
                    .setPassword(PASSPHRASE.get())
                    .build())
            .generate()
            .getContent();
    for (String part : List.of("keyPbe", "certPbe", "mac")) {
      System.setProperty("keystore.pkcs12." + part + "IterationCount", "1");
    }
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    store.setKeyEntry(
        "key", pair.getPrivate(), PASSPHRASE.get(), certificates.toArray(X509Certificate[]::new));
    ByteArrayOutputStream pkcs12 = new ByteArrayOutputStream();
    store.store(pkcs12, PASSPHRASE.get());
    return List.of(
        traditional.toString().getBytes(UTF_8),
        pkcs8,
        Pem.encode("ENCRYPTED PRIVATE KEY", pkcs8).getBytes(UTF_8),
        pkcs12.toByteArray());
  }

  @Override
  public boolean accepts(byte[] input) throws IOException {
    Keys.looksPrivate(input);
    List<Parser> parsers =
        List.of(
            () -> Keys.parse(input, "the input", PASSPHRASE),
            () -> new KeyFileParser(input, "the input", PASSPHRASE::get).publicKey(),
            () -> Certificates.parse(input, "the input", PASSPHRASE),
            () -> Pkcs11Uri.parse(new String(input, UTF_8)));
    boolean accepted = false;
    for (Parser parser : parsers) {
      try {
        parser.parse();
        accepted = true;
      } catch (SxgException refusal) {
        // Another parser may know this form.
      }
    }
    return accepted;
  }
}
