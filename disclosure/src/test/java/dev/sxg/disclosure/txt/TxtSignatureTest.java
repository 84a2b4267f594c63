package dev.sxg.disclosure.txt;

import static dev.sxg.disclosure.txt.Samples.MINIMAL;
import static dev.sxg.disclosure.txt.Samples.NOW;
import static dev.sxg.disclosure.txt.Samples.PLACED;
import static dev.sxg.disclosure.txt.Samples.SECURITY;
import static dev.sxg.disclosure.txt.Samples.bytes;
import static dev.sxg.disclosure.txt.Samples.codes;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.sxg.disclosure.txt.internal.pgp.PgpKeyFile;
import dev.sxg.disclosure.txt.internal.pgp.RingKey;
import dev.sxg.testing.GnuPg;
import dev.sxg.testing.Run;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.bouncycastle.bcpg.BCPGInputStream;
import org.bouncycastle.bcpg.SignaturePacket;
import org.bouncycastle.bcpg.SignatureSubpacket;
import org.bouncycastle.openpgp.PGPPublicKey;
import org.bouncycastle.openpgp.PGPPublicKeyRing;
import org.bouncycastle.openpgp.PGPSignature;
import org.bouncycastle.openpgp.bc.BcPGPPublicKeyRing;
import org.bouncycastle.util.Arrays;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TxtSignatureTest {
  private static final String AWKWARD =
      "# Gr\u00fc\u00dfe\u2028- \t\r\n-Note: a dash\n\n" + PLACED + "\n";

  private static GnuPg gpg;
  private static String ed;
  private static String rsa;
  private static byte[] edPublic;
  private static String signed;

  @BeforeAll
  static void makeKeys(@TempDir Path home) throws IOException {
    gpg = new GnuPg(home);
    ed = key("ed");
    rsa = gpg.generate("rsa", "rsa2048", "sign", "never", "");
    edPublic = export(ed);
    signed = gpg.sign(PLACED, "-u", ed, "--digest-algo", "SHA256");
  }

  @AfterAll
  static void stopAgent() {
    if (gpg != null) {
      gpg.close();
    }
  }

  private static String key(String name) {
    return gpg.generate(name, "ed25519", "sign", "never", "");
  }

  private static byte[] export(String key) throws IOException {
    return gpg.output(4, "--export", key);
  }

  private static PgpPublicKeys keys(byte[] file) throws Exception {
    return PgpPublicKeys.read(new ByteArrayInputStream(file));
  }

  private static TxtReport check(String text, byte[] keys) throws Exception {
    return SECURITY.signedBy(keys(keys)).check(bytes(text), NOW);
  }

  private static TxtSigner signer(byte[] file, String passphrase) throws Exception {
    return TxtSigner.read(new ByteArrayInputStream(file), passphrase::toCharArray);
  }

  private static TxtSigner signer(String key) throws Exception {
    return signer(gpg.output(4, "--export-secret-keys", key), "");
  }

  private static byte[] sign(TxtSigner signer, String text) throws TxtException {
    return signer.sign(bytes(text), TxtKind.SECURITY, NOW);
  }

  private static String refusal(Executable action) {
    return assertThrows(TxtException.class, action).code();
  }

  @ParameterizedTest
  @ValueSource(strings = {"rsa", "ed25519", "nistp384"})
  void gnuPgAndWeVerifyEachOther(String type) throws Exception {
    String key =
        switch (type) {
          case "rsa" -> rsa;
          case "ed25519" -> ed;
          default -> gpg.generate("ecdsa", type, "sign", "never", "");
        };
    TxtReport theirs = check(gpg.sign(AWKWARD, "-u", key), export(key));
    assertEquals("", codes(theirs));
    assertEquals(Optional.of(key), theirs.signer());
    assertEquals(List.of("a dash"), theirs.values("-Note"));

    byte[] ours = sign(signer(key), AWKWARD);
    Run verified = gpg.verify(ours);
    assertTrue(verified.err().contains("VALIDSIG " + key), verified.err());
    assertEquals(AWKWARD.replace(" \t\r", "\r"), verified.out());
    String head = "-----BEGIN PGP SIGNED MESSAGE-----\r\nHash: SHA512\r\n\r\n";
    assertTrue(new String(ours, UTF_8).startsWith(head + AWKWARD.replace("\n-N", "\n- -N")));
  }

  static Stream<Arguments> edits() {
    String contact = "Contact: mailto:other@example.org\n";
    return Stream.of(
        arguments("\n", " \t\r\n", ""),
        arguments("(?=Contact)", "- ", ""),
        arguments("(?m)^=.{4}\n", "", ""),
        arguments("SHA256", "SHA512, SHA256", ""),
        arguments("(?<=BEGIN PGP SIGNATURE-----\n)", "Comment: hello\n", ""),
        arguments("\\A", "\ufeff", "encoding.bom"),
        arguments("\\A", "  ", "signature.text-before"),
        arguments("\\A", "\n\n ", "signature.text-before"),
        arguments("\\A", contact, "signature.text-before"),
        arguments("\\z", contact, "signature.text-after"),
        arguments("\\z", "\n", "signature.text-after"),
        arguments("(?s)\\A.+", "$0$0", "signature.text-after"),
        arguments("\n\\z", "", "line.no-end"),
        arguments("\\A-", "", "signature.malformed"),
        arguments("\\A", "\ufeff\ufeff", "encoding.bom"),
        arguments("\\A", "\u00a0", "signature.text-before"),
        arguments("\\A", "\n\ufeff", "signature.text-before"),
        arguments("(?m)^(?=.)", "   ", "signature.text-before"),
        arguments("\\z", "  ", "signature.text-after"),
        arguments("\\A", "# ", "signature.malformed"),
        arguments("\\A.*\n", "", "signature.malformed"),
        arguments("\\A.*\n.*\n\n", "", "signature.malformed"),
        arguments("(?s)\\A.+", "-----BEGIN PGP MESSAGE-----\n\nAAAA\n", "signature.malformed"),
        arguments("(?<=SHA256\n)\n(.*\n.*\n)", "$1\n", "signature.malformed"),
        arguments("(?<=SHA256\n)", contact, "signature.malformed"),
        arguments("(?<=SHA256\n)\n", "", "signature.malformed"),
        arguments("(?<=BEGIN PGP SIGNATURE-----\n)\n", "", "signature.malformed"),
        arguments("(?=-----END)", contact, "signature.malformed"),
        arguments("-----END.*\n", "", "signature.malformed"),
        arguments("(?s)-----BEGIN PGP SIGNATURE.*", "", "signature.malformed"),
        arguments("(?m)^=.{4}$", "=AAAA", "signature.malformed"),
        arguments("(?s)(?<=SIGNATURE-----\n\n).*(?=-----END)", "AAAA\n", "signature.malformed"),
        arguments("(?<=BEGIN PGP SIGNATURE-----\n)", "Version: 1\nComment: \u00fc\t!\n", ""),
        arguments("(?<=BEGIN PGP SIGNATURE-----\n)", contact, "signature.malformed"),
        arguments("(?<=BEGIN PGP SIGNATURE-----\n)", "Comment: \u001b[A\n", "signature.malformed"),
        arguments("SHA256", "SHA1,SHA256", ""),
        arguments("SHA256", "SHA256, call 555-0100 instead", "signature.hash-header"),
        arguments("(?<=SHA256\n)", "Hash: call 555-0100 instead\n", "signature.hash-header"),
        arguments("SHA256", "SHA512", "signature.hash-header"),
        arguments("Hash: .*\n", "", "signature.hash-header"),
        arguments("09-30", "09-29", "signature.bad"),
        arguments("(?=-----BEGIN PGP SIGNATURE)", "\n", "signature.bad"));
  }

  @ParameterizedTest
  @MethodSource("edits")
  void anEditedFileGetsOneFinding(String pattern, String with, String expected) throws Exception {
    String edited = signed.replaceAll(pattern, with);
    assertTrue(!edited.equals(signed));
    TxtReport report = check(edited, edPublic);
    assertEquals(expected, codes(report));
    assertTrue(report.values("Contact").stream().noneMatch(value -> value.contains("other")));
  }

  @Test
  void whatWasSignedIsCheckedToo() throws Exception {
    String outside = Samples.CONTACT + gpg.sign(Samples.EXPIRES, "-u", ed);
    assertEquals("signature.text-before contact.missing", codes(check(outside, edPublic)));
    assertEquals("encoding.bom", codes(check(gpg.sign("\ufeff" + PLACED, "-u", ed), edPublic)));
    assertEquals("~canonical.missing", codes(check(gpg.sign(MINIMAL, "-u", ed), edPublic)));
    String unescaped = gpg.sign(AWKWARD, "-u", ed).replace("- -Note", "-Note");
    assertEquals("signature.dash-escape", codes(check(unescaped, edPublic)));
  }

  @Test
  void onlyTheGivenKeysCount() throws Exception {
    assertEquals("?signature.not-checked", codes(Samples.check(signed)));
    assertEquals(Optional.empty(), Samples.check(signed).signer());
    assertEquals("signature.other-key", codes(check(signed, export(rsa))));
    assertEquals("signature.missing", codes(check(PLACED, edPublic)));
  }

  @Test
  void oneGoodSignatureOfSeveralWillDo() throws Exception {
    String both = gpg.sign(PLACED, "-u", rsa, "-u", ed);
    assertEquals(Optional.of(ed), check(both, edPublic).signer());
    assertEquals(Optional.of(rsa), check(both, export(rsa)).signer());
    String old = gpg.generate("old", "ed25519", "sign", "5d", "");
    byte[] ring = Arrays.concatenate(export(old), edPublic);
    assertEquals("~key.expired", codes(check(gpg.sign(PLACED, "-u", old, "-u", ed), ring)));
    assertEquals("", codes(check(withCopies(16), edPublic)));
    assertEquals("limit.signatures", codes(check(withCopies(17), edPublic)));
  }

  private static String withCopies(int count) {
    byte[] packet = TxtFuzzTest.packets(signed);
    byte[][] copies = Stream.generate(() -> packet).limit(count).toArray(byte[][]::new);
    return TxtFuzzTest.withPackets(signed, Arrays.concatenate(copies));
  }

  @Test
  void unsoundSignaturesAreRefused() throws Exception {
    for (String hash : List.of("SHA1", "RIPEMD160")) {
      String weak = gpg.sign(PLACED, "-u", rsa, "--digest-algo", hash);
      assertEquals("signature.weak-hash", codes(check(weak, export(rsa))));
      assertEquals("signature.weak-hash", codes(Samples.check(weak)));
    }
    String brief = gpg.sign(PLACED, "-u", ed, "--default-sig-expire", "1d");
    assertEquals("signature.expired", codes(check(brief, edPublic)));
    String critical = gpg.sign(PLACED, "-u", ed, "--sig-notation", "!a@example.org=b");
    assertEquals("signature.malformed", codes(check(critical, edPublic)));
    byte[] certification =
        new BcPGPPublicKeyRing(edPublic).getPublicKey().getSignatures().next().getEncoded();
    String misused = TxtFuzzTest.withPackets(signed, certification);
    assertEquals("signature.malformed", codes(check(misused, edPublic)));
    Instant before = Instant.parse("2026-01-01T23:59:59Z");
    assertEquals(
        "~signature.future", codes(SECURITY.signedBy(keys(edPublic)).check(bytes(signed), before)));
  }

  @Test
  void aKeyCountsUntilItExpires() throws Exception {
    String key = gpg.generate("brief", "ed25519", "sign", "10d", "");
    String text = gpg.sign(PLACED, "-u", key);
    byte[] before = export(key);
    TxtChecker checker = SECURITY.signedBy(keys(before));
    Instant end = Instant.parse("2026-01-11T00:00:00Z");
    assertEquals("~key.expires-first", codes(checker.check(bytes(text), end.minusSeconds(1))));
    assertEquals("key.expired", codes(checker.check(bytes(text), end)));
    assertEquals("key.expired", refusal(() -> sign(signer(key), PLACED)));
    gpg.run(3, "--quick-set-expire", key, "never").succeeded();
    assertEquals("", codes(check(text, Arrays.concatenate(before, export(key)))));
  }

  @Test
  void aRevocationCountsWhereverItStands() throws Exception {
    String key = key("revoked");
    String text = gpg.sign(PLACED, "-u", key);
    byte[] before = export(key);
    byte[] certificate = bytes(gpg.revocationCertificate(key));
    byte[] armoured = gpg.output(4, "--armor", "--export", key, ed);
    assertEquals("key.revoked", codes(check(text, Arrays.concatenate(armoured, certificate))));
    assertEquals("", codes(check(signed, Arrays.concatenate(armoured, certificate))));
    gpg.edit(key, "revkey;y;0;;y;save;");
    assertEquals("key.revoked", codes(check(text, export(key))));
    assertEquals("key.revoked", codes(check(text, Arrays.concatenate(before, export(key)))));
    assertEquals("key.revoked", refusal(() -> sign(signer(key), PLACED)));
  }

  @Test
  void aSubkeySignsWhileItIsBound() throws Exception {
    String primary = gpg.generate("sub", "ed25519", "cert", "never", "");
    assertEquals("key.not-for-signing", refusal(() -> sign(signer(primary), PLACED)));
    String subkey = gpg.addSubkey(primary, "ed25519", "sign", "never");
    gpg.addSubkey(primary, "cv25519", "encr", "never");
    String text = gpg.sign(PLACED, "-u", primary);
    assertEquals(Optional.of(primary), check(text, export(primary)).signer());
    TxtSigner offline = signer(gpg.output(4, "--export-secret-subkeys", primary), "");
    assertTrue(gpg.verify(sign(offline, PLACED)).err().contains("VALIDSIG " + subkey));

    PGPPublicKeyRing ring = new BcPGPPublicKeyRing(export(primary));
    PGPPublicKey sub = RingKey.list(ring.getPublicKeys()).get(1);
    assertEquals("key.unbound", codes(check(text, Arrays.concatenate(edPublic, sub.getEncoded()))));
    PGPSignature binding = sub.getSignatures().next();
    PGPPublicKey unwilling =
        PGPPublicKey.addCertification(
            PGPPublicKey.removeCertification(sub, binding), withoutUnhashedPart(binding));
    byte[] claimed = PGPPublicKeyRing.insertPublicKey(ring, unwilling).getEncoded();
    assertEquals("key.unbound", codes(check(text, claimed)));

    gpg.edit(primary, "key 1;change-usage;S;A;Q;save;");
    assertEquals("key.not-for-signing", codes(check(text, export(primary))));
    gpg.edit(primary, "key 1;revkey;y;0;;y;save;");
    assertEquals("key.revoked", codes(check(text, export(primary))));
  }

  /** GnuPG 2.2 keeps the subkey's own signature there. */
  private static PGPSignature withoutUnhashedPart(PGPSignature signature) throws Exception {
    SignaturePacket packet =
        (SignaturePacket)
            new BCPGInputStream(new ByteArrayInputStream(signature.getEncoded())).readPacket();
    byte[] encoded =
        new SignaturePacket(
                packet.getSignatureType(),
                packet.getKeyID(),
                packet.getKeyAlgorithm(),
                packet.getHashAlgorithm(),
                packet.getHashedSubPackets(),
                new SignatureSubpacket[0],
                packet.getFingerPrint(),
                packet.getSignature())
            .getEncoded();
    return new PGPSignature(new BCPGInputStream(new ByteArrayInputStream(encoded)));
  }

  @Test
  void aSubkeyEndsWithItsOwnOrItsPrimarysExpiry() throws Exception {
    for (String[] expiries : new String[][] {{"5d", "never"}, {"never", "5d"}}) {
      String primary = gpg.generate("ends" + expiries[0], "ed25519", "cert", expiries[0], "");
      gpg.addSubkey(primary, "ed25519", "sign", expiries[1]);
      assertEquals("key.expired", codes(check(gpg.sign(PLACED, "-u", primary), export(primary))));
    }
  }

  @Test
  void aShortOrUncertifiedKeyIsRefused() throws Exception {
    String weak = gpg.generate("weak", "rsa1024", "sign", "never", "");
    assertEquals("key.weak", codes(check(gpg.sign(PLACED, "-u", weak), export(weak))));
    byte[] renamed = edPublic.clone();
    renamed[new String(edPublic, StandardCharsets.ISO_8859_1).indexOf("ed@")]++;
    assertEquals("key.unbound", codes(check(signed, renamed)));
  }

  @Test
  void keysAreReadAsPeopleSaveThem() throws Exception {
    String armoured = new String(gpg.output(4, "--armor", "--export", rsa, ed), UTF_8);
    for (byte[] file :
        List.of(
            bytes(armoured),
            bytes("\ufeff" + armoured.replace("\n", "\r\n")),
            bytes("Our keys:\n" + armoured.indent(4) + "Thanks"),
            bytes(armoured.replace(' ', '\u00a0')),
            armoured.getBytes(UTF_16),
            gpg.output(4, "--export-secret-keys", ed))) {
      assertEquals(Optional.of(ed), check(signed, file).signer());
    }
    byte[] padded = Arrays.copyOf(bytes(armoured), PgpKeyFile.MAX_BYTES);
    assertEquals(2, keys(padded).fingerprints().size());
    for (byte[] file : List.of(new byte[0], bytes(signed), Arrays.append(padded, (byte) 0))) {
      assertEquals("key.unreadable", refusal(() -> keys(file)));
    }
  }

  @Test
  void aProtectedKeyNeedsItsPassphrase() throws Exception {
    String phrase = "correct horse";
    String key = gpg.generate("locked", "ed25519", "sign", "never", phrase);
    byte[] file = gpg.output(4, "--passphrase", phrase, "--armor", "--export-secret-keys", key);
    assertTrue(gpg.verify(sign(signer(file, phrase), PLACED)).err().contains("VALIDSIG " + key));
    assertEquals("key.passphrase", refusal(() -> sign(signer(file, "wrong"), PLACED)));
    assertEquals("key.passphrase", refusal(() -> sign(signer(file, ""), PLACED)));
  }

  @Test
  void theSignerRefusesWhatWouldNotCheck() throws Exception {
    TxtSigner signer = signer(ed);
    assertEquals("expires.missing", refusal(() -> sign(signer, Samples.CONTACT)));
    assertEquals("signature.present", refusal(() -> sign(signer, signed)));
    assertEquals("limit.lines", refusal(() -> sign(signer, MINIMAL + "\n".repeat(998))));
    assertEquals("key.no-secret", refusal(() -> signer(edPublic, "")));
    TxtSigner ring = signer(gpg.output(4, "--export-secret-keys", ed, rsa), "");
    assertEquals("key.ambiguous", refusal(() -> sign(ring, PLACED)));
    assertEquals("key.no-secret", refusal(() -> ring.using(rsa.substring(25))));
    assertTrue(gpg.verify(sign(ring.using(rsa.substring(24)), PLACED)).err().contains(rsa));
  }
}
