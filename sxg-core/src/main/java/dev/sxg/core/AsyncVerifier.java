package dev.sxg.core;

import dev.sxg.cert.CertChain;
import dev.sxg.core.internal.rules.OuterRules;
import dev.sxg.core.internal.verify.FedVerification;
import dev.sxg.core.internal.verify.Verification;
import dev.sxg.core.internal.verify.VerifierSettings;
import dev.sxg.report.Check;
import dev.sxg.report.Report;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * A {@link Verifier} for code that must not block: it is fed bytes as they arrive. Get one from
 * {@link Verifier#async(AsyncChainSource)}, and share it. Immutable and thread-safe.
 */
public final class AsyncVerifier {
  private final Supplier<Setup> setups;

  /** How one exchange gets its chains. */
  record Setup(VerifierSettings<CertChain> settings, FedVerification.Runner runner) {}

  AsyncVerifier(Supplier<Setup> setups) {
    this.setups = setups;
  }

  /** Starts on an application/signed-exchange file. It is judged as of this call. */
  public ExchangeFeed feed(Expect expect, ExchangeFeed.Receiver receiver) {
    return start(List.of(), expect, receiver);
  }

  /** Starts on the body of an HTTP response, whose headers are checked too. */
  public ExchangeFeed feed(
      Map<String, List<String>> outerHeaders, Expect expect, ExchangeFeed.Receiver receiver) {
    return start(OuterRules.check(outerHeaders), expect, receiver);
  }

  private ExchangeFeed start(List<Check> outer, Expect expect, ExchangeFeed.Receiver receiver) {
    FedVerification.Output output =
        new FedVerification.Output() {
          @Override
          public void head(Verification.Proven<CertChain> proven, Report report)
              throws IOException {
            receiver.head(new VerifiedHead(proven, report));
          }

          @Override
          public void payload(ByteBuffer record) throws IOException {
            receiver.payload(record);
          }
        };
    Setup setup = setups.get();
    return new ExchangeFeed(
        new FedVerification(setup.settings(), outer, expect.expectation, setup.runner(), output));
  }
}
