package dev.sxg.cli.options;

import dev.sxg.cert.OcspTransport;
import dev.sxg.okhttp.Fetcher;
import java.io.IOException;

/** Asks the publisher's own CA, which may well be on a private network. */
public final class NetworkResponder implements OcspTransport {
  @Override
  public byte[] send(String responderUrl, byte[] request) throws IOException {
    return Client.OCSP.send(responderUrl, request);
  }

  /** A class of its own, so that most runs never load the HTTP client. */
  private static final class Client {
    static final OcspTransport OCSP = Fetcher.builder().allowPrivateAddresses(true).build().ocsp();
  }
}
