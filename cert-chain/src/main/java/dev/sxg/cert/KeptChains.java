package dev.sxg.cert;

import dev.sxg.cert.internal.path.CertificateHosts;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.io.IOException;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Every chain that an exchange in circulation may name, in memory and on disk. A chain stays until
 * its leaf expires, as one replica can't know when the others last signed with it.
 */
final class KeptChains {
  private static final Reason STORED =
      Reason.of("chain.not-stored", "3.3", "The chain could be kept on disk");

  private final Map<String, OcspRefresher> byName = new ConcurrentHashMap<>();
  private final Map<String, CertChain> stored = new HashMap<>();
  private final Function<CertChain, OcspRefresher> upkeep;
  private final @Nullable KeeperFolder store;
  private final @Nullable String host;
  private volatile @Nullable Check failure;

  KeptChains(
      Function<CertChain, OcspRefresher> upkeep,
      @Nullable KeeperFolder store,
      @Nullable String host)
      throws IOException {
    this.upkeep = upkeep;
    this.store = store;
    this.host = host;
    if (store != null) {
      store.names().forEach(this::restore);
    }
  }

  @Nullable OcspRefresher get(String name) {
    return byName.get(name);
  }

  Collection<OcspRefresher> all() {
    return byName.values();
  }

  /** Returns why the folder could not be written, if it could not. */
  @Nullable Check failure() {
    return failure;
  }

  /** Takes a chain from the operator. */
  synchronized OcspRefresher add(CertChain chain) {
    restore(chain.name());
    OcspRefresher known = byName.computeIfAbsent(chain.name(), name -> upkeep.apply(chain));
    known.replaceCertificates(chain);
    return known;
  }

  /** Takes a chain from the folder, where a replica that shares it may have put it. */
  synchronized void restore(String name) {
    if (store != null && !byName.containsKey(name)) {
      store
          .read(name)
          .filter(chain -> host == null || CertificateHosts.cover(chain.hosts(), host))
          .ifPresent(chain -> byName.put(name, upkeep.apply(chain)));
    }
  }

  /** Writes what has changed, and forgets expired certificates other than the one in use. */
  synchronized void save(OcspRefresher inUse, Instant now) {
    Check fault = null;
    for (OcspRefresher each : byName.values()) {
      CertChain chain = each.kept().chain();
      try {
        if (!each.equals(inUse) && now.isAfter(X509.notAfter(chain.leaf()))) {
          forget(chain.name());
        } else if (store != null && !chain.equals(stored.get(chain.name()))) {
          // Another replica's newer answer, or a revocation that it saw, is not overwritten.
          store.read(chain.name()).ifPresent(each::offerAnswer);
          chain = each.kept().chain();
          store.write(chain);
          stored.put(chain.name(), chain);
        }
      } catch (IOException e) {
        fault =
            Check.failed(
                STORED,
                "the state folder can't be written (" + e.getClass().getSimpleName() + ")",
                "make it writable, or a restart loses OCSP answers and earlier certificates");
      }
    }
    failure = fault;
  }

  private void forget(String name) throws IOException {
    byName.remove(name);
    stored.remove(name);
    if (store != null) {
      store.delete(name);
    }
  }
}
