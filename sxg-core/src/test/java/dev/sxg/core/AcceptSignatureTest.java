package dev.sxg.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPairGenerator;
import java.security.PublicKey;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AcceptSignatureTest {
  private static final String DRAFT_KEY = "11qYAYKxCrfVS/7TyWQHOg7hcvPapiMlrwIaaPcHURo=";

  private static PublicKey draftKey() throws GeneralSecurityException {
    byte[] encoded = Base64.getDecoder().decode("MCowBQYDK2VwAyEA" + DRAFT_KEY);
    return KeyFactory.getInstance("Ed25519").generatePublic(new X509EncodedKeySpec(encoded));
  }

  private static PublicKey ec(String curve) throws GeneralSecurityException {
    KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
    generator.initialize(new ECGenParameterSpec(curve));
    return generator.generateKeyPair().getPublic();
  }

  private static AcceptSignature header(String value) {
    return AcceptSignature.parse(value).orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(strings = {DRAFT_KEY, "11qYAYKxCrfVS/7TyWQHOg==", "11qYAQ==", "", "AAAA*; *11qY"})
  void keyPrefixesOfSection373Match(String prefix) throws GeneralSecurityException {
    assertTrue(header("digest/mi-sha256, ed25519key; *" + prefix + "*").accepts(draftKey()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ed25519key; *11qYAg==*",
        "ed25519key;*11qYAYKxCrfVS/7TyWQHOg7hcvPapiMlrwIaaPcHURoA*",
        "ed25519key",
        "ed25519key;other=**",
        "-ed25519key;**",
        "other;**",
        "ed25519key;**, -digest/mi-sha256"
      })
  void anEd25519KeyMustBeNamed(String value) throws GeneralSecurityException {
    assertFalse(header(value).accepts(draftKey()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "digest/mi-sha256, ed25519key; *11qYA===*",
        "digest/mi-sha256, ed25519key; 11qYAQ",
        "",
        "-",
        "--a",
        "a,",
        "a, a",
        "a, -a",
        "-a, -a",
        "ed25519key;**;**",
        "ed25519key;**=1"
      })
  void malformedCountsAsAbsent(String value) {
    assertEquals(Optional.empty(), AcceptSignature.parse(value));
  }

  @Test
  void noHeaderIsAbsent() {
    assertEquals(Optional.empty(), AcceptSignature.parse(null));
  }

  @Test
  void examplesOfSection374() throws GeneralSecurityException {
    AcceptSignature first = header("digest/mi-sha256");
    assertTrue(first.accepts(ec("secp256r1")));
    assertFalse(first.accepts(ec("secp384r1")));

    AcceptSignature second = header("-ecdsa/secp256r1, ecdsa/secp384r1");
    assertTrue(second.supports("digest/mi-sha256"));
    assertTrue(second.accepts(ec("secp384r1")));
    assertFalse(second.accepts(ec("secp256r1")));
    assertFalse(second.accepts(ec("secp521r1")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      unknown;with=1                           | true
      -digest/mi-sha256                        | false
      -digest/mi-sha256-03                     | false
      -digest/mi-sha256, digest/mi-sha256-03   | true
      digest/mi-sha256, -digest/mi-sha256-03   | false
      """)
  void theExactIntegrityNameOutranksTheDrafts(String value, boolean accepted)
      throws GeneralSecurityException {
    assertEquals(accepted, header(value).accepts(ec("secp256r1")));
  }

  @Test
  void writesWhatAClientTrusts() throws GeneralSecurityException {
    assertEquals("digest/mi-sha256-03, ecdsa/secp256r1", AcceptSignature.certificates().toString());
    AcceptSignature pinned = AcceptSignature.keys(List.of(draftKey(), draftKey()));
    assertEquals(
        header("digest/mi-sha256-03, -ecdsa/secp256r1, ed25519key;*" + DRAFT_KEY + "*"), pinned);
    assertTrue(pinned.accepts(draftKey()));
    assertEquals(AcceptSignature.certificates(), AcceptSignature.keys(List.of(ec("secp256r1"))));
    List<PublicKey> unusable = List.of(ec("secp384r1"));
    assertThrows(IllegalArgumentException.class, () -> AcceptSignature.keys(unusable));
    assertThrows(IllegalArgumentException.class, () -> AcceptSignature.keys(List.of()));
  }
}
