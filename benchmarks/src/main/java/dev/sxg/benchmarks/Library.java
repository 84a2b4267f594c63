package dev.sxg.benchmarks;

import dev.sxg.cert.DevCa;
import dev.sxg.core.ChainSource;
import dev.sxg.core.Exchange;
import dev.sxg.core.Expect;
import dev.sxg.core.Payload;
import dev.sxg.core.Signer;
import dev.sxg.core.VerifiedExchange;
import dev.sxg.core.Verifier;
import dev.sxg.report.Report;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One signer and one verifier from the default builders, shared by all threads. */
@State(Scope.Benchmark)
public class Library {
  private static final String URL = "https://example.org/articles/phases.html";

  @Param("1024")
  public int size;

  /** Whether each exchange carries its chain, or names a URL for it. */
  @Param("false")
  public boolean inline;

  private byte[] payload;
  private byte[] signed;
  private Signer signer;
  private Verifier verifier;

  @Setup
  public void prepare() throws IOException {
    DevCa ca = DevCa.create(InstantSource.system());
    DevCa.Identity site = ca.issue("example.org");
    Signer.Builder signing = Signer.builder(site.key(), site.chain());
    signer = (inline ? signing : signing.certUrl("https://example.org/cert.cbor")).build();
    verifier = Verifier.builder(ca.trust()).chains(ChainSource.of(site.chain())).build();
    payload = new byte[size];
    new SplittableRandom(1).nextBytes(payload);
    signed = sign();
  }

  @Benchmark
  public byte[] sign() throws IOException {
    return signer.sign(Exchange.of(URL, "text/html; charset=utf-8", Payload.of(payload)));
  }

  @Benchmark
  public Report verify() {
    Report report = verifier.verify(signed, Expect.url(URL));
    if (!report.isValid()) {
      throw new IllegalStateException(report.toString());
    }
    return report;
  }

  /** What the compiled code signs must verify, and give the payload back. */
  @TearDown(Level.Trial)
  public void checkOutput() throws IOException {
    try (VerifiedExchange exchange =
        verifier.open(new ByteArrayInputStream(sign()), Expect.url(URL))) {
      if (!Arrays.equals(payload, exchange.body().readAllBytes())) {
        throw new IllegalStateException("the payload came back changed");
      }
    }
  }
}
