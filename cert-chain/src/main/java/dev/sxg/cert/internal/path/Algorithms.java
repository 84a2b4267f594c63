package dev.sxg.cert.internal.path;

import dev.sxg.cert.internal.asn1.StrictDer;
import dev.sxg.cert.internal.asn1.UntrustedAsn1;
import dev.sxg.cert.internal.crypto.Der;
import dev.sxg.cert.internal.crypto.Signatures;
import java.io.IOException;
import java.math.BigInteger;
import java.security.AlgorithmParameters;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.security.interfaces.DSAPublicKey;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.RSAPublicKey;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PSSParameterSpec;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The algorithms that CAs, responders and logs may use: those of the web's PKI. */
public final class Algorithms {
  public static final String ECDSA_SHA256 = "1.2.840.10045.4.3.2";
  public static final String RSA_SHA256 = "1.2.840.113549.1.1.11";
  public static final String ACCEPTED =
      "SHA-256 or better, with RSA of 2048 bits or more or with P-256, P-384 or P-521";

  private static final String PSS = "RSASSA-PSS";
  private static final Map<String, String> NAMES =
      Map.ofEntries(
          Map.entry(ECDSA_SHA256, "SHA256withECDSA"),
          Map.entry("1.2.840.10045.4.3.3", "SHA384withECDSA"),
          Map.entry("1.2.840.10045.4.3.4", "SHA512withECDSA"),
          Map.entry(RSA_SHA256, "SHA256withRSA"),
          Map.entry("1.2.840.113549.1.1.12", "SHA384withRSA"),
          Map.entry("1.2.840.113549.1.1.13", "SHA512withRSA"),
          Map.entry("1.2.840.113549.1.1.10", PSS));
  private static final Set<String> PSS_HASHES = Set.of("SHA-256", "SHA-384", "SHA-512");
  private static final String RSA_KEY = "1.2.840.113549.1.1.1";
  private static final Set<String> NIST_CURVES =
      Set.of("1.2.840.10045.3.1.7", "1.3.132.0.34", "1.3.132.0.35");
  private static final byte[] DER_NULL = {5, 0};
  private static final int SMALLEST_RSA = 2048;
  private static final int SMALLEST_CURVE = 256;
  private static final int LONGEST_RSA_EXPONENT = 33;

  private Algorithms() {}

  /**
   * Returns whether a stranger's key may be used at all. The JDK bounds neither a DSA modulus nor,
   * for most sizes, an RSA exponent, so one signature could take minutes. Browsers take neither.
   */
  static boolean isQuickToVerify(PublicKey key) {
    return key instanceof RSAPublicKey rsa
        ? rsa.getPublicExponent().bitLength() <= LONGEST_RSA_EXPONENT
        : !(key instanceof DSAPublicKey);
  }

  public static boolean isStrong(PublicKey key) {
    if (key instanceof RSAPublicKey rsa) {
      return rsa.getModulus().bitLength() >= SMALLEST_RSA && isQuickToVerify(rsa);
    }
    return key instanceof ECPublicKey ec
        && ec.getParams().getCurve().getField().getFieldSize() >= SMALLEST_CURVE;
  }

  public static boolean isStrong(String oid, byte @Nullable [] parameters) {
    String name = NAMES.get(oid);
    if (PSS.equals(name)) {
      return UntrustedAsn1.holds(() -> PSS_HASHES.contains(pss(parameters).getDigestAlgorithm()));
    }
    // RFC 5758 gives ECDSA no parameters, and RFC 4055 gives RSA a NULL that may be left out.
    return name != null
        && (parameters == null || (name.endsWith("RSA") && Arrays.equals(parameters, DER_NULL)));
  }

  public static boolean isStronglySigned(X509Certificate certificate) {
    Der identifier = Der.of(X509.encoded(certificate)).child(1);
    return isStrong(certificate.getSigAlgOID(), parameters(identifier));
  }

  /** Returns whether Chromium reads both copies of a certificate's signature algorithm. */
  static boolean isSignedForBrowsers(X509Certificate certificate) {
    return UntrustedAsn1.holds(
        () -> {
          Der whole = Der.of(X509.encoded(certificate));
          return isForBrowsers(whole.child(1)) && isForBrowsers(whole.child(0).child(2));
        });
  }

  /**
   * Returns whether an algorithm is strong, and if it is RSA-PSS, has parameters that Chromium
   * takes.
   */
  public static boolean isForBrowsers(Der identifier) {
    return UntrustedAsn1.holds(
        () -> {
          String oid = Shapes.fields(identifier, Der.SEQUENCE, 1, 2).get(0).oid();
          return isStrong(oid, parameters(identifier))
              && (!PSS.equals(NAMES.get(oid)) || isPlainPss(identifier.child(1)));
        });
  }

  /** One hash for message and mask, a salt of its length, and no trailer field. */
  private static boolean isPlainPss(Der encoded) throws IOException, GeneralSecurityException {
    PSSParameterSpec spec = pss(encoded.encoded());
    return encoded.children().size() == 3
        && spec.getMGFParameters() instanceof MGF1ParameterSpec mask
        && mask.getDigestAlgorithm().equals(spec.getDigestAlgorithm())
        && spec.getSaltLength()
            == MessageDigest.getInstance(spec.getDigestAlgorithm()).getDigestLength();
  }

  /**
   * Chromium takes no key that is marked for RSA-PSS, and is strict on how RSA keys are written.
   */
  public static boolean hasKeyForBrowsers(X509Certificate certificate) {
    return UntrustedAsn1.holds(
        () -> {
          List<Der> info = Shapes.fields(X509.publicKeyInfo(certificate), Der.SEQUENCE, 2, 2);
          List<Der> algorithm = Shapes.fields(info.get(0), Der.SEQUENCE, 2, 2);
          if (!(certificate.getPublicKey() instanceof RSAPublicKey)) {
            return NIST_CURVES.contains(algorithm.get(1).oid());
          }
          for (Der number : Shapes.fields(StrictDer.of(info.get(1).bits()), Der.SEQUENCE, 2, 2)) {
            BigInteger value = number.integer();
            if (value.signum() <= 0 || !Arrays.equals(value.toByteArray(), number.octets())) {
              return false;
            }
          }
          return algorithm.get(0).oid().equals(RSA_KEY)
              && Arrays.equals(algorithm.get(1).encoded(), DER_NULL);
        });
  }

  /** Returns an AlgorithmIdentifier's parameters as written; the JDK hides a NULL. */
  public static byte @Nullable [] parameters(Der identifier) {
    List<Der> fields = identifier.children();
    return fields.size() > 1 ? fields.get(1).encoded() : null;
  }

  /** Returns whether the signature is right, and by a strong key and algorithm. */
  public static boolean verifies(
      PublicKey key, String oid, byte @Nullable [] parameters, byte[] message, byte[] signature) {
    return isStrong(key)
        && isStrong(oid, parameters)
        && UntrustedAsn1.holds(
            () -> {
              if (Signatures.isFast(key, oid, parameters)) {
                return Signatures.checker(key).verifies(message, signature);
              }
              Signature verifier = Signature.getInstance(NAMES.get(oid));
              if (PSS.equals(verifier.getAlgorithm())) {
                verifier.setParameter(pss(parameters));
              }
              verifier.initVerify(key);
              verifier.update(message);
              return verifier.verify(signature);
            });
  }

  private static PSSParameterSpec pss(byte @Nullable [] encoded)
      throws IOException, GeneralSecurityException {
    AlgorithmParameters parameters = AlgorithmParameters.getInstance(PSS);
    parameters.init(encoded);
    return parameters.getParameterSpec(PSSParameterSpec.class);
  }
}
