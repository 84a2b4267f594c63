package dev.sxg.cert;

import dev.sxg.cert.internal.cbor.CborType;
import dev.sxg.cert.internal.ct.Sct;
import dev.sxg.cert.internal.ocsp.OcspResponse;
import dev.sxg.cert.internal.ocsp.OcspRules;
import dev.sxg.cert.internal.path.CertificateHosts;
import dev.sxg.cert.internal.path.ChainMerits;
import dev.sxg.cert.internal.path.ChainOrder;
import dev.sxg.cert.internal.path.LeafRules;
import dev.sxg.cert.internal.path.ValidationTime;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.cert.internal.support.Sha256;
import dev.sxg.cert.internal.support.SmallFiles;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A signing certificate with its issuers, OCSP answer and SCTs: what a {@code cert-url} serves.
 * Holding one says nothing of trust, which a {@link TrustPolicy} decides. Immutable; two chains are
 * equal if their encodings are.
 *
 * <pre>{@code
 * CertChain chain = Ocsp.staple(CertChain.read(Path.of("fullchain.pem")), responder, clock);
 * Files.write(Path.of("cert.cbor"), chain.encoded());
 * }</pre>
 */
public final class CertChain {
  /** The media type that a chain is served as. */
  public static final String MEDIA_TYPE = "application/cert-chain+cbor";

  /** The size of the largest chain that is read: 1 MiB. A chain holds at most 64 certificates. */
  public static final int MAX_BYTES = 1 << 20;

  private final byte[] encoded;
  private final byte[] digest;
  private final int hash;
  private final List<Map<String, byte[]>> entries;
  private final List<X509Certificate> certificates;
  private final byte[] leafSha256;
  private final String name;

  // A signer asks for these with each exchange.
  private final TrustCache leafChecks = new TrustCache();
  private final TrustCache pathChecks = new TrustCache();
  private final TrustCache ocspChecks = new TrustCache();
  private volatile @Nullable OcspAnswer answer;

  private CertChain(byte[] encoded) throws SxgException {
    this.encoded = encoded;
    this.entries = ChainCodec.decode(encoded);
    List<X509Certificate> parsed = new ArrayList<>();
    for (Map<String, byte[]> entry : entries) {
      byte[] der = Objects.requireNonNull(entry.get(ChainCodec.CERT));
      parsed.add(X509.parse(der, "certificate " + (parsed.size() + 1) + " of the chain"));
    }
    this.certificates = List.copyOf(parsed);
    this.leafSha256 = Sha256.of(Objects.requireNonNull(entries.get(0).get(ChainCodec.CERT)));
    this.name = Base64.getUrlEncoder().withoutPadding().encodeToString(leafSha256);
    this.digest = Sha256.of(encoded);
    this.hash = Arrays.hashCode(digest);
  }

  /**
   * Parses the wire form. A missing or bad OCSP answer is left for validation to report.
   *
   * @throws SxgException if it is not canonical application/cert-chain+cbor within the limits
   */
  public static CertChain parse(byte[] cbor) throws SxgException {
    ChainCodec.checkLimit(cbor.length, MAX_BYTES, "bytes");
    return new CertChain(cbor.clone());
  }

  /**
   * Parses the content of a file in any form that {@link #read(Path)} reads.
   *
   * @param name what messages call the content
   */
  public static CertChain parse(byte[] content, String name, Passphrase passphrase)
      throws IOException {

    List<X509Certificate> certificates =
        isWireForm(content) ? null : Certificates.parse(content, name, passphrase);
    return SmallFiles.naming(name, () -> certificates == null ? parse(content) : of(certificates));
  }

  /**
   * Makes a chain, with no OCSP answer yet, of a certificate and its issuers in any order. Repeats
   * are dropped.
   *
   * @throws SxgException if the leaf's issuer is missing or a certificate does not belong
   */
  public static CertChain of(List<X509Certificate> inAnyOrder) throws SxgException {
    Set<X509Certificate> distinct = new LinkedHashSet<>(inAnyOrder);
    ChainCodec.checkCount(distinct.size());
    List<X509Certificate> strict = new ArrayList<>();
    for (X509Certificate certificate : distinct) {
      strict.add(X509.parse(X509.encoded(certificate), X509.name(certificate)));
    }
    List<Map<String, byte[]>> entries = new ArrayList<>();
    for (X509Certificate certificate : ChainOrder.of(strict)) {
      entries.add(Map.of(ChainCodec.CERT, X509.encoded(certificate)));
    }
    return parse(ChainCodec.encode(entries));
  }

  /** Reads the wire form, or certificates in any form that {@link Certificates} reads. */
  public static CertChain read(Path file) throws IOException {
    return read(file, Passphrase.NONE);
  }

  /** Like {@link #read(Path)}, for a file that may need a passphrase. */
  public static CertChain read(Path file, Passphrase passphrase) throws IOException {
    return parse(
        SmallFiles.read(file, MAX_BYTES, Reason.CHAIN_TOO_LARGE), file.toString(), passphrase);
  }

  /**
   * Returns a copy with this OCSP answer. Whether it is good now is for {@link #checkOcsp}.
   *
   * @throws SxgException if it is not an answer about the leaf
   */
  public CertChain withOcsp(byte[] der) throws SxgException {
    if (der.length > MAX_BYTES) {
      throw SmallFiles.tooLarge("the OCSP answer", MAX_BYTES, Reason.OCSP_MALFORMED);
    }
    byte[] copy = der.clone();
    OcspResponse.parse(copy).about(leaf(), likelyIssuer());
    return withLeafProperty(ChainCodec.OCSP, copy);
  }

  /**
   * Returns a copy with these SCTs beside the leaf, in place of any that were there.
   *
   * @param eachOneSctOrAList in the binary forms of RFC 6962
   * @throws SxgException if one is neither
   */
  public CertChain withScts(List<byte[]> eachOneSctOrAList) throws SxgException {
    List<byte[]> scts = new ArrayList<>();
    for (byte[] given : eachOneSctOrAList) {
      scts.addAll(Sct.membersOf(given));
    }
    Set<ByteBuffer> seen = new HashSet<>();
    scts.removeIf(sct -> !seen.add(ByteBuffer.wrap(sct)));
    return withLeafProperty(ChainCodec.SCT, scts.isEmpty() ? null : Sct.join(scts));
  }

  /** Returns the wire form. */
  public byte[] encoded() {
    return encoded.clone();
  }

  /** Returns the length of the wire form. */
  public int encodedLength() {
    return encoded.length;
  }

  /** Returns the signing certificate. */
  public X509Certificate leaf() {
    return certificates.get(0);
  }

  /** Returns the certificates, the leaf first. */
  public List<X509Certificate> certificates() {
    return certificates;
  }

  /** Returns the SHA-256 of the leaf, which a signature gives as {@code cert-sha256}. */
  public byte[] leafSha256() {
    return leafSha256.clone();
  }

  /**
   * Returns a name for the chain's URL that a new OCSP answer keeps and a new leaf changes: the
   * leaf's SHA-256 in unpadded base64url.
   */
  public String name() {
    return name;
  }

  /** Returns the leaf's DNS names, wildcards and addresses, spelled as URLs spell hosts. */
  public List<String> hosts() {
    return CertificateHosts.of(leaf());
  }

  /** Returns the OCSP answer, unchecked, unless it is absent, unreadable or not about the leaf. */
  public Optional<OcspAnswer> ocsp() {
    OcspAnswer known = answer;
    byte[] der = ocspBytes();
    if (known != null || der == null) {
      return Optional.ofNullable(known);
    }
    try {
      OcspResponse response = OcspResponse.parse(der);
      known =
          new OcspAnswer(der, response.producedAt(), response.about(leaf(), likelyIssuer()).get(0));
      answer = known;
      return Optional.of(known);
    } catch (SxgException e) {
      return Optional.empty();
    }
  }

  /**
   * Checks all that a verifier would, short of roots, OCSP and transparency: the leaf's key type,
   * extension, lifetime, dates and usage, and its path as far as this chain goes.
   *
   * @param host a URL's host that the leaf must cover, or null if any host will do
   */
  public List<Check> checkForSigning(@Nullable String host, Instant now) {
    List<Check> ofPath =
        remembered(pathChecks, "", now, moment -> ChainMerits.failures(certificates, moment));
    List<Check> ofLeaf =
        host == null
            ? List.copyOf(LeafRules.check(leaf(), null, new ValidationTime(now)))
            : remembered(leafChecks, host, now, moment -> LeafRules.check(leaf(), host, moment));
    if (ofPath.isEmpty()) {
      return ofLeaf;
    }
    List<Check> checks = new ArrayList<>(ofLeaf);
    checks.addAll(ofPath);
    return ChainMerits.withoutOverruledPasses(checks);
  }

  /** Applies every rule on the OCSP answer, against the leaf's issuer in this chain. */
  public List<Check> checkOcsp(Instant now) {
    return remembered(ocspChecks, "", now, this::applyOcspRules);
  }

  private List<Check> applyOcspRules(ValidationTime now) {
    X509Certificate issuer = X509.issuerOfLeaf(certificates).orElse(null);
    List<Check> checks = new ArrayList<>();
    if (issuer == null) {
      checks.add(ChainOrder.missingIssuer(leaf()));
    }
    checks.addAll(OcspRules.check(ocspBytes(), leaf(), issuer, now).checks());
    return checks;
  }

  /** Failures are not kept, as they quote the time. */
  private List<Check> remembered(
      TrustCache cache, String host, Instant now, Function<ValidationTime, List<Check>> rules) {
    List<Check> checks = cache.get(this, host, now);
    if (checks == null) {
      ValidationTime moment = new ValidationTime(now);
      checks = List.copyOf(rules.apply(moment));
      if (checks.stream().noneMatch(Check::isFailed)) {
        cache.put(this, host, moment, checks);
      }
    }
    return checks;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CertChain chain && Arrays.equals(digest, chain.digest);
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public String toString() {
    return "chain " + name();
  }

  /** Neither PEM nor DER starts as a CBOR array does. */
  static boolean isWireForm(byte[] content) {
    return CborType.ARRAY.starts(content);
  }

  /** Returns the SHA-256 of the wire form, not copied. */
  byte[] digest() {
    return digest;
  }

  byte @Nullable [] ocspBytes() {
    return entries.get(0).get(ChainCodec.OCSP);
  }

  List<Sct> scts() {
    byte[] list = entries.get(0).get(ChainCodec.SCT);
    try {
      return list == null ? List.of() : Sct.parseList(list);
    } catch (SxgException e) {
      throw new IllegalStateException("the list was checked with the chain", e);
    }
  }

  /** Spends a signature check only when names leave a choice. */
  private @Nullable X509Certificate likelyIssuer() {
    List<X509Certificate> candidates = new ArrayList<>(certificates.subList(1, entries.size()));
    candidates.removeIf(other -> !X509.seemsIssuedBy(leaf(), other));
    return candidates.size() == 1
        ? candidates.get(0)
        : X509.issuerOfLeaf(certificates).orElse(null);
  }

  private CertChain withLeafProperty(String key, byte @Nullable [] value) throws SxgException {
    Map<String, byte[]> first = new HashMap<>(entries.get(0));
    first.compute(key, (same, old) -> value);
    List<Map<String, byte[]>> changed = new ArrayList<>(entries);
    changed.set(0, first);
    return parse(ChainCodec.encode(changed));
  }
}
