package dev.sxg.cli.inspect;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.Keys;
import dev.sxg.cert.OcspAnswer;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.SignatureInfo;
import dev.sxg.core.ValidityData;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What a file says of itself, as a tree of maps and lists, with its spans of time. */
final class Description {
  final Map<String, Object> fields = new LinkedHashMap<>();
  final Timeline timeline = new Timeline();

  Description(String type) {
    fields.put("type", type);
  }

  void addExchange(ExchangeHead head, long recordSize, long bodyLength) {
    fields.put("url", head.url());
    fields.put("status", head.status());
    fields.put("headers", head.headers());
    fields.put("headerIntegrity", head.headerIntegrity());
    fields.put("version", head.version());
    fields.put("recordSize", recordSize);
    fields.put("encodedBodyLength", bodyLength);
    addSignatures(head.signatures());
  }

  void addValidity(ValidityData data) {
    fields.put("withdrawn", data.isWithdrawn());
    fields.put("update", data.hasUpdate());
    data.updateSize().ifPresent(size -> fields.put("updateSize", size));
    addSignatures(data.signatures());
  }

  void addChain(CertChain chain) {
    Map<String, Object> about = new LinkedHashMap<>();
    about.put("hosts", chain.hosts());
    about.put("certSha256", base64(chain.leafSha256()));
    about.put(
        "canSignHttpExchanges",
        chain
            .checkForSigning(null, Instant.EPOCH)
            .contains(Check.passed(Reason.CERT_NO_EXTENSION)));
    about.put("certificates", chain.certificates().stream().map(Description::certificate).toList());
    chain.ocsp().ifPresent(answer -> about.put("ocsp", ocsp(answer)));
    fields.put("chain", about);
    timeline.addLong(
        "certificate",
        chain.leaf().getNotBefore().toInstant(),
        chain.leaf().getNotAfter().toInstant());
  }

  private void addSignatures(List<SignatureInfo> signatures) {
    List<Object> all = new ArrayList<>();
    for (SignatureInfo signature : signatures) {
      Map<String, Object> about = new LinkedHashMap<>();
      about.put("label", signature.label());
      about.put("date", signature.date());
      about.put("expires", signature.expires());
      signature.certUrl().ifPresent(url -> about.put("certUrl", url));
      signature.certSha256().ifPresent(hash -> about.put("certSha256", base64(hash)));
      signature.ed25519Key().ifPresent(key -> about.put("ed25519Key", base64(key)));
      about.put("validityUrl", signature.validityUrl());
      all.add(about);
      timeline.add(
          signatures.size() == 1 ? "signature" : "signature " + all.size(),
          signature.date(),
          signature.expires());
    }
    fields.put("signatures", all);
  }

  private Map<String, Object> ocsp(OcspAnswer answer) {
    Map<String, Object> about = new LinkedHashMap<>();
    about.put("status", answer.status().name().toLowerCase(Locale.ROOT));
    about.put("thisUpdate", answer.thisUpdate());
    about.put("nextUpdate", answer.nextUpdate());
    timeline.add("OCSP", answer.thisUpdate(), answer.nextUpdate());
    return about;
  }

  private static Map<String, Object> certificate(X509Certificate certificate) {
    Map<String, Object> about = new LinkedHashMap<>();
    about.put("subject", certificate.getSubjectX500Principal().getName());
    about.put("issuer", certificate.getIssuerX500Principal().getName());
    about.put("serial", certificate.getSerialNumber().toString(16));
    about.put("key", Keys.describe(certificate.getPublicKey()));
    about.put("notBefore", certificate.getNotBefore().toInstant());
    about.put("notAfter", certificate.getNotAfter().toInstant());
    return about;
  }

  private static String base64(byte[] bytes) {
    return Base64.getEncoder().encodeToString(bytes);
  }
}
