package dev.sxg.cert;

import dev.sxg.cert.internal.ct.LogEntries;
import dev.sxg.cert.internal.ocsp.OcspRules;
import dev.sxg.cert.internal.path.CertificateHosts;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.report.Reason;
import java.io.IOException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.bouncycastle.asn1.ASN1Boolean;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.ocsp.CertStatus;
import org.bouncycastle.asn1.ocsp.OCSPResponseStatus;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.Extensions;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.jspecify.annotations.Nullable;

/** Makes one key and chain of a development CA, with one fault. */
final class UnfitIdentity {
  private static final Duration DAY = Duration.ofDays(1);

  /** RFC 5612 sets this arc aside for examples. */
  private static final String UNKNOWN_EXTENSION = "1.3.6.1.4.1.32473.1";

  @FunctionalInterface
  private interface Edit {
    void apply(UnfitIdentity draft) throws IOException;
  }

  @FunctionalInterface
  private interface Stapler {
    byte @Nullable [] answer(X509Certificate leaf) throws IOException;
  }

  private static final Map<Reason, Edit> FAULTS =
      Map.ofEntries(
          fault(Reason.CERT_KEY_TYPE, it -> it.key = Keys.of(Keys.generateEd25519())),
          fault(
              Reason.CERT_UNTRUSTED,
              it -> it.issueUnder(DevAuthority.generate(DevCa.newKey(), it.ca.logKeys()))),
          fault(Reason.CERT_SYNTAX_FOR_BROWSER, it -> it.leaf.startsWithFraction = true),
          fault(Reason.CERT_PATH_FOR_BROWSER, it -> it.leaf.issuerSpelling = UnfitIdentity::widen),
          fault(Reason.CERT_NOT_YET_VALID, it -> it.startAt(it.now.plus(DAY))),
          fault(Reason.CERT_EXPIRED, it -> it.startAt(it.now.minus(it.leaf.lifetime).minus(DAY))),
          fault(Reason.CERT_ISSUER_EXPIRED, it -> it.addIssuer(true, it.now.minus(DAY))),
          fault(Reason.CERT_ISSUER_NOT_CA, it -> it.addIssuer(false, DevAuthority.FOR_EVER)),
          fault(Reason.CERT_USAGE, it -> it.leaf.keyUsage = KeyUsage.keyAgreement),
          fault(Reason.CERT_HOST, UnfitIdentity::coverAnotherHost),
          fault(Reason.CERT_NO_EXTENSION, it -> it.leaf.canSignExchanges = null),
          fault(Reason.CERT_EXTENSION_VALUE, it -> it.leaf.canSignExchanges = ASN1Boolean.TRUE),
          fault(Reason.CERT_LIFETIME, it -> it.leaf.lifetime = it.leaf.lifetime.plus(DAY)),
          fault(Reason.OCSP_MISSING, it -> it.stapler = leaf -> null),
          fault(
              Reason.OCSP_MALFORMED,
              it -> it.answer.extensions = extension(UNKNOWN_EXTENSION, true, DERNull.INSTANCE)),
          fault(
              Reason.OCSP_UNSUCCESSFUL,
              it -> it.stapler = leaf -> DevResponder.error(OCSPResponseStatus.TRY_LATER)),
          fault(
              Reason.OCSP_OTHER_CERTIFICATE, it -> it.stapler = leaf -> it.answerFor(it.newLeaf())),
          fault(Reason.OCSP_SIGNATURE, it -> it.answer.key = DevCa.newKey()),
          fault(Reason.OCSP_RESPONDER, it -> it.answer.responder = DevAuthority.name("a stranger")),
          fault(
              Reason.OCSP_REVOKED,
              it -> it.answer.status = DevResponder.revokedAt(it.answer.thisUpdate)),
          fault(Reason.OCSP_UNKNOWN, it -> it.answer.status = new CertStatus(2, DERNull.INSTANCE)),
          fault(Reason.OCSP_NOT_YET_VALID, it -> it.answer.thisUpdate = it.now.plus(DAY)),
          fault(
              Reason.OCSP_EXPIRED,
              it -> it.answer.thisUpdate = it.now.minus(it.answer.lifetime).minus(DAY)),
          fault(Reason.OCSP_LIFETIME, it -> it.answer.lifetime = it.answer.lifetime.plus(DAY)),
          fault(Reason.OCSP_PRODUCED_AT, it -> it.answer.producedAt = it.leaf.notBefore.minus(DAY)),
          fault(Reason.OCSP_FORM_FOR_BROWSER, it -> it.answer.producedWithFraction = true),
          fault(
              Reason.SCT_MALFORMED,
              it -> it.leaf.sctList = list -> Arrays.copyOf(list, list.length - 1)),
          fault(Reason.SCT_POLICY, it -> it.leaf.embeddedScts = 1),
          fault(Reason.SCT_IN_OCSP, UnfitIdentity::moveSctsToAnswer));

  private final Instant now;
  private final LeafTerms leaf;
  private final List<X509Certificate> issuers = new ArrayList<>();
  private DevAuthority ca;
  private AnswerTerms answer;
  private List<String> hosts;
  private SigningKey key = DevCa.newKey();
  private Stapler stapler = this::answerFor;

  private UnfitIdentity(DevAuthority ca, List<String> hosts, Instant now) {
    this.ca = ca;
    this.hosts = hosts;
    this.now = now;
    this.leaf = new LeafTerms(now);
    this.answer = new AnswerTerms(ca, now);
  }

  static List<Reason> faults() {
    return FAULTS.keySet().stream().sorted(Comparator.comparing(Reason::code)).toList();
  }

  static DevCa.Identity issue(Reason fault, DevAuthority ca, List<String> hosts, Instant now)
      throws IOException {
    Edit edit = FAULTS.get(fault);
    if (edit == null) {
      throw new IllegalArgumentException(
          fault + " is no fault that a CA can make; choose one of " + faults());
    }
    UnfitIdentity draft = new UnfitIdentity(ca, hosts, now);
    edit.apply(draft);
    return draft.finish();
  }

  private DevCa.Identity finish() throws IOException {
    X509Certificate certificate = newLeaf();
    Map<String, byte[]> first = new HashMap<>();
    first.put(ChainCodec.CERT, X509.encoded(certificate));
    byte[] stapled = stapler.answer(certificate);
    if (stapled != null) {
      first.put(ChainCodec.OCSP, stapled);
    }
    // CertChain's own methods would refuse some of these.
    List<Map<String, byte[]>> entries = new ArrayList<>(List.of(first));
    entries.add(Map.of(ChainCodec.CERT, X509.encoded(ca.issuer())));
    for (X509Certificate issuer : issuers) {
      entries.add(Map.of(ChainCodec.CERT, X509.encoded(issuer)));
    }
    return new DevCa.Identity(key, CertChain.parse(ChainCodec.encode(entries)));
  }

  private X509Certificate newLeaf() throws IOException {
    return ca.issue(hosts, key.publicKey(), leaf);
  }

  private byte[] answerFor(X509Certificate certificate) throws IOException {
    return DevResponder.answer(new DevResponder(ca, now).idOf(certificate), answer);
  }

  private void issueUnder(DevAuthority other) {
    ca = other;
    answer = new AnswerTerms(other, now);
  }

  private void addIssuer(boolean isCa, Instant notAfter) throws IOException {
    issuers.add(ca.issuer());
    issueUnder(ca.rolledOver(isCa, notAfter));
  }

  /** The answer is produced within the new validity, or it would be a second fault. */
  private void startAt(Instant start) {
    leaf.notBefore = start;
    answer.producedAt = start;
  }

  private void coverAnotherHost() {
    String other = "other.invalid";
    while (CertificateHosts.cover(hosts, other)) {
      other = "an." + other;
    }
    hosts = List.of(other);
  }

  private void moveSctsToAnswer() {
    leaf.embeddedScts = 0;
    stapler =
        certificate -> {
          byte[] scts =
              ca.scts(LogEntries.ofCertificate(certificate), leaf.loggedAt, DevAuthority.LOGS);
          answer.extensions = extension(OcspRules.SCT_LIST, false, new DEROctetString(scts));
          return answerFor(certificate);
        };
  }

  /** RFC 5280 takes a full-width letter for its plain form, and Chromium does not. */
  private static X500Name widen(X500Name name) {
    return DevAuthority.name(name.getRDNs()[0].getFirst().getValue().toString().replace('x', 'ｘ'));
  }

  private static Extensions extension(String oid, boolean critical, ASN1Encodable value)
      throws IOException {
    return new Extensions(Extension.create(new ASN1ObjectIdentifier(oid), critical, value));
  }

  private static Map.Entry<Reason, Edit> fault(Reason reason, Edit edit) {
    return Map.entry(reason, edit);
  }
}
