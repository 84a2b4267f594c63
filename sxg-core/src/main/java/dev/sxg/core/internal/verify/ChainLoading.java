package dev.sxg.core.internal.verify;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.internal.support.BoundedCache;
import dev.sxg.core.internal.format.InlineChains;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.url.DataUrl;
import dev.sxg.core.internal.url.WebUrl;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Section 3.3: finds the chain that a signature names. */
public final class ChainLoading {
  private final BoundedCache<String, CertChain> carried;
  private final Source source;
  private final @Nullable Source override;

  /** Gives the chain at a URL. */
  @FunctionalInterface
  public interface Source {
    CertChain load(String url, boolean forceFetch) throws IOException;
  }

  /** Takes the source for https URLs, and the one that replaces it and carried chains, if any. */
  public ChainLoading(Source source, @Nullable Source override) {
    this(source, override, new BoundedCache<>());
  }

  private ChainLoading(
      Source source, @Nullable Source override, BoundedCache<String, CertChain> carried) {
    this.source = source;
    this.override = override;
    this.carried = carried;
  }

  /** Returns a loading with another source, which shares the carried chains already parsed. */
  public ChainLoading withSource(Source other) {
    return new ChainLoading(other, override, carried);
  }

  CertChain load(SignatureEntry signature, List<SignatureEntry> all, boolean forceFetch)
      throws IOException {
    String certUrl = Objects.requireNonNull(signature.certUrl());
    if (!DataUrl.isData(certUrl)) {
      return (override == null ? source : override)
          .load(WebUrl.parse(certUrl).orElseThrow().toString(), forceFetch);
    }
    CertChain known = carried.get(certUrl);
    CertChain own = known != null ? known : carried.put(certUrl, InlineChains.load(certUrl));
    // A browser would go by the carried chain, so a wrong one is a fault even when overridden.
    if (override == null || !isUnder(signature, own)) {
      return own;
    }
    CertChain given = override.load(certUrl, forceFetch);
    boolean cosigner =
        !isUnder(signature, given) && all.stream().anyMatch(other -> isUnder(other, given));
    return cosigner ? own : given;
  }

  private static boolean isUnder(SignatureEntry signature, CertChain chain) {
    return Arrays.equals(signature.certSha256(), chain.leafSha256());
  }
}
