package dev.sxg.cli.options;

import dev.sxg.cert.OcspTransport;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.okhttp.Fetcher;
import java.io.IOException;

/** Asks the publisher's own CA, which may well be on a private network. */
public final class NetworkResponder implements OcspTransport {
  @Override
  public byte[] send(String responderUrl, byte[] request) throws IOException {
    // The development CA names a reserved host, which no resolver need be asked about.
    if (WebUrl.parse(responderUrl).filter(url -> url.host().endsWith(".invalid")).isPresent()) {
      throw new IOException("a development CA has none; use --dev, or a new cert.cbor of dev-cert");
    }
    return Client.OCSP.send(responderUrl, request);
  }

  /** A class of its own, so that most runs never load the HTTP client. */
  private static final class Client {
    static final OcspTransport OCSP = Fetcher.builder().allowPrivateAddresses(true).build().ocsp();
  }
}
