package dev.sxg.core;

import dev.sxg.cert.CertChain;
import java.util.concurrent.CompletionStage;

/** A {@link ChainSource} that answers later. Implementations must be thread-safe. */
@FunctionalInterface
public interface AsyncChainSource {
  /**
   * Starts to load a chain, without blocking. The stage must complete, so give it a timeout. If it
   * fails with an {@link dev.sxg.report.SxgException}, those failures go in the report; any other
   * failure makes the verdict undetermined.
   *
   * @param url a stranger's text, as cert-url is not signed
   * @param forceFetch whether to go past any cache, because the chain from it was not trusted
   */
  CompletionStage<CertChain> load(String url, boolean forceFetch);
}
