package dev.sxg.jetty.sameorigin;

import dev.sxg.cert.internal.support.KeyFailures;
import dev.sxg.core.Exchange;
import dev.sxg.core.LiveSigning;
import dev.sxg.core.Payload;
import dev.sxg.core.SignedResponse;
import dev.sxg.core.Signer;
import dev.sxg.jetty.internal.HeaderBytes;
import dev.sxg.jetty.internal.JettyHeaders;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Response;

/** The signing of one response, by the signers that its client accepts. */
record ResponseSigning(
    String url,
    Map<String, List<String>> request,
    List<Signer> signers,
    InstantSource clock,
    BiConsumer<String, IOException> onRefusal) {
  /** Servers and proxies set these for themselves, so they travel beside the signature. */
  private static final Set<String> UNSIGNED =
      Set.of("age", "alt-svc", "date", "server", "strict-transport-security", "vary", "via");

  /** These are about the plain bytes, or would let a cache keep an expired signature alive. */
  private static final Set<String> DROPPED =
      Set.of("accept-ranges", "content-length", "etag", "expires", "last-modified");

  /** These request headers choose a form of a resource, and name no user. */
  private static final LiveSigning RULE =
      LiveSigning.create().withAllowedVary("accept-language").withAllowedVary("accept-signature");

  /** Responses like these are routine, so nobody is told of them. */
  private static final Set<Reason> ROUTINE =
      Set.of(LiveSigning.CREDENTIALS, Reason.STATUS_NOT_200, LiveSigning.STREAM);

  private static final Pattern MAX_AGE = Pattern.compile("(?i)\\b(max-age|s-maxage)=\"?(\\d+)\"?");

  /** Returns whether the response is worth holding. If it may be personal, it is refused. */
  boolean admits(Response response) {
    if (signers.isEmpty()
        || response.getTrailersSupplier() != null
        || response.getHeaders().contains("signature")) {
      return false;
    }
    // Jetty's status is 0 until a handler sets one.
    int status = response.getStatus() == 0 ? HttpStatus.OK_200 : response.getStatus();
    List<Check> refusals =
        RULE.check(
                url,
                request,
                status,
                JettyHeaders.asText(JettyHeaders.endToEnd(response.getHeaders())))
            .refusals();
    if (refusals.stream().anyMatch(refusal -> ROUTINE.contains(refusal.reason()))) {
      return false;
    }
    // This form signs other headers than an exchange does, so the signer judges those.
    for (Check refusal : refusals) {
      if (refusal.reason().equals(LiveSigning.NOT_PUBLIC)
          || refusal.reason().equals(LiveSigning.VARIES)) {
        onRefusal.accept(
            url, new SxgException(Reason.CACHE_NOT_STORABLE, refusal.message(), refusal.cure()));
        return false;
      }
    }
    return true;
  }

  /** Returns the body to send. The headers are changed only if it is signed. */
  byte[] apply(HttpFields.Mutable headers, byte[] body) {
    long declared = headers.getLongField(HttpHeader.CONTENT_LENGTH);
    if (declared >= 0 && declared != body.length) {
      // Jetty refuses a body that was cut short; a signature would vouch for it.
      return body;
    }
    Map<String, String> fields = JettyHeaders.endToEnd(headers);
    fields.keySet().removeAll(UNSIGNED);
    fields.keySet().removeAll(DROPPED);
    SignedResponse signed = null;
    for (Signer signer : signers) {
      try {
        signed = signed == null ? sign(signer, fields, body) : signer.addSignature(signed);
      } catch (IOException refusal) {
        onRefusal.accept(url, refusal);
      } catch (RuntimeException e) {
        onRefusal.accept(url, new SxgException(KeyFailures.of(e)));
      }
    }
    if (signed == null) {
      return body;
    }
    ByteArrayOutputStream encoded = new ByteArrayOutputStream((int) signed.bodyLength());
    try {
      signed.writeBody(encoded);
    } catch (IOException e) {
      onRefusal.accept(url, e);
      return body;
    }
    DROPPED.forEach(headers::remove);
    signed
        .sameOriginHeaders()
        .forEach((name, value) -> headers.put(name, HeaderBytes.toJetty(value)));
    headers.put(HttpHeader.CONTENT_LENGTH, encoded.size());
    return encoded.toByteArray();
  }

  private SignedResponse sign(Signer signer, Map<String, String> fields, byte[] body)
      throws IOException {
    Instant now = clock.instant();
    SignedResponse signed = signer.signResponse(exchange(fields, body));
    if (!signed.head().url().equals(url)) {
      throw new SxgException(
          Reason.URL_UNEXPECTED,
          "this URL can be signed only as " + signed.head().url(),
          "ask for it in that spelling");
    }
    BigInteger life =
        BigInteger.valueOf(Math.max(0, Duration.between(now, signed.head().expires()).toSeconds()));
    String stated = fields.getOrDefault("cache-control", "");
    String capped =
        MAX_AGE
            .matcher(stated)
            .replaceAll(
                age -> new BigInteger(age.group(2)).compareTo(life) > 0 ? "$1=" + life : "$0");
    if (capped.equals(stated)) {
      return signed;
    }
    Map<String, String> briefer = new LinkedHashMap<>(fields);
    briefer.put("cache-control", capped);
    return signer.signResponse(exchange(briefer, body));
  }

  private Exchange exchange(Map<String, String> fields, byte[] body) {
    Map<String, String> others = new LinkedHashMap<>(fields);
    String type = Objects.toString(others.remove("content-type"), "");
    return Exchange.of(url, type, Payload.of(body)).withHeaders(others);
  }
}
