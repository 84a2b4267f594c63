package dev.sxg.jetty.gateway.internal.metrics;

import dev.sxg.cert.internal.support.KeyFailures;
import dev.sxg.core.LiveSigning;
import dev.sxg.report.Reason;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Why a client that asked for an exchange of an opted-in URL got the plain response. */
public enum UnsignedReason {
  CERTIFICATE(false, "the certificate or its OCSP answer does not hold"),
  KEY(false, "the key does not sign"),
  AUTHORIZATION(false, "the request has credentials"),
  STATUS(false, "the status is not 200"),
  NOT_PUBLIC(false, "the response is not Cache-Control: public"),
  VARIES(false, "the response depends on who asks"),
  HEADERS(false, "the response has headers that may not be signed, or lacks one"),
  ENCODING(false, "the body is in an encoding that can't be undone"),
  STREAM(false, "the body is a stream, or came too slowly"),
  WITHDRAWN(false, "this version is withdrawn"),
  BACKEND(false, "the backend gave no whole answer"),
  TOO_LARGE(true, "the body is over the size limit"),
  BUSY(true, "too many large bodies were being signed or sent at once");

  private static final Map<Reason, UnsignedReason> BY_REASON =
      Map.of(
          Reason.STATUS_NOT_200,
          STATUS,
          LiveSigning.NOT_PUBLIC,
          NOT_PUBLIC,
          LiveSigning.VARIES,
          VARIES,
          LiveSigning.STREAM,
          STREAM,
          LiveSigning.ENCODING,
          ENCODING);

  private static final Set<Reason> OF_CERTIFICATE =
      Set.of(
          Reason.CERT_KEY_TYPE,
          Reason.CERT_NOT_YET_VALID,
          Reason.CERT_EXPIRED,
          Reason.CERT_ISSUER_EXPIRED,
          Reason.CERT_ISSUER_NOT_CA,
          Reason.CERT_USAGE,
          Reason.CERT_HOST,
          Reason.CERT_NO_EXTENSION,
          Reason.CERT_EXTENSION_VALUE,
          Reason.CERT_LIFETIME);

  /** Whether it is down to the gateway's own limits, which its health then reports. */
  public final boolean isLimit;

  public final String explanation;

  UnsignedReason(boolean isLimit, String explanation) {
    this.isLimit = isLimit;
    this.explanation = explanation;
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Sorts the refusals of the rule and of the signer. */
  public static UnsignedReason of(Reason reason) {
    return KeyFailures.includes(reason)
        ? KEY
        : OF_CERTIFICATE.contains(reason) ? CERTIFICATE : BY_REASON.getOrDefault(reason, HEADERS);
  }
}
