package dev.sxg.junit;

import dev.sxg.cert.DevCa;
import dev.sxg.core.ChainSource;
import dev.sxg.core.Exchange;
import dev.sxg.core.Expect;
import dev.sxg.core.FailingExchanges;
import dev.sxg.core.Payload;
import dev.sxg.core.Signer;
import dev.sxg.core.Verifier;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import java.io.IOException;
import java.net.URI;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/**
 * A throwaway CA, a clock, and exchanges both good and broken. A verifier that is built on {@code
 * ca().trust()}, {@code clock()} and {@code chains()} can judge each with no network.
 */
public final class SxgKit {
  private static final String TYPE = "text/html; charset=utf-8";

  private final MovableClock clock =
      new MovableClock(Instant.now().truncatedTo(ChronoUnit.SECONDS));
  private final DevCa ca = DevCa.create(clock);
  private final FailingExchanges failures = new FailingExchanges(ca, clock);
  private final Verifier verifier =
      Verifier.builder(ca.trust()).chains(failures.chains()).clock(clock).build();

  /** Makes a kit with a new CA, and a clock that stands at the present. */
  public SxgKit() {}

  /** Returns the clock of the CA, the signers and the verifier. */
  public MovableClock clock() {
    return clock;
  }

  /** Returns the CA. */
  public DevCa ca() {
    return ca;
  }

  /** Returns a verifier that trusts this CA alone, with every check on. */
  public Verifier verifier() {
    return verifier;
  }

  /** Returns the chains of the few failing exchanges that cannot carry theirs. */
  public ChainSource chains() {
    return failures.chains();
  }

  /** Returns a signer for these hosts, whose OCSP answer is fresh as of the clock. */
  public Signer signer(String... hosts) throws IOException {
    DevCa.Identity identity = ca.issue(hosts);
    return Signer.builder(identity.key(), identity.chain()).clock(clock).build();
  }

  /** Verifies a whole exchange that should be for this URL. */
  public Report verify(byte[] exchange, String url) {
    return verifier.verify(exchange, Expect.url(url));
  }

  /**
   * Asks a running server for an exchange as a crawler would, and verifies it with its outer
   * headers. The server must sign under this kit's CA. A chain on the origin of {@code url} or of
   * the endpoint is fetched from the endpoint; no other server is asked, and no redirect followed.
   * Any status but 200 gives {@code fetch.failed}. The test fails if this takes over a minute.
   *
   * @param endpoint where to ask, by http or https
   * @param url what the exchange should be for
   * @throws IOException if the endpoint cannot be reached
   */
  public Report verify(URI endpoint, String url) throws IOException {
    return new EndpointCheck(endpoint, url).run(verifier);
  }

  /** Returns a valid exchange of this HTML. */
  public byte[] sign(String url, String html) throws IOException {
    return signer(host(url)).sign(Exchange.of(url, TYPE, Payload.of(html)));
  }

  /**
   * Returns an exchange for which {@link #verify(byte[], String)} reports this reason.
   *
   * @throws IllegalArgumentException if it is not among {@link FailingExchanges#reasons()}
   * @see FailingExchanges#make
   */
  public byte[] failing(Reason reason, String url) throws IOException {
    return failures.make(reason, url);
  }

  /** Returns an exchange that fails with {@code signature.expired}. */
  public byte[] expired(String url) throws IOException {
    return failing(Reason.SIGNATURE_EXPIRED, url);
  }

  /** Returns an exchange that fails with {@code ocsp.revoked}. */
  public byte[] revoked(String url) throws IOException {
    return failing(Reason.OCSP_REVOKED, url);
  }

  /**
   * Returns an exchange that opens, and fails with {@code payload.mismatch} as its body is read.
   */
  public byte[] tampered(String url) throws IOException {
    return failing(Reason.PAYLOAD_MISMATCH, url);
  }

  /**
   * Returns an exchange that fails with {@code cert.host}: another site's certificate signed it.
   */
  public byte[] wrongHost(String url) throws IOException {
    return failing(Reason.CERT_HOST, url);
  }

  private static String host(String url) throws IOException {
    return WebUrl.parse(Exchange.url(url)).orElseThrow().host();
  }
}
