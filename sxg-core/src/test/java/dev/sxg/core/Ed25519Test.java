package dev.sxg.core;

import static dev.sxg.core.Fixture.NOW;
import static dev.sxg.core.Fixture.PAGE;
import static dev.sxg.core.Fixture.URL;
import static dev.sxg.core.Fixture.assertFails;
import static dev.sxg.core.Fixture.in;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.sxg.cert.Keys;
import dev.sxg.cert.SigningKey;
import dev.sxg.report.Reason;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PublicKey;
import java.util.Base64;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class Ed25519Test {
  private final SigningKey key = Keys.of(Keys.generateEd25519());
  private final PublicKey stranger = Keys.generateEd25519().getPublic();

  private static byte[] sign(SigningKey key) throws IOException {
    return Signer.ed25519(key).clock(() -> NOW).build().sign(PAGE);
  }

  private static KeyVerifier pinning(PublicKey... keys) {
    return KeyVerifier.builder(keys).clock(() -> NOW).build();
  }

  @Test
  void provesAPinnedKey() throws IOException {
    try (KeySignedExchange exchange =
        pinning(stranger, key.publicKey()).open(in(sign(key)), Expect.url(URL))) {
      assertEquals(key.publicKey(), exchange.key());
      assertEquals("hello", new String(exchange.body().readAllBytes(), ISO_8859_1));
    }
  }

  @Test
  void provesNothingElse() throws IOException {
    byte[] signed = sign(key);
    assertFails(pinning(stranger).verify(signed, Expect.url(URL)), Reason.SIGNATURE_KEY_NOT_PINNED);
    assertFails(
        pinning(stranger).verify(Fixture.page(), Expect.url(URL)), Reason.SIGNATURE_KEY_NOT_PINNED);
    for (Profile profile : Profile.values()) {
      assertFails(
          Fixture.verify(Fixture.verifier().profile(profile), signed),
          Reason.SIGNATURE_NO_CERTIFICATE);
    }
    byte[] changed =
        Fixture.editSignature(signed, header -> header.replace("validity/", "validity/x"));
    assertFails(
        pinning(key.publicKey()).verify(changed, Expect.url(URL)), Reason.SIGNATURE_MISMATCH);
    assertFails(
        KeyVerifier.builder(key.publicKey())
            .clock(() -> NOW.plusSeconds(700_000))
            .build()
            .verify(signed, Expect.url(URL)),
        Reason.SIGNATURE_EXPIRED);
    assertThrows(
        IllegalArgumentException.class, () -> pinning(Fixture.PUBLISHER.key().publicKey()));
    assertThrows(IllegalArgumentException.class, KeyVerifier::builder);
  }

  @Test
  void onlyAPinnedKeysTrueSignatureNamesWhoMayWithdraw() throws IOException {
    byte[] signed = sign(key);
    assertRefreshRefused(signed, Reason.VALIDITY_WITHDRAWN);
    byte[] moved = Fixture.editSignature(signed, text -> text.replace("validity/", "validity/x"));
    assertRefreshRefused(moved, Reason.VALIDITY_NO_NEWS);
    assertRefreshRefused(sign(Keys.of(Keys.generateEd25519())), Reason.VALIDITY_NO_NEWS);
    assertRefreshRefused(Fixture.page(), Reason.VALIDITY_NO_NEWS);
  }

  private void assertRefreshRefused(byte[] held, Reason reason) {
    ValiditySource withdrawn = url -> ValidityData.withdrawn();
    Fixture.assertRefused(
        () ->
            pinning(key.publicKey())
                .refresh(in(held), Expect.url(URL), withdrawn, new ByteArrayOutputStream()),
        reason);
  }

  @Test
  @Tag("slow")
  void opensslVerifiesAMessageAssembledFromTheDraft(@TempDir Path folder) throws IOException {
    String openssl = Needs.program("openssl");
    Run.in(folder, openssl, "genpkey", "-algorithm", "ed25519", "-out", "key.pem").succeeded();
    DataInputStream file = new DataInputStream(in(sign(Keys.read(folder.resolve("key.pem")))));
    file.skipNBytes(8);
    byte[] url = file.readNBytes(file.readUnsignedShort());
    int signatureLength = file.read() << 16 | file.readUnsignedShort();
    int headersLength = file.read() << 16 | file.readUnsignedShort();
    String signature = new String(file.readNBytes(signatureLength), ISO_8859_1);
    String validity = parameter(signature, "validity-url");

    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream message = new DataOutputStream(bytes);
    message.writeBytes(" ".repeat(64) + "HTTP Exchange 1 b3");
    message.write(0);
    message.write(0);
    message.writeLong(validity.length());
    message.writeBytes(validity);
    message.writeLong(Long.parseLong(parameter(signature, "date")));
    message.writeLong(Long.parseLong(parameter(signature, "expires")));
    message.writeLong(url.length);
    message.write(url);
    message.writeLong(headersLength);
    message.write(file.readNBytes(headersLength));
    Files.write(folder.resolve("message"), bytes.toByteArray());
    Files.write(folder.resolve("sig"), Base64.getDecoder().decode(parameter(signature, "sig")));

    String[] verify = {
      openssl,
      "pkeyutl",
      "-verify",
      "-rawin",
      "-inkey",
      "key.pem",
      "-in",
      "message",
      "-sigfile",
      "sig"
    };
    Run.in(folder, verify).succeeded();
    message.write(0);
    Files.write(folder.resolve("message"), bytes.toByteArray());
    Run.in(folder, verify).exitedWith(1);
  }

  private static String parameter(String signature, String name) {
    return signature.replaceFirst(".*;" + name + "=[\"*]?([^;\"*]+).*", "$1");
  }
}
