package dev.sxg.cert;

import static dev.sxg.cert.KeyLab.RIGHT;
import static dev.sxg.cert.KeyLab.UNASKED;
import static dev.sxg.cert.KeyLab.assertRefused;
import static dev.sxg.cert.KeyLab.join;
import static dev.sxg.cert.KeyLab.utf8;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.cert.internal.keyfile.Pem;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PublicKey;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CertificatesTest {
  private static final String P12 = "pkcs12 -export -in chain.pem -inkey key.pem ";
  private static KeyLab lab;
  private static String chain;

  @BeforeAll
  static void makeChain(@TempDir Path folder) throws IOException {
    lab = new KeyLab(folder);
    lab.make("second.pem", "req -x509 -newkey ed25519 -nodes -keyout ed.pem -subj /CN=second");
    chain = lab.text("cert.pem") + lab.text("second.pem");
    Files.writeString(folder.resolve("chain.pem"), chain);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "crl2pkcs7 -nocrl -certfile chain.pem",
        "crl2pkcs7 -nocrl -certfile chain.pem -outform DER",
        P12 + "-passout pass:",
        P12 + "-passout pass: -legacy",
        "pkcs12 -export -in chain.pem -nokeys -passout pass:",
      })
  void readsBundles(String command) throws IOException {
    assertEquals(chain, read(lab.bytes(command)));
  }

  @Test
  void readsAProtectedStore() throws IOException {
    Path store = lab.make("store.p12", P12 + "-passout file:secret");
    assertEquals(chain, Certificates.toPem(Certificates.read(store, RIGHT)));
    assertRefused(Reason.KEY_PASSPHRASE, "no passphrase", () -> Certificates.read(store));
    assertEquals(chain, read(lab.bytes("pkcs12 -in store.p12 -passin file:secret -nodes")));
  }

  @Test
  void readsPemHoweverItWasSaved() throws IOException {
    String encryptedKey = lab.pem("ec -in key.pem -aes256 -passout file:secret");
    KeyLab.savedForms(chain + encryptedKey)
        .forEach(
            (form, content) -> assertEquals(chain, assertDoesNotThrow(() -> read(content), form)));
    String described = lab.pem("x509 -in cert.pem -text") + lab.pem("x509 -in second.pem -text");
    assertEquals(chain, read(utf8(described)));
    String bundle = lab.pem("crl2pkcs7 -nocrl -certfile chain.pem");
    assertEquals(chain, read(utf8(bundle.replace(" PKCS7-", " CERTIFICATE-"))));
  }

  @Test
  void readsDerOneAfterAnother() throws IOException {
    byte[] first = lab.bytes("x509 -in cert.pem -outform DER");
    assertEquals(chain, read(join(first, lab.bytes("x509 -in second.pem -outform DER"))));
  }

  @Test
  void readsAStreamedBundleWithIndefiniteLengths() throws IOException {
    byte[] ber =
        lab.bytes("cms -sign -in secret -signer cert.pem -inkey key.pem -stream -outform DER");
    assertEquals((byte) 0x80, ber[1]);
    assertEquals(lab.text("cert.pem"), read(ber));
  }

  @Test
  void leavesOutACertificateThatIsMarkedAsRejectedForServers() throws IOException {
    String trusted = lab.pem("x509 -in cert.pem -addtrust serverAuth -addreject emailProtection");
    String rejected = lab.pem("x509 -in second.pem -addreject serverAuth");
    assertEquals(lab.text("cert.pem"), read(utf8(trusted + rejected)));
  }

  @Test
  void leavesOutACertificateThatIsTrustedOnlyForOtherPurposes() throws IOException {
    String any = lab.pem("x509 -in cert.pem -addtrust codeSigning -addtrust anyExtendedKeyUsage");
    String mail = lab.pem("x509 -in second.pem -addtrust emailProtection");
    assertEquals(lab.text("cert.pem"), read(utf8(mail + any)));
    assertRefused(Reason.CERT_UNREADABLE, "trust for servers", () -> read(utf8(mail)));
    String named = lab.pem("x509 -in cert.pem -setalias ours");
    assertEquals(lab.text("cert.pem"), read(utf8(named)));
  }

  @Test
  void aSecondCertificateInOneBlockIsNeverDropped() throws IOException {
    ByteArrayOutputStream both = new ByteArrayOutputStream();
    both.writeBytes(lab.bytes("x509 -in cert.pem -outform DER"));
    both.writeBytes(lab.bytes("x509 -in second.pem -outform DER"));
    byte[] content = utf8(Pem.encode("CERTIFICATE", both.toByteArray()));
    assertRefused(Reason.CERT_UNREADABLE, "is damaged", () -> read(content));
  }

  @ParameterizedTest
  @ValueSource(strings = {"-conv_form compressed", "-param_enc explicit"})
  void readsACertificateWhoseKeyTheJdkCannot(String form) throws IOException {
    lab.make("odd.key", "ec -in key.pem " + form);
    Path file = lab.make("odd.pem", "req -x509 -key odd.key -subj /CN=odd");
    PublicKey key = Certificates.read(file).get(0).getPublicKey();
    SigningKey signer = Keys.read(lab.folder.resolve("key.pem"));
    assertTrue(Signatures.sameKey(key, signer.publicKey()));
    assertTrue(Signatures.checker(key).verifies(new byte[1], signer.sign(new byte[1])));
  }

  @Test
  void aDamagedCertificateIsNamedAndNeverSkipped() throws IOException {
    String first = lab.text("cert.pem");
    String second = lab.text("second.pem");
    List<String> lines = second.lines().toList();
    for (String line : List.of(lines.get(0), lines.get(3), lines.get(lines.size() - 1))) {
      byte[] content = utf8(first + second.replace(line, "") + first);
      assertRefused(Reason.CERT_UNREADABLE, "certificate 2 in my.crt", () -> read(content));
    }
  }

  @Test
  void theCertificateItselfMustBeDer() throws IOException {
    byte[] der = lab.bytes("x509 -in cert.pem -outform DER");
    byte[] content = Arrays.copyOfRange(der, 4, der.length);
    byte[] indefinite = join(new byte[] {0x30, (byte) 0x80}, content, new byte[2]);
    assertRefused(Reason.CERT_UNREADABLE, "certificate 1", () -> read(indefinite));
  }

  @Test
  void namesWhatWasGivenInstead() throws IOException {
    byte[] key = utf8(lab.text("key.pem"));
    assertRefused(Reason.CERT_UNREADABLE, "only a private key", () -> read(key));
    byte[] request = lab.bytes("req -new -key key.pem -subj /CN=a");
    assertRefused(Reason.CERT_UNREADABLE, "only a certificate request", () -> read(request));
    assertRefused(Reason.CERT_UNREADABLE, "is empty", () -> read(new byte[0]));
  }

  @Test
  void theLimitIsFourMebibytes() throws IOException {
    byte[] padded = utf8(String.format("%-" + (4 << 20) + "s", chain));
    assertEquals(chain, read(padded));
    assertRefused(Reason.CHAIN_TOO_LARGE, "4,194,304", () -> read(join(padded, new byte[1])));
  }

  @Test
  void mutationsGiveCertificatesOrARefusal() throws IOException {
    byte[] original = lab.bytes("crl2pkcs7 -nocrl -certfile chain.pem -outform DER");
    Random random = new Random(2);
    int refused = 0;
    for (int i = 0; i < 1500; i++) {
      byte[] changed = original.clone();
      changed[random.nextInt(changed.length)] = (byte) random.nextInt();
      try {
        assertFalse(read(changed).isEmpty());
      } catch (SxgException e) {
        assertEquals(Reason.CERT_UNREADABLE, e.reason());
        refused++;
      }
    }
    assertTrue(refused > 100);
  }

  private static String read(byte[] content) throws IOException {
    return Certificates.toPem(Certificates.parse(content, "my.crt", UNASKED));
  }
}
