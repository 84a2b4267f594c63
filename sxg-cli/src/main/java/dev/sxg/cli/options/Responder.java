package dev.sxg.cli.options;

import dev.sxg.cert.DevCa;
import dev.sxg.cert.OcspTransport;
import dev.sxg.okhttp.Fetcher;
import java.io.IOException;
import java.nio.file.Path;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;

/**
 * Asks the publisher's own CA, which may well be on a private network. A development CA has no
 * server, and answers from the folder in which {@code dev-cert} put the chain.
 *
 * @param chainFile where the chain was read, if from a file
 */
public record Responder(@Nullable Path chainFile, InstantSource clock) implements OcspTransport {
  @Override
  public byte[] send(String responderUrl, byte[] request) throws IOException {
    return DevCa.responderBeside(chainFile, clock, (url, asked) -> Client.OCSP.send(url, asked))
        .send(responderUrl, request);
  }

  /** A class of its own, so that most runs never load the HTTP client. */
  private static final class Client {
    static final OcspTransport OCSP = Fetcher.builder().allowPrivateAddresses(true).build().ocsp();
  }
}
