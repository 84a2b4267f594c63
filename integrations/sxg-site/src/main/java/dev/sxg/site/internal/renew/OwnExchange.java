package dev.sxg.site.internal.renew;

import dev.sxg.cert.CertChain;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Serving;
import dev.sxg.core.SignatureInfo;
import dev.sxg.core.Signer;
import dev.sxg.core.internal.url.DataUrl;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.site.internal.folder.ExchangeFile;
import dev.sxg.site.internal.publisher.Publisher;
import dev.sxg.site.internal.source.DisclosureTerms;
import dev.sxg.site.internal.source.Disclosures;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.security.PublicKey;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An exchange that was proven whole and the publisher's, and what its next signature keeps. */
final class OwnExchange {
  /** In place of a cert-url: the exchange carries its chain, or has none. */
  static final String NO_URL = "";

  private static final String CHAINS = "/" + Serving.CHAINS_PATH;

  private final ExchangeHead head;
  private final SignatureInfo own;

  /** The payload of a file that has an end of its own. */
  private final byte[] document;

  private OwnExchange(ExchangeHead head, SignatureInfo own, byte[] document) {
    this.head = head;
    this.own = own;
    this.document = document;
  }

  /**
   * Reads a file to its end.
   *
   * @throws SxgException if it is damaged, or none of the keys signed it
   */
  static OwnExchange prove(Path file, List<PublicKey> keys) throws IOException {
    try (ExchangeFile stored = ExchangeFile.open(file)) {
      SignatureInfo own = stored.head().signatureBy(keys).orElseThrow(OwnExchange::notOwn);
      ExchangeHead head = stored.head();
      InputStream body = stored.body();
      byte[] start = body.readNBytes(Disclosures.appliesTo(head.url()) ? Disclosures.MAX_BYTES : 0);
      body.transferTo(OutputStream.nullOutputStream());
      return new OwnExchange(head, own, start);
    }
  }

  static boolean isPublishedHere(@Nullable String certUrl) {
    return certUrl != null && !DataUrl.isData(certUrl) && certUrl.contains(CHAINS);
  }

  ExchangeHead head() {
    return head;
  }

  /** Returns the name of its chain, if that is one that a signed folder publishes. */
  Optional<String> publishedChain() {
    return own.certSha256()
        .filter(hash -> isPublishedHere(own.certUrl().orElse(null)))
        .map(Base64.getUrlEncoder().withoutPadding()::encodeToString);
  }

  boolean carriesChain() {
    return own.carriesChain();
  }

  SignatureInfo signature() {
    return own;
  }

  /**
   * Returns whether its signature is sound, under today's certificate or key, and spans both times.
   */
  boolean holds(Instant now, Instant moment, Publisher publisher) {
    CertChain chain = publisher.chain();
    boolean current =
        chain == null
            ? head.signatureBy(List.of(publisher.key().publicKey()))
                .filter(by -> by.label().equals(own.label()))
                .isPresent()
            : Arrays.equals(own.certSha256().orElse(null), chain.leafSha256());
    return current
        && ExchangeFile.hasUsualIntegrity(own)
        && !own.date().isAfter(now)
        && own.expires().isAfter(moment);
  }

  /**
   * Returns where a new signature is to find its chain: where the old one did, if it can.
   *
   * @param site the site's URL, or the empty string
   */
  String nextCertUrl(@Nullable CertChain chain, String site) throws SxgException {
    String old = own.certUrl().orElse(null);
    if (chain == null || carriesChain()) {
      return NO_URL;
    } else if (old == null) {
      String origin = WebUrl.parse(head.url()).orElseThrow().origin();
      return (site.isEmpty() ? origin + "/" : site) + Serving.chainPath(chain);
    } else if (isPublishedHere(old)) {
      return old.substring(0, old.lastIndexOf(CHAINS) + 1) + Serving.chainPath(chain);
    } else if (Arrays.equals(own.certSha256().orElse(null), chain.leafSha256())) {
      return old;
    }
    throw new SxgException(
        Reason.SIGNATURE_CERT_URL,
        "its cert-url " + old + " is that of the previous certificate",
        "publish the new chain at another URL, and give that as the cert-url");
  }

  /** Returns the lifetime that keeps its span, as a signature does not say how it was backdated. */
  Duration lifetime(Duration backdate) {
    Duration span = Duration.between(own.date(), own.expires());
    if (span.compareTo(Signer.MAX_LIFETIME) >= 0) {
      return Signer.MAX_LIFETIME;
    }
    return span.compareTo(backdate) > 0 ? span.minus(backdate) : span;
  }

  /** Returns the last moment at which a new signature may hold. */
  Instant notAfter(Instant now) throws SxgException {
    return DisclosureTerms.notAfter(head.url(), document, now);
  }

  private static SxgException notOwn() {
    return new SxgException(
        Reason.EXCHANGE_NOT_OWN,
        "no signature on it is by your key: it is someone else's, or was changed",
        "name the earlier certificate, sign its source again, or remove it");
  }
}
