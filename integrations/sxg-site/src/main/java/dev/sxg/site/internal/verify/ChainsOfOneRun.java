package dev.sxg.site.internal.verify;

import dev.sxg.cert.CertChain;
import dev.sxg.core.ChainSource;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A folder's own chains, and else the verifier's. Each is loaded once, as is each failure, so a
 * dead server costs a site one timeout and not one for each file.
 */
public final class ChainsOfOneRun implements ChainSource {
  private final ChainSource local;
  private final ChainSource remote;
  private final Map<String, Slot> slots = new ConcurrentHashMap<>();

  public ChainsOfOneRun(ChainSource local, ChainSource remote) {
    this.local = local;
    this.remote = remote;
  }

  @Override
  public CertChain load(String url, boolean forceFetch) throws IOException {
    return slots.computeIfAbsent(url, Slot::new).load(forceFetch);
  }

  private final class Slot {
    private final String url;
    private @Nullable CertChain chain;
    private @Nullable IOException failure;
    private boolean settled;

    Slot(String url) {
      this.url = url;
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
