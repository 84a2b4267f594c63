package dev.sxg.cert;

import java.io.IOException;

/** Carries a request to an OCSP responder, so that this module opens no socket. */
@FunctionalInterface
public interface OcspTransport {
  /**
   * Sends an OCSPRequest in DER and returns the body of the reply.
   *
   * @param responderUrl an http or https URL taken from the certificate
   * @throws IOException if the responder can't be reached
   */
  byte[] send(String responderUrl, byte[] request) throws IOException;
}
