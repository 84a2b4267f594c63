package dev.sxg.cert.internal.crypto;

import static java.math.BigInteger.ONE;
import static java.math.BigInteger.ZERO;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.Keys;
import dev.sxg.cert.internal.support.Sha256;
import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PublicKey;
import java.security.interfaces.ECPublicKey;
import java.security.spec.ECPoint;
import java.security.spec.ECPublicKeySpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.conscrypt.Conscrypt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SignaturesTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final BigInteger N = P256.PARAMETERS.getOrder();
  private static final KeyPair PAIR = Keys.generateP256();
  private static final byte[] MESSAGE = {1, 2, 3};

  static List<Ecdsa> libraries() throws GeneralSecurityException {
    return List.of(new BouncyEcdsa(), new NativeEcdsa());
  }

  @ParameterizedTest
  @MethodSource("libraries")
  void eachLibraryAcceptsWhatTheOthersSignWithLowOrHighS(Ecdsa library) throws Exception {
    SignatureCheck check = check(library, PAIR.getPublic());
    for (Ecdsa signer : libraries()) {
      for (int length : new int[] {0, 1, 1000}) {
        byte[] message = new byte[length];
        byte[] signature = new P256Key(PAIR, new EcdsaChoice(signer)).sign(message);
        Der pair = Der.of(signature);
        byte[] mirrored =
            EcdsaDer.encode(pair.child(0).integer(), N.subtract(pair.child(1).integer()));
        assertTrue(check.verifies(message, signature));
        assertTrue(check.verifies(message, mirrored));
        assertFalse(check.verifies(new byte[length + 1], signature));
        assertFalse(check(library, Keys.generateP256().getPublic()).verifies(message, signature));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("libraries")
  void eachLibraryRefusesEveryOtherEncoding(Ecdsa library) throws IOException {
    byte[] good = Keys.of(PAIR).sign(MESSAGE);
    BigInteger r = Der.of(good).child(0).integer();
    BigInteger s = Der.of(good).child(1).integer();
    BigInteger high = s.max(N.subtract(s));
    String rHex = HEX.formatHex(r.toByteArray());
    String body = HEX.formatHex(good, 2, good.length);
    String sElement = HEX.formatHex(Der.of(good).child(1).encoded());
    List<byte[]> bad = new ArrayList<>();
    for (String hex :
        List.of(
            "",
            element("30", body) + "00",
            element("30", body + "0500"),
            element("31", body),
            element("3081", body),
            "3080" + body + "0000",
            element("30", element("02", "00" + rHex) + sElement),
            element("30", element("0281", rHex) + sElement),
            element("30", element("03", rHex) + sElement),
            element("30", element("02", rHex)),
            element("30", element("02", rHex) + "0200"),
            element("30", element("02", rHex) + element("02", "%064x".formatted(high))),
            "%064x%064x".formatted(r, s))) {
      bad.add(HEX.parseHex(hex));
    }
    for (BigInteger value : List.of(ZERO, N, r.add(N), s.add(N), s.negate())) {
      bad.add(EcdsaDer.encode(value, s));
      bad.add(EcdsaDer.encode(r, value));
    }
    for (int length = 0; length < good.length; length++) {
      bad.add(Arrays.copyOf(good, length));
    }
    SignatureCheck check = check(library, PAIR.getPublic());
    for (byte[] signature : bad) {
      assertFalse(EcdsaDer.isStrict(signature), HEX.formatHex(signature));
      assertFalse(check.verifies(MESSAGE, signature), HEX.formatHex(signature));
    }
    assertTrue(EcdsaDer.isStrict(EcdsaDer.encode(ONE, N.subtract(ONE))));
    assertTrue(check.verifies(MESSAGE, good));
  }

  /** Keys are worked back from chosen signatures, to reach values that chance never gives. */
  @ParameterizedTest
  @MethodSource("libraries")
  void eachLibraryAcceptsValidSignaturesWithExtremeValues(Ecdsa library) {
    var curve = CustomNamedCurves.getByName("secp256r1");
    BigInteger digest = new BigInteger(1, Sha256.of(MESSAGE));
    for (BigInteger x : List.of(BigInteger.valueOf(5), N.add(BigInteger.valueOf(3)))) {
      var nonce = curve.getCurve().decodePoint(HEX.parseHex("02%064x".formatted(x)));
      BigInteger r = x.mod(N);
      for (BigInteger s : List.of(ONE, N.subtract(ONE), N.shiftRight(1))) {
        var point =
            nonce.multiply(s).subtract(curve.getG().multiply(digest)).multiply(r.modInverse(N));
        PublicKey key = P256.publicKey(P256.point(point.getEncoded(false)));
        assertTrue(check(library, key).verifies(MESSAGE, EcdsaDer.encode(r, s)), x + " " + s);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("libraries")
  void eachLibraryRefusesASignatureThatLeadsToInfinity(Ecdsa library) {
    BigInteger digest = new BigInteger(1, Sha256.of(MESSAGE));
    PublicKey key = P256.pair(digest.negate().mod(N), null).getPublic();
    assertFalse(check(library, key).verifies(MESSAGE, EcdsaDer.encode(ONE, ONE)));
  }

  @Test
  void theChoiceIsMadeOnce() {
    EcdsaChoice choice = new EcdsaChoice("");

    assertInstanceOf(NativeEcdsa.class, choice.library());
    assertSame(choice.library(), choice.library());
    assertInstanceOf(BouncyEcdsa.class, new EcdsaChoice("Java").library());
    assertInstanceOf(NativeEcdsa.class, new EcdsaChoice("native").library());
    assertThrows(IllegalStateException.class, () -> new P256Key(PAIR, new EcdsaChoice("fast")));
  }

  @Test
  void conscryptHashesAsTheJdkDoes() throws GeneralSecurityException {
    assertArrayEquals(Sha256.of(MESSAGE), new NativeEcdsa().newSha256().digest(MESSAGE));
  }

  @Test
  void threadsShareKeysFromTheirFirstUse() throws Exception {
    EcdsaChoice choice = new EcdsaChoice("");
    List<Callable<Boolean>> jobs = new ArrayList<>();
    for (KeyPair pair : List.of(PAIR, Keys.generateP256())) {
      var key = new P256Key(pair, choice);
      SignatureCheck check = choice.checker((ECPublicKey) pair.getPublic());
      for (int i = 0; i < 300; i++) {
        byte[] message = new byte[i];
        jobs.add(i, () -> check.verifies(message, key.sign(message)));
      }
    }
    ExecutorService threads = Executors.newFixedThreadPool(6);
    try {
      for (Future<Boolean> job : threads.invokeAll(jobs)) {
        assertTrue(job.get());
      }
    } finally {
      threads.shutdown();
    }
  }

  @Test
  void ed25519AgreesWithTheJdkAndRefusesMalleatedSignatures() throws Exception {
    KeyPair pair = Keys.generateEd25519();
    var jdk = java.security.Signature.getInstance("Ed25519");
    jdk.initSign(pair.getPrivate());
    jdk.update(MESSAGE);
    byte[] signature = jdk.sign();
    assertArrayEquals(signature, Keys.of(pair).sign(MESSAGE));
    SignatureCheck check =
        Signatures.checker(Signatures.ed25519(Signatures.rawEd25519(pair.getPublic())));
    assertTrue(check.verifies(MESSAGE, signature));
    assertFalse(check.verifies(new byte[1], signature));
    assertFalse(check.verifies(MESSAGE, Arrays.copyOf(signature, 63)));
    assertFalse(check.verifies(MESSAGE, Arrays.copyOf(signature, 65)));
    // The group's order, little-endian, added to s.
    byte[] order = HEX.parseHex("edd3f55c1a631258d69cf7a2def9de14" + "00".repeat(15) + "10");
    for (int i = 0, carry = 0; i < 32; i++, carry >>= 8) {
      carry += (signature[32 + i] & 0xff) + (order[i] & 0xff);
      signature[32 + i] = (byte) carry;
    }
    assertFalse(check.verifies(MESSAGE, signature));
  }

  @Test
  void refusesBytesThatAreNoEd25519Key() {
    for (String raw :
        List.of("", "00".repeat(32), "01" + "00".repeat(31), "02" + "00".repeat(31))) {
      assertThrows(IllegalArgumentException.class, () -> Signatures.ed25519(HEX.parseHex(raw)));
    }
    assertThrows(IllegalArgumentException.class, () -> Signatures.rawEd25519(PAIR.getPublic()));
  }

  @Test
  void knowsAKeyWhateverItsProvider() throws GeneralSecurityException {
    var spki = new X509EncodedKeySpec(PAIR.getPublic().getEncoded());
    for (var provider : List.of(BouncyCastle.provider(), Conscrypt.newProvider())) {
      PublicKey foreign = KeyFactory.getInstance("EC", provider).generatePublic(spki);
      assertTrue(Signatures.isP256(foreign));
      assertTrue(Signatures.sameKey(foreign, PAIR.getPublic()));
      assertFalse(Signatures.sameKey(foreign, Keys.generateP256().getPublic()));
      assertFalse(Signatures.sameKey(foreign, Keys.generateEd25519().getPublic()));
    }
  }

  @Test
  void namesOtherKeysAndWillNotCheckWithThem() throws GeneralSecurityException {
    var offCurve = new ECPublicKeySpec(new ECPoint(ONE, ONE), P256.PARAMETERS);
    List<PublicKey> others =
        List.of(
            generate("RSA", 1024),
            generate("EC", 384),
            KeyFactory.getInstance("EC").generatePublic(offCurve));
    assertEquals(
        List.of("RSA 1024", "EC P-384", "EC with a point that is off its curve"),
        others.stream().map(Signatures::describe).toList());
    for (PublicKey key : others) {
      assertFalse(Signatures.isP256(key) || Signatures.isEd25519(key));
      assertThrows(IllegalArgumentException.class, () -> Signatures.checker(key));
    }
  }

  private static PublicKey generate(String algorithm, int bits) throws GeneralSecurityException {
    KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm);
    generator.initialize(bits);
    return generator.generateKeyPair().getPublic();
  }

  private static SignatureCheck check(Ecdsa library, PublicKey key) {
    return new EcdsaChoice(library).checker((ECPublicKey) key);
  }

  private static String element(String tag, String content) {
    return tag + HEX.toHexDigits((byte) (content.length() / 2)) + content;
  }
}
