package dev.sxg.core;

import dev.sxg.cert.CertChain;
import java.io.IOException;

/**
 * Where a verifier gets the chain at an https {@code cert-url}. It reads {@code data:} URLs itself.
 * Implementations must be thread-safe, and are fastest when they hand back the same chain object.
 */
@FunctionalInterface
public interface ChainSource {
  /**
   * Loads a chain.
   *
   * @param url a stranger's text, as cert-url is not signed
   * @param forceFetch whether to go past any cache, because the chain from it was not trusted
   * @throws dev.sxg.report.SxgException to put its failures in the report
   * @throws IOException if the chain cannot be had, which makes the verdict undetermined
   */
  CertChain load(String url, boolean forceFetch) throws IOException;

  /** Returns a source that answers every URL with this chain. */
  static ChainSource of(CertChain chain) {
    return (url, forceFetch) -> chain;
  }

  /** Returns a source that fetches nothing. */
  static ChainSource offline() {
    return (url, forceFetch) -> {
      throw new IOException("fetching is off");
    };
  }
}
