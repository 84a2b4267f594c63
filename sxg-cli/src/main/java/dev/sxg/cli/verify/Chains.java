package dev.sxg.cli.verify;

import dev.sxg.cert.CertChain;
import dev.sxg.core.ChainSource;
import dev.sxg.core.internal.url.DataUrl;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.core.internal.verify.InlineChains;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The chains of one run: a local copy if there is one, and else the network's. Each is loaded once,
 * as is each failure, so a dead server costs a site one timeout and not one for each file.
 */
final class Chains implements ChainSource {
  private final @Nullable ChainSource local;
  private final ChainSource remote;
  private final Map<String, Slot> slots = new ConcurrentHashMap<>();

  Chains(@Nullable ChainSource local, ChainSource remote) {
    this.local = local;
    this.remote = remote;
  }

  @Override
  public CertChain load(String url, boolean forceFetch) throws IOException {
    return slots.computeIfAbsent(url, Slot::new).load(forceFetch);
  }

  /** Returns the chain that a cert-url led to. It fetches nothing. */
  Optional<CertChain> known(String certUrl) {
    if (DataUrl.isData(certUrl)) {
      try {
        return Optional.of(load(certUrl, false));
      } catch (IOException e) {
        return Optional.empty();
      }
    }
    return WebUrl.parse(certUrl).map(url -> slots.get(url.toString())).map(Slot::chain);
  }

  private final class Slot {
    private final String url;
    private @Nullable CertChain chain;
    private @Nullable IOException failure;
    private boolean settled;

    Slot(String url) {
      this.url = url;
    }

    synchronized @Nullable CertChain chain() {
      return chain;
    }

    synchronized CertChain load(boolean forceFetch) throws IOException {
      if (failure == null && (chain == null || (forceFetch && !settled))) {
        try {
          settled = forceFetch;
          chain = find(forceFetch);
        } catch (IOException e) {
          failure = e;
        }
      }
      if (failure != null && (chain == null || forceFetch)) {
        throw failure;
      }
      return Objects.requireNonNull(chain);
    }

    private CertChain find(boolean forceFetch) throws IOException {
      if (DataUrl.isData(url)) {
        return InlineChains.load(url);
      }
      if (local == null) {
        return remote.load(url, forceFetch);
      }
      try {
        return local.load(url, forceFetch);
      } catch (SxgException e) {
        throw e;
      } catch (IOException absent) {
        try {
          return remote.load(url, forceFetch);
        } catch (SxgException e) {
          throw e;
        } catch (IOException e) {
          throw new IOException(absent.getMessage() + ", and " + e.getMessage(), e);
        }
      }
    }
  }
}
