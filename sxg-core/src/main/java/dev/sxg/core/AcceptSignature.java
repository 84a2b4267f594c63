package dev.sxg.core;

import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.core.internal.http.StructuredHeaders;
import dev.sxg.core.internal.http.StructuredHeaders.Member;
import dev.sxg.core.internal.http.SyntaxException;
import java.security.AlgorithmParameters;
import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.security.interfaces.ECPublicKey;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.ECParameterSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The Accept-Signature request header, with which a client says what signatures it can check (draft
 * section 3.7). It guides what a server sends, and grants no trust. Immutable.
 */
public final class AcceptSignature {
  private static final String INTEGRITY = "digest/mi-sha256-03";
  private static final String DRAFT_INTEGRITY = "digest/mi-sha256";
  private static final String ECDSA = "ecdsa/";
  private static final String P256 = ECDSA + "secp256r1";
  private static final List<String> OTHER_CURVES = List.of("secp384r1", "secp521r1");
  private static final String ED25519 = "ed25519key";

  private final String value;
  private final Map<String, Boolean> stated;
  private final List<byte[]> keyPrefixes;

  private AcceptSignature(String value, Map<String, Boolean> stated, List<byte[]> keyPrefixes) {
    this.value = value;
    this.stated = stated;
    this.keyPrefixes = keyPrefixes;
  }

  /**
   * Reads a header value. One that is malformed, or that repeats an identifier, counts as absent.
   *
   * @param value the header's lines joined with commas, or null if the request has none
   */
  public static Optional<AcceptSignature> parse(@Nullable String value) {
    if (value == null) {
      return Optional.empty();
    }
    List<Member> members;
    try {
      members = StructuredHeaders.featureList(value);
    } catch (SyntaxException malformed) {
      return Optional.empty();
    }
    Map<String, Boolean> stated = new HashMap<>();
    List<byte[]> keyPrefixes = new ArrayList<>();
    for (Member member : members) {
      boolean supported = !member.name().startsWith("-");
      if (stated.put(member.name().substring(supported ? 0 : 1), supported) != null) {
        return Optional.empty();
      }
      if (member.name().equals(ED25519)) {
        member
            .parameters()
            .forEach(
                (name, bytes) -> {
                  if (name.startsWith("*")) {
                    keyPrefixes.add((byte[]) bytes);
                  }
                });
      }
    }
    return Optional.of(new AcceptSignature(value.trim(), stated, keyPrefixes));
  }

  /** Returns the header of a client that checks signatures made with P-256 certificates. */
  public static AcceptSignature certificates() {
    return parse(INTEGRITY + ", " + P256).orElseThrow();
  }

  /**
   * Returns the header of a client that checks signatures made with these keys. It names each
   * Ed25519 key, and declines certificates unless one of the keys is a P-256 key.
   *
   * @throws IllegalArgumentException if there is no key, or one is of another kind
   */
  public static AcceptSignature keys(List<PublicKey> keys) {
    if (keys.isEmpty()) {
      throw new IllegalArgumentException("give at least one key, or use certificates()");
    }
    boolean certificates = false;
    Set<String> parameters = new LinkedHashSet<>();
    for (PublicKey key : keys) {
      if (Signatures.isEd25519(key)) {
        parameters.add(";*" + Base64.getEncoder().encodeToString(Signatures.rawEd25519(key)) + "*");
      } else if (Signatures.isP256(key)) {
        certificates = true;
      } else {
        throw new IllegalArgumentException(
            "this " + key.getAlgorithm() + " key cannot sign exchanges; use Ed25519 or P-256");
      }
    }
    String named = parameters.isEmpty() ? "" : ", " + ED25519 + String.join("", parameters);
    return parse(INTEGRITY + (certificates ? ", " : ", -") + P256 + named).orElseThrow();
  }

  /**
   * Returns whether the client can check a signature by this key over a mi-sha256-03 payload. An
   * Ed25519 key must start with one of the prefixes that the client lists.
   */
  public boolean accepts(PublicKey signingKey) {
    if (!supports(INTEGRITY)) {
      return false;
    } else if (Signatures.isEd25519(signingKey)) {
      byte[] raw = Signatures.rawEd25519(signingKey);
      return keyPrefixes.stream().anyMatch(prefix -> startsWith(raw, prefix));
    } else if (Signatures.isP256(signingKey)) {
      return supports(P256);
    }
    return signingKey instanceof ECPublicKey key
        && OTHER_CURVES.stream().anyMatch(curve -> supports(ECDSA + curve) && isOn(key, curve));
  }

  /**
   * Returns whether the client supports a feature, such as {@code ecdsa/secp384r1}. Unless the
   * header says otherwise, it supports {@code ecdsa/secp256r1} and {@code digest/mi-sha256}. What
   * it says of the latter holds for {@code digest/mi-sha256-03} too, unless that is named as well.
   */
  public boolean supports(String identifier) {
    Boolean supported = stated.get(identifier);
    if (supported != null) {
      return supported;
    }
    return identifier.equals(INTEGRITY)
        ? supports(DRAFT_INTEGRITY)
        : identifier.equals(DRAFT_INTEGRITY) || identifier.equals(P256);
  }

  private static boolean startsWith(byte[] key, byte[] prefix) {
    return prefix.length <= key.length
        && Arrays.equals(key, 0, prefix.length, prefix, 0, prefix.length);
  }

  private static boolean isOn(ECPublicKey key, String curve) {
    try {
      AlgorithmParameters named = AlgorithmParameters.getInstance("EC");
      named.init(new ECGenParameterSpec(curve));
      ECParameterSpec wanted = named.getParameterSpec(ECParameterSpec.class);
      return wanted.getCurve().equals(key.getParams().getCurve());
    } catch (GeneralSecurityException unknownToThisPlatform) {
      return false;
    }
  }

  /** Returns whether the other has the same header value. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof AcceptSignature header && value.equals(header.value);
  }

  @Override
  public int hashCode() {
    return value.hashCode();
  }

  /** Returns the header value. */
  @Override
  public String toString() {
    return value;
  }
}
