package dev.sxg.junit;

import dev.sxg.cert.DevCa;
import dev.sxg.core.Exchange;
import dev.sxg.core.Expect;
import dev.sxg.core.Payload;
import dev.sxg.core.Signer;
import dev.sxg.core.Verifier;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Report;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/**
 * A throwaway CA, a clock, and exchanges both good and broken. Each exchange carries its chain, so
 * any verifier that is built on {@code ca().trust()} can judge it with no network. Each broken one
 * fails for its one reason.
 */
public final class SxgKit {
  private static final String TYPE = "text/html; charset=utf-8";
  private static final String PAGE = "<!doctype html><title>Test</title><p>A signed page.";

  private final MovableClock clock =
      new MovableClock(Instant.now().truncatedTo(ChronoUnit.SECONDS));
  private final DevCa ca = DevCa.create(clock);
  private final Verifier verifier = Verifier.builder(ca.trust()).clock(clock).build();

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

  /** Returns a signer for these hosts, whose OCSP answer is fresh as of the clock. */
  public Signer signer(String... hosts) throws IOException {
    DevCa.Identity identity = ca.issue(hosts);
    return Signer.builder(identity.key(), identity.chain()).clock(clock).build();
  }

  /** Verifies a whole exchange that should be for this URL. */
  public Report verify(byte[] exchange, String url) {
    return verifier.verify(exchange, Expect.url(url));
  }

  /** Returns a valid exchange of this HTML. */
  public byte[] sign(String url, String html) throws IOException {
    return signer(host(url)).sign(Exchange.of(url, TYPE, Payload.of(html)));
  }

  /** Returns an exchange that fails with {@code signature.expired}. */
  public byte[] expired(String url) throws IOException {
    DevCa.Identity identity = ca.issue(host(url));
    return new ForgedSignature(identity.key(), identity.chain(), Duration.ofDays(8))
        .onto(sign(url, PAGE));
  }

  /** Returns an exchange that fails with {@code ocsp.revoked}. */
  public byte[] revoked(String url) throws IOException {
    DevCa.Identity identity = ca.issue(host(url));
    return new ForgedSignature(identity.key(), ca.revoke(identity.chain()), Duration.ZERO)
        .onto(sign(url, PAGE));
  }

  /**
   * Returns an exchange that opens, and fails with {@code payload.mismatch} as its body is read.
   */
  public byte[] tampered(String url) throws IOException {
    byte[] exchange = sign(url, PAGE);
    exchange[exchange.length - 1] ^= 1;
    return exchange;
  }

  /**
   * Returns an exchange that fails with {@code cert.host}: another site's certificate signed it.
   */
  public byte[] wrongHost(String url) throws IOException {
    DevCa.Identity other =
        ca.issue(host(url).equals("other.invalid") ? "another.invalid" : "other.invalid");
    return new ForgedSignature(other.key(), other.chain(), Duration.ZERO).onto(sign(url, PAGE));
  }

  private static String host(String url) throws IOException {
    return WebUrl.parse(Exchange.url(url)).orElseThrow().host();
  }
}
