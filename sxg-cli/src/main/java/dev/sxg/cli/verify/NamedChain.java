package dev.sxg.cli.verify;

import dev.sxg.cert.CertChain;
import dev.sxg.core.ChainSource;
import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.format.SignatureHeader;
import dev.sxg.core.internal.url.DataUrl;
import dev.sxg.core.internal.verify.InlineChains;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The chain of {@code --chain}, which answers for every cert-url. It is part of what is judged, so
 * one that does not parse gives a verdict and not a usage error.
 */
record NamedChain(@Nullable CertChain chain, @Nullable SxgException fault) implements ChainSource {
  private static final String ANY_URL = "https://chain.invalid/";

  static NamedChain read(Path file) throws IOException {
    try {
      return new NamedChain(CertChain.read(file), null);
    } catch (SxgException e) {
      return new NamedChain(null, e);
    }
  }

  @Override
  public CertChain load(String url, boolean forceFetch) throws SxgException {
    if (chain == null) {
      throw Objects.requireNonNull(fault);
    }
    return chain;
  }

  /**
   * Points {@code data:} cert-urls here, as the verifier would read them itself and so miss a
   * revocation in this chain. A cosigner keeps its own, and the verifier names any that is broken.
   */
  Frame inPlaceOfInline(Frame frame) {
    if (chain == null) {
      return frame;
    }
    CertChain named = chain;
    try {
      String text = frame.signature();
      List<SignatureEntry> entries = SignatureHeader.parse(text).entries();
      boolean suitsOne = entries.stream().anyMatch(entry -> isUnder(entry, named));
      for (SignatureEntry entry : entries) {
        String url = entry.certUrl();
        if (url != null
            && DataUrl.isData(url)
            && (isUnder(entry, named) || !suitsOne)
            && carriesOwnChain(entry, url)) {
          // Only the URL changes, so that the rest is judged as it arrived.
          text = text.replace(quoted(url), quoted(ANY_URL));
        }
      }
      return frame.withSignature(text);
    } catch (SxgException reportedByTheVerifier) {
      return frame;
    }
  }

  /** Anyone can append a signature, so a broken one must not keep the others from being moved. */
  private static boolean carriesOwnChain(SignatureEntry entry, String url) {
    try {
      return isUnder(entry, InlineChains.load(url));
    } catch (SxgException reportedByTheVerifier) {
      return false;
    }
  }

  private static boolean isUnder(SignatureEntry entry, CertChain chain) {
    return Arrays.equals(entry.certSha256(), chain.leafSha256());
  }

  private static String quoted(String url) {
    return '"' + url.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }
}
