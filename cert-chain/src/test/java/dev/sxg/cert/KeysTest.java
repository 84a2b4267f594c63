package dev.sxg.cert;

import static dev.sxg.cert.KeyLab.RIGHT;
import static dev.sxg.cert.KeyLab.UNASKED;
import static dev.sxg.cert.KeyLab.assertRefused;
import static dev.sxg.cert.KeyLab.join;
import static dev.sxg.cert.KeyLab.utf8;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.internal.keyfile.Pem;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KeysTest {
  private static final String P12 = "pkcs12 -export -in cert.pem -inkey key.pem ";
  private static KeyLab lab;
  private static byte[] publicHalf;

  @BeforeAll
  static void makeKeys(@TempDir Path folder) throws IOException {
    lab = new KeyLab(folder);
    publicHalf = lab.bytes("pkey -in key.pem -pubout -outform DER");
    lab.make("other.pem", "genpkey -algorithm EC -pkeyopt ec_paramgen_curve:P-256");
    lab.make("rsa.pem", "genrsa -traditional");
    lab.make("ed.pem", "genpkey -algorithm ed25519");
    lab.make("explicit.pem", "ec -in key.pem -param_enc explicit");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ec -in key.pem",
        "ec -in key.pem -text",
        "ec -in key.pem -no_public",
        "ec -in key.pem -outform DER",
        "ec -in key.pem -conv_form compressed",
        "ec -in key.pem -conv_form hybrid",
        "ec -in key.pem -param_enc explicit",
        "ec -in key.pem -param_enc explicit -conv_form compressed",
        "pkcs8 -topk8 -nocrypt -in key.pem",
        "pkcs8 -topk8 -nocrypt -in key.pem -outform DER",
        "pkcs8 -topk8 -nocrypt -in explicit.pem",
        P12 + "-passout pass:",
        P12 + "-passout pass: -legacy",
        P12 + "-passout pass: -nomac",
        P12 + "-passout pass: -nomac -keypbe NONE -certpbe NONE",
      })
  void readsFormsThatNeedNoPassphrase(String command) throws IOException {
    byte[] content = lab.bytes(command);
    assertIsTheKey(content, UNASKED);
    assertTrue(Keys.looksPrivate(Arrays.copyOf(content, Math.min(content.length, 1024))));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "pkcs8 -topk8 -in key.pem",
        "pkcs8 -topk8 -in key.pem -outform DER",
        "pkcs8 -topk8 -in key.pem -v2 aes128 -v2prf hmacWithSHA1",
        "pkcs8 -topk8 -in key.pem -v2 aes192 -v2prf hmacWithSHA512",
        "pkcs8 -topk8 -in key.pem -v2 des3",
        "pkcs8 -topk8 -in key.pem -scrypt",
        "pkcs8 -topk8 -in key.pem -v1 PBE-SHA1-3DES -outform DER",
        "pkcs8 -topk8 -in key.pem -v1 PBE-MD5-DES -provider legacy -provider default",
        "ec -in key.pem -aes256",
        "ec -in key.pem -aes128",
        "ec -in key.pem -des3",
        P12 + "-name site",
        P12 + "-legacy",
        P12 + "-nomac",
        P12 + "-macalg sha224",
        P12 + "-macalg sha384",
        P12 + "-macalg sha512 -nomaciter",
        "pkcs12 -export -inkey key.pem -nocerts",
      })
  void readsEncryptedFormsWithTheRightPassphraseOnly(String command) throws IOException {
    byte[] content = lab.bytes(command + " -passout file:secret");
    AtomicInteger asked = new AtomicInteger();
    assertIsTheKey(content, () -> asked.incrementAndGet() == 1 ? RIGHT.get() : UNASKED.get());
    assertRefused(Reason.KEY_PASSPHRASE, "no passphrase", () -> parse(content, Passphrase.NONE));
    SxgException wrong =
        assertRefused(
            Reason.KEY_PASSPHRASE, "does not open", () -> parse(content, "hunter2"::toCharArray));
    assertFalse(wrong.getMessage().contains("hunter2"));
    assertTrue(Keys.looksPrivate(content));
  }

  @Test
  void aPassphraseThatCannotBeHadIsTheCallersOwnFailure() throws IOException {
    byte[] content = lab.bytes("pkcs8 -topk8 -in key.pem -passout file:secret");
    IOException failure = new IOException("no terminal");
    Passphrase failing =
        () -> {
          throw failure;
        };
    assertSame(failure, assertThrows(IOException.class, () -> parse(content, failing)));
  }

  @Test
  void readsPemHoweverItWasSaved() throws IOException {
    String parameters = lab.pem("ecparam -name prime256v1");
    String legacy = lab.pem("ec -in key.pem -aes256 -passout file:secret");
    for (String key : List.of(lab.text("key.pem"), legacy)) {
      KeyLab.savedForms(parameters + key + lab.text("cert.pem"))
          .forEach(
              (form, content) -> {
                assertDoesNotThrow(() -> assertIsTheKey(content, RIGHT), form);
                assertTrue(Keys.looksPrivate(content), form);
              });
    }
  }

  @Test
  void findsTheKeyAmongOtherThings() throws IOException {
    String key = lab.text("key.pem");
    lab.make("store.p12", P12 + "-passout pass: -name site");
    assertIsTheKey(lab.bytes("pkcs12 -in store.p12 -passin pass: -nodes"), UNASKED);
    assertIsTheKey(utf8(key + key + lab.pem("pkey -in key.pem")), UNASKED);
    assertIsTheKey(join(utf8(lab.text("cert.pem")), ("\uFEFF" + key).getBytes(UTF_16LE)), UNASKED);
    byte[] der = lab.bytes("ec -in key.pem -outform DER");
    assertIsTheKey(join(lab.bytes("x509 -in cert.pem -outform DER"), der, utf8("\n")), UNASKED);
    assertIsTheKey(Base64.getEncoder().encode(der), UNASKED);
  }

  @Test
  void takesTheCurveFromTheParametersBlockIfTheKeyHasNone() throws IOException {
    byte[] der = lab.bytes("ec -in key.pem -outform DER");
    byte[] bare = join(new byte[] {0x30, 37}, Arrays.copyOfRange(der, 2, 39));
    String key = Pem.encode("EC PRIVATE KEY", bare);
    assertIsTheKey(utf8(lab.pem("ecparam -name prime256v1") + key), UNASKED);
    assertRefused(Reason.KEY_TYPE, "no curve", () -> parse(utf8(key), UNASKED));
  }

  @Test
  void opensslVerifiesWhatBothTypesSign() throws IOException {
    lab.assertSignsAs("key.pem", Keys.read(lab.folder.resolve("key.pem")));
    lab.assertSignsAs("ed.pem", Keys.read(lab.folder.resolve("ed.pem")));
    Path encrypted = lab.make("ed.enc", "pkcs8 -topk8 -in ed.pem -passout file:secret");
    lab.assertSignsAs("ed.pem", Keys.read(encrypted, RIGHT));
  }

  @ParameterizedTest
  @CsvSource({
    "rsa -in rsa.pem -traditional, RSA 2048",
    "rsa -in rsa.pem -traditional -outform DER, RSA 2048",
    "pkey -in rsa.pem, RSA 2048",
    "ecparam -genkey -name secp384r1, EC P-384",
    "ecparam -genkey -name secp256k1 -outform DER -noout, EC secp256k1",
    "ecparam -genkey -name secp256k1 -param_enc explicit, EC on an unnamed curve",
    "ecparam -genkey -name sect283k1 -param_enc explicit, EC on an unnamed curve",
    "genpkey -algorithm EC -pkeyopt ec_paramgen_curve:P-521, EC P-521",
    "genpkey -algorithm ed448, Ed448",
    "genpkey -algorithm x25519 -outform DER, X25519",
  })
  void namesAKeyOfAnotherTypeAndHowToMakeOne(String command, String type) throws IOException {
    byte[] content = lab.bytes(command);
    SxgException refusal = assertRefused(Reason.KEY_TYPE, type, () -> parse(content, UNASKED));
    assertTrue(refusal.getMessage().contains("ec_paramgen_curve:P-256"));
    assertTrue(Keys.looksPrivate(content));
  }

  @ParameterizedTest
  @CsvSource({
    "pkey -in key.pem -pubout, only a public key",
    "pkey -in key.pem -pubout -outform DER, only a public key",
    "x509 -in cert.pem, only a certificate",
    "x509 -in cert.pem -outform DER, only a certificate",
    "req -new -key key.pem -subj /CN=a -outform DER, only a certificate request",
    "ecparam -name prime256v1, only curve parameters",
  })
  void namesWhatWasGivenInPlaceOfAKey(String command, String found) throws IOException {
    byte[] content = lab.bytes(command);
    assertRefused(Reason.KEY_UNREADABLE, found, () -> parse(content, UNASKED));
    assertFalse(Keys.looksPrivate(content));
  }

  @Test
  void refusesTwoKeysOrNone() throws IOException {
    byte[] two = utf8(lab.text("key.pem") + lab.text("other.pem"));
    assertRefused(Reason.KEY_UNREADABLE, "different keys", () -> parse(two, UNASKED));
    assertRefused(Reason.KEY_UNREADABLE, "is empty", () -> parse(utf8(" \n"), UNASKED));
    assertRefused(Reason.KEY_UNREADABLE, "is not PEM", () -> parse(utf8("<html>"), UNASKED));
    byte[] jks = HexFormat.of().parseHex("feedfeed00000002");
    assertRefused(Reason.KEY_UNREADABLE, "keytool", () -> parse(jks, UNASKED));
    assertTrue(Keys.looksPrivate(jks));
  }

  @Test
  void refusesDamageAndQuotesNoneOfIt() throws IOException {
    String key = lab.text("key.pem");
    List<String> lines = key.lines().toList();
    for (String damaged :
        List.of(
            key.replace(lines.get(0), ""),
            key.replace(lines.get(2), ""),
            key.replace(lines.get(4), ""),
            key.replace("END EC", "END RSA"),
            key.replace(lines.get(2), "*" + lines.get(2).substring(1)))) {
      SxgException refusal =
          assertRefused(Reason.KEY_UNREADABLE, "is damaged", () -> parse(utf8(damaged), UNASKED));
      assertFalse(refusal.getMessage().contains(lines.get(1).substring(12, 20)));
      assertNull(refusal.getCause());
    }
  }

  @Test
  void refusesHalvesThatDoNotBelongTogether() throws IOException {
    byte[] der = lab.bytes("ec -in key.pem -outform DER");
    for (int at : new int[] {20, der.length - 40, der.length - 1}) {
      byte[] changed = der.clone();
      changed[at] ^= 1;
      assertRefused(Reason.KEY_UNREADABLE, "is damaged", () -> parse(changed, UNASKED));
    }
    byte[] bare = lab.bytes("ec -in key.pem -no_public -outform DER");
    for (byte fill : new byte[] {0, -1}) {
      Arrays.fill(bare, 7, 39, fill);
      assertRefused(Reason.KEY_UNREADABLE, "is damaged", () -> parse(bare, UNASKED));
    }
  }

  @Test
  void aChangedStoreFailsItsMac() throws IOException {
    byte[] store = lab.bytes(P12 + "-keypbe NONE -certpbe NONE -passout file:secret");
    assertIsTheKey(store, RIGHT);
    store[200] ^= 1;
    assertRefused(Reason.KEY_PASSPHRASE, "damaged", () -> parse(store, RIGHT));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ec -in key.pem -param_enc explicit -outform DER",
        "pkcs8 -topk8 -in ed.pem -nocrypt -outform DER",
        "pkcs8 -topk8 -in key.pem -iter 1 -outform DER -passout file:secret",
        "ec -in key.pem -aes128 -passout file:secret",
        P12 + "-iter 1 -nomac -certpbe NONE -passout file:secret",
      })
  void mutationsGiveAKeyOrARefusal(String command) throws IOException {
    byte[] original = lab.bytes(command);
    Random random = new Random(1);
    int refused = 0;
    for (int i = 0; i < 120; i++) {
      byte[] changed = Arrays.copyOf(original, original.length - (i % 8 == 0 ? i % 40 : 0));
      changed[random.nextInt(changed.length)] = (byte) random.nextInt();
      try {
        assertNotNull(parse(changed, RIGHT).publicKey());
      } catch (SxgException e) {
        refused++;
      }
    }
    assertTrue(refused > 20);
  }

  @Test
  void boundsSizeAndDepth() throws IOException {
    byte[] padded = utf8(String.format("%-" + (1 << 20) + "s", lab.text("key.pem")));
    assertIsTheKey(padded, UNASKED);
    byte[] over = join(padded, new byte[1]);
    assertRefused(Reason.KEY_UNREADABLE, "1,048,576", () -> parse(over, UNASKED));
    Path file = Files.write(lab.folder.resolve("large"), over);
    assertRefused(Reason.KEY_UNREADABLE, "1,048,576", () -> Keys.read(file));
    byte[] deep = HexFormat.of().parseHex("3080".repeat(100_000) + "0000".repeat(100_000));
    assertRefused(Reason.KEY_UNREADABLE, "is not PEM", () -> parse(deep, UNASKED));
  }

  @ParameterizedTest
  @CsvSource({
    // The count turns negative; scrypt gets too much memory, then too many lanes.
    "pkcs8 -topk8 -in key.pem -outform DER -iter 65793, 0203010101, 0203ff0101",
    "pkcs12 -export -nocerts -inkey key.pem -iter 65793, 0203010101, 0203ff0101",
    "pkcs8 -topk8 -in key.pem -outform DER -scrypt, 02024000020108, 02024000020111",
    "pkcs8 -topk8 -in key.pem -outform DER -scrypt, 020108020101, 020108020111",
  })
  void boundsKeyDerivation(String command, String from, String to) throws IOException {
    HexFormat hex = HexFormat.of();
    String content = hex.formatHex(lab.bytes(command + " -passout file:secret"));
    byte[] costly = hex.parseHex(content.replace(from, to));
    assertRefused(Reason.KEY_UNREADABLE, "outside the limits", () -> parse(costly, UNASKED));
  }

  @Test
  void theLimitIsTenMillionIterations() {
    String pbe =
        "302b301e060a2a864886f70d010c0103301004080001020304050607020400%s0409" + "00".repeat(9);
    byte[] over = HexFormat.of().parseHex(pbe.formatted("989681"));
    assertRefused(Reason.KEY_UNREADABLE, "outside the limits", () -> parse(over, UNASKED));
    byte[] atLimit = HexFormat.of().parseHex(pbe.formatted("989680"));
    Passphrase stop =
        () -> {
          throw new IOException("asked");
        };
    assertEquals("asked", assertThrows(IOException.class, () -> parse(atLimit, stop)).getMessage());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "pkey -in key.pem -pubout",
        "ec -in key.pem -pubout -conv_form compressed -outform DER",
        "ec -in key.pem -pubout -param_enc explicit",
        "x509 -in cert.pem",
        "pkey -in key.pem",
        P12 + "-passout pass:",
      })
  void readsAPublicKey(String command) throws IOException {
    assertArrayEquals(publicHalf, Keys.readPublic(lab.make("public", command)).getEncoded());
  }

  @Test
  void readPublicWantsOneUsableKey() throws IOException {
    Path ed = lab.make("public", "pkey -in ed.pem -pubout -outform DER");
    assertArrayEquals(Files.readAllBytes(ed), Keys.readPublic(ed).getEncoded());
    Path file = lab.make("public", "pkey -in rsa.pem -pubout");
    assertRefused(Reason.KEY_TYPE, "RSA 2048", () -> Keys.readPublic(file));
    Files.writeString(
        file, lab.pem("pkey -in key.pem -pubout") + lab.pem("pkey -in other.pem -pubout"));
    assertRefused(Reason.KEY_UNREADABLE, "different keys", () -> Keys.readPublic(file));
    Files.writeString(file, "");
    assertRefused(Reason.KEY_UNREADABLE, "a public key is needed", () -> Keys.readPublic(file));
  }

  @Test
  void writesWhatOpensslWouldAndForTheOwnerOnly() throws IOException {
    for (KeyPair pair : List.of(Keys.generateP256(), Keys.generateEd25519())) {
      Path file = lab.folder.resolve("written.pem");
      Keys.write(pair, file);
      assertEquals("rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(file)));
      assertEquals(lab.pem("pkey -in written.pem"), Files.readString(file));
      assertEquals(pair.getPublic(), Keys.read(file).publicKey());
      lab.assertSignsAs("written.pem", Keys.of(pair));
    }
  }

  @Test
  void ofRefusesWhatIsNotOneUsablePair() throws Exception {
    KeyPairGenerator p384 = KeyPairGenerator.getInstance("EC");
    p384.initialize(384);
    for (KeyPair pair :
        List.of(
            p384.generateKeyPair(),
            new KeyPair(Keys.generateP256().getPublic(), Keys.generateP256().getPrivate()),
            new KeyPair(Keys.generateP256().getPublic(), Keys.generateEd25519().getPrivate()),
            new KeyPair(Keys.generateEd25519().getPublic(), Keys.generateEd25519().getPrivate()))) {
      assertThrows(IllegalArgumentException.class, () -> Keys.of(pair));
    }
  }

  @Test
  void recognisesAndExplainsAnOpenSshKey() throws IOException {
    Run.in(lab.folder, Needs.program("ssh-keygen"), "-q", "-t", "ecdsa", "-N", "", "-f", "ssh")
        .succeeded();
    Path file = lab.folder.resolve("ssh");
    assertTrue(Keys.looksPrivate(Files.readAllBytes(file)));
    assertFalse(Keys.looksPrivate(utf8(lab.text("ssh.pub"))));
    assertRefused(Reason.KEY_UNREADABLE, "ssh-keygen -p -m PKCS8", () -> Keys.read(file));
    Run.in(lab.folder, "ssh-keygen", "-p", "-m", "PKCS8", "-N", "", "-f", "ssh").succeeded();
    lab.assertSignsAs("ssh", Keys.read(file));
  }

  @Test
  void looksPrivateKnowsOtherFormatsAndLeavesProseAlone() {
    String digits = "QUJD".repeat(16);
    for (String secret :
        List.of(
            "-----BEGIN PGP PRIVATE KEY BLOCK-----\nVersion: 2\n\n" + digits,
            "PuTTY-User-Key-File-3: ssh-ed25519",
            "# created\nAGE-SECRET-KEY-1" + "Q".repeat(58),
            "{\"kty\":\"EC\", \"d\": \"" + digits + "\"}")) {
      assertTrue(Keys.looksPrivate(utf8(secret)), secret);
    }
    assertTrue(Keys.looksPrivate(HexFormat.of().parseHex("945804676b000016092b06010401da470f01")));
    assertFalse(Keys.looksPrivate(HexFormat.of().parseHex("983304676b000016092b06010401da470f01")));
    for (String harmless :
        List.of(
            "",
            "0",
            "<pre>-----BEGIN RSA PRIVATE KEY-----\n... (the key) ...\n-----END RSA PRIVATE KEY-----\n"
                + digits,
            "-----BEGIN PGP PUBLIC KEY BLOCK-----\n\n" + digits,
            "{\"kty\":\"EC\", \"x\": \"" + digits + "\"}")) {
      assertFalse(Keys.looksPrivate(utf8(harmless)), harmless);
    }
  }

  private static SigningKey parse(byte[] content, Passphrase passphrase) throws IOException {
    return Keys.parse(content, "my.key", passphrase);
  }

  private static void assertIsTheKey(byte[] content, Passphrase passphrase) throws IOException {
    assertArrayEquals(publicHalf, parse(content, passphrase).publicKey().getEncoded());
  }
}
