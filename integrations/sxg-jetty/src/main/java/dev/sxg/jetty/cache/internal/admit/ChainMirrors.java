package dev.sxg.jetty.cache.internal.admit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.MirroredChain;
import dev.sxg.cert.internal.support.AtomicFile;
import dev.sxg.core.SignatureInfo;
import dev.sxg.core.Signer;
import dev.sxg.jetty.cache.internal.store.CacheFolder;
import dev.sxg.jetty.cache.internal.store.EntryStore;
import dev.sxg.report.Check;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * The chains of the exchanges that were let in, one for each leaf. Each is a file of its own, with
 * the URL that it came from in a second. Thread-safe.
 */
public final class ChainMirrors {
  private static final int BLOCKS = 8192;

  private final CacheSettings settings;
  private final Path folder;
  private final EntryStore store;
  private final Map<String, Mirror> byLeaf = new ConcurrentHashMap<>();

  /** One leaf's chain. */
  static final class Mirror {
    final MirroredChain chain;
    final AtomicBoolean refreshing = new AtomicBoolean();
    volatile String source;
    volatile Instant lastNeeded;
    @Nullable CertChain saved;

    Mirror(MirroredChain chain, String source, Instant now) {
      this.chain = chain;
      this.source = source;
      this.lastNeeded = now;
    }
  }

  ChainMirrors(CacheSettings settings, Path folder, EntryStore store) throws IOException {
    this.settings = settings;
    this.folder = folder;
    this.store = store;
    for (Path file : CacheFolder.list(folder)) {
      if (AtomicFile.isTemporary(file)) {
        Files.deleteIfExists(file);
      } else if (file.toString().endsWith(".cbor")) {
        load(file);
      }
    }
  }

  @Nullable Mirror find(String leaf) {
    Mirror mirror = byLeaf.get(leaf);
    if (mirror != null) {
      mirror.lastNeeded = settings.clock().instant();
    }
    return mirror;
  }

  /** Gives a verifier the publisher's own chain, unless its certificate is known to be revoked. */
  CertChain unlessRevoked(CertChain offered) {
    Mirror mirror = byLeaf.get(ChainName.leafOf(offered.leafSha256()));
    if (mirror == null) {
      return offered;
    }
    mirror.chain.offerAnswer(offered);
    settle(mirror);
    return mirror.chain.isRevoked() ? mirror.chain.current() : offered;
  }

  /** Takes the answers in chains that signatures carry, which no chain source gets to see. */
  void offerCarried(List<SignatureInfo> signatures) {
    for (SignatureInfo signature : signatures) {
      try {
        signature.carriedChain().ifPresent(this::unlessRevoked);
      } catch (SxgException damaged) {
        // The verifier names the fault.
      }
    }
  }

  /** Mirrors a chain that has just been found trustworthy. */
  Mirror keep(CertChain trusted, @Nullable String certUrl) {
    String source = certUrl == null ? "" : certUrl;
    Mirror mirror =
        byLeaf.computeIfAbsent(
            ChainName.leafOf(trusted.leafSha256()), leaf -> mirrorOf(trusted, source));
    mirror.lastNeeded = settings.clock().instant();
    if (mirror.source.isEmpty() || settings.listed(source).isPresent()) {
      mirror.source = source;
    }
    mirror.chain.replace(trusted);
    settle(mirror);
    return mirror;
  }

  /** Starts to get new OCSP answers where they are due, and forgets the chains that are over. */
  @SuppressWarnings("FutureReturnValueIgnored") // A refresh that fails stays due.
  void maintain(Executor threads) {
    forgetSpare();

    for (Mirror mirror : byLeaf.values()) {
      if (mirror.chain.isDue() && mirror.refreshing.compareAndSet(false, true)) {
        CompletableFuture.runAsync(() -> refresh(mirror), threads);
      }
    }
  }

  List<Check> problems() {
    return byLeaf.values().stream()
        .flatMap(
            mirror ->
                mirror.chain.problem().stream()
                    .map(
                        check ->
                            check.with("site", String.join(" ", mirror.chain.current().hosts()))))
        .toList();
  }

  private void refresh(Mirror mirror) {
    try {
      askPublisher(mirror);
      mirror.chain.refreshIfDue();
      settle(mirror);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      mirror.refreshing.set(false);
    }
  }

  /** Its copy may hold a newer answer, or the revocation, when the CA can't be reached. */
  private void askPublisher(Mirror mirror) {
    try {
      if (!mirror.source.isEmpty()) {
        mirror.chain.offerAnswer(settings.chains().load(mirror.source, true));
      }
    } catch (IOException e) {
      // The CA's responder is asked next.
    }
  }

  /** Acts on a change of the chain. A revocation is stored, so that an old answer can't undo it. */
  private void settle(Mirror mirror) {
    synchronized (mirror) {
      CertChain chain = mirror.chain.current();
      if (chain.equals(mirror.saved)) {
        return;
      }
      if (mirror.chain.isRevoked()) {
        store.removeCertificate(chain.leafSha256());
      }
      try {
        AtomicFile.write(file(chain, ".url"), mirror.source.getBytes(UTF_8));
        AtomicFile.write(file(chain, ".cbor"), chain.encoded());
        mirror.saved = chain;
      } catch (IOException e) {
        // It is served from memory, and saved at the next chance.
      }
    }
  }

  private void forgetSpare() {
    record Need(String leaf, Mirror mirror, boolean revoked, Instant last) {}
    Instant now = settings.clock().instant();
    List<Need> needs = new ArrayList<>();
    byLeaf.forEach(
        (leaf, mirror) ->
            needs.add(new Need(leaf, mirror, mirror.chain.isRevoked(), mirror.lastNeeded)));
    needs.sort(Comparator.comparing(Need::revoked).thenComparing(Need::last).reversed());
    long bytes = 0;
    for (Need need : needs) {
      CertChain chain = need.mirror().chain.current();
      bytes += chain.encodedLength() + BLOCKS;
      boolean unused = !need.revoked() && need.last().plus(Signer.MAX_LIFETIME).isBefore(now);
      if (bytes > settings.chainBytes()
          || unused
          || now.isAfter(chain.leaf().getNotAfter().toInstant())) {
        byLeaf.remove(need.leaf());
        store.removeCertificate(chain.leafSha256());
        try {
          Files.deleteIfExists(file(chain, ".cbor"));
          Files.deleteIfExists(file(chain, ".url"));
        } catch (IOException e) {
          // It is forgotten again after the next start.
        }
      }
    }
  }

  /** What is served of it is checked against the trust first, so damage does no harm. */
  private void load(Path file) throws IOException {
    try {
      CertChain chain = CertChain.read(file);
      Path url = file(chain, ".url");
      Mirror mirror =
          mirrorOf(chain, Files.exists(url) ? new String(Files.readAllBytes(url), UTF_8) : "");
      mirror.saved = chain;
      byLeaf.put(ChainName.leafOf(chain.leafSha256()), mirror);
      if (mirror.chain.isRevoked()) {
        store.removeCertificate(chain.leafSha256());
      }
      if (!file.equals(file(chain, ".cbor"))) {
        Files.delete(file);
      }
    } catch (SxgException damaged) {
      Files.delete(file);
    }
  }

  private Mirror mirrorOf(CertChain chain, String source) {
    return new Mirror(
        MirroredChain.of(chain, settings.responder(), settings.clock()),
        source,
        settings.clock().instant());
  }

  private Path file(CertChain chain, String suffix) {
    return folder.resolve(HexFormat.of().formatHex(chain.leafSha256()) + suffix);
  }
}
