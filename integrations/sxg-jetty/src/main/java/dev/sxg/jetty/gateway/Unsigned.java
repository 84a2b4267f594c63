package dev.sxg.jetty.gateway;

import java.util.Locale;

/** Why a client that asked for an exchange of an opted-in URL got the plain response. */
enum Unsigned {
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

  /** Whether it is down to the gateway's own limits, which its health then reports. */
  final boolean isLimit;

  final String explanation;

  Unsigned(boolean isLimit, String explanation) {
    this.isLimit = isLimit;
    this.explanation = explanation;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
