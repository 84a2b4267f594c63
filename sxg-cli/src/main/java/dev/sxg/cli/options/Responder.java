package dev.sxg.cli.options;

import dev.sxg.cert.DevCa;
import dev.sxg.cert.OcspTransport;
import dev.sxg.okhttp.Fetcher;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Asks the publisher's own CA, which may well be on a private network. A development CA has no
 * server, and answers from the folder in which {@code dev-cert} put the chain.
 *
 * @param chainFile where the chain was read, if from a file
 */
public record Responder(@Nullable Path chainFile, InstantSource clock) implements OcspTransport {
  private static final Pattern RESERVED_HOST =
      Pattern.compile("(?i)https?://[^/?#]*\\.invalid(:\\d*)?([/?#].*)?");

  @Override
  public byte[] send(String responderUrl, byte[] request) throws IOException {
    // The development CA names a reserved host, which no resolver need be asked about.
    boolean dev = RESERVED_HOST.matcher(responderUrl).matches();
    return (dev ? developmentCa().responder() : Client.OCSP).send(responderUrl, request);
  }

  private DevCa developmentCa() throws IOException {
    if (chainFile != null && Files.isRegularFile(chainFile)) {
      Path real = chainFile.toRealPath();
      // Opening any other folder would make a new CA in it.
      if (Files.isRegularFile(real.resolveSibling("ca").resolve("authorities.pem"))) {
        return DevCa.open(real.resolveSibling(""), clock);
      }
    }
    throw new IOException(
        "a development CA answers only for a chain in the folder that sxg dev-cert wrote");
  }

  /** A class of its own, so that most runs never load the HTTP client. */
  private static final class Client {
    static final OcspTransport OCSP = Fetcher.builder().allowPrivateAddresses(true).build().ocsp();
  }
}
