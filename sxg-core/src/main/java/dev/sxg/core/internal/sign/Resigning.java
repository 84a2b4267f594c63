package dev.sxg.core.internal.sign;

import dev.sxg.cert.CertChain;
import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.format.SignatureHeader;
import dev.sxg.core.internal.format.SignedHeaders;
import dev.sxg.core.internal.format.Urls;
import dev.sxg.core.internal.mice.MiDecoder;
import dev.sxg.core.internal.rules.ResponseChecks;
import dev.sxg.core.internal.rules.ResponseRules;
import dev.sxg.core.internal.rules.UrlRules;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.PublicKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** New signatures over a URL and headers that are already signed. */
public final class Resigning {
  private Resigning() {}

  /** Replaces the signatures that these keys made, and copies the payload as it is proven. */
  public static Frame renew(
      SignerSettings settings, List<PublicKey> ownKeys, InputStream in, OutputStream out)
      throws IOException {
    Frame frame = Frame.read(in);
    SignatureHeader header = SignatureHeader.parse(frame.signature());
    List<Integer> own = OwnSignatures.in(frame, header, ownKeys).boxed().toList();
    if (own.isEmpty()) {
      throw new SxgException(
          Reason.EXCHANGE_NOT_OWN,
          "no signature on this exchange matches your key: it is someone else's, or was changed",
          "if it was signed under an earlier certificate, name that one; otherwise sign the source again");
    }
    int place = own.get(0);
    SignatureEntry first = header.entries().get(place);
    List<String> texts = new ArrayList<>();
    for (int i = 0; i < header.texts().size(); i++) {
      if (!own.contains(i)) {
        texts.add(header.texts().get(i));
      }
    }
    List<Check> checks = new ArrayList<>();
    ResponseChecks response = ResponseRules.check(SignedHeaders.parse(frame.headers()), null);
    response.addAllTo(checks);
    WebUrl url = Urls.fallback(frame.url());
    UrlRules.checkFallback(frame.url(), url, checks);
    // Holders of older copies ask the old validity URL for news, so it stays.
    PendingSignature pending = new PendingSignature(settings, url, first.validityText());
    texts.add(place, sign(settings, pending, first.label(), frame, checks));
    Frame renewed = frame.withSignature(SignatureHeader.join(texts));

    MiDecoder body =
        new MiDecoder(in, Objects.requireNonNull(response.digest()), SxgException::new);
    body.start();
    out.write(renewed.toBytes());
    body.copyEncodedTo(out);
    return renewed;
  }

  /**
   * Appends a signature: the publisher's if the certificate covers the URL, else a third party's.
   */
  public static Frame add(SignerSettings settings, Frame frame) throws SxgException {
    SignatureHeader header = SignatureHeader.parse(frame.signature());
    List<String> labels = header.entries().stream().map(SignatureEntry::label).toList();
    int number = labels.size() + 1;
    while (labels.contains("sig" + number)) {
      number++;
    }
    PendingSignature pending =
        new PendingSignature(settings, speaker(settings, Urls.fallback(frame.url())), null);
    List<String> texts = new ArrayList<>(header.texts());
    texts.add(sign(settings, pending, "sig" + number, frame, new ArrayList<>()));
    return frame.withSignature(SignatureHeader.join(texts));
  }

  /** Returns a URL on the origin that this signer can speak for. */
  private static WebUrl speaker(SignerSettings settings, WebUrl url) throws SxgException {
    CertChain chain = settings.chain();
    if (chain == null
        || chain.checkForSigning(url.host(), settings.clock().instant()).stream()
            .noneMatch(check -> check.isFailed() && check.reason().equals(Reason.CERT_HOST))) {
      return url;
    }
    String validity =
        settings.validityUrl() != null ? settings.validityUrl() : settings.validityPrefix();
    if (validity != null) {
      return Urls.https(validity, "validity-url", Reason.SIGNATURE_VALIDITY_URL);
    }
    return chain.hosts().stream()
        .filter(host -> !host.startsWith("*"))
        .flatMap(host -> WebUrl.parse("https://" + host + "/").stream())
        .findFirst()
        .orElse(url);
  }

  private static String sign(
      SignerSettings settings,
      PendingSignature pending,
      String label,
      Frame frame,
      List<Check> checks)
      throws SxgException {
    SignatureEntry blank = pending.blank(label, frame.version());
    pending.check(blank, checks);
    settings.rules().narrow(checks);
    SxgException.throwIfFailed(checks);
    return pending.sign(blank, frame).text();
  }
}
