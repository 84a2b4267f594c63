package dev.sxg.cert;

import dev.sxg.cert.internal.path.LeafRules;
import dev.sxg.cert.internal.path.TypedHosts;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.cert.internal.support.Chore;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a long-running signer's certificate usable. It refreshes the OCSP answer at its midpoint,
 * holds on to the last good one while the responder fails, stops at a revocation, takes up a
 * renewed certificate, and goes on publishing earlier ones until they expire. Thread-safe.
 *
 * <pre>{@code
 * try (CertificateKeeper keeper =
 *     CertificateKeeper.builder(keyFile, certFile).responder(responder).start()) {
 *   Optional<CertificateKeeper.Current> toSignWith = keeper.current();
 * }
 * }</pre>
 *
 * <p>{@link Builder#start()} works until {@link #close()} on a few daemon threads named {@code
 * sxg-upkeep}, which all keepers share; one that hangs holds up no other. Each change in {@link
 * #problems()} goes to the {@link System.Logger} with this class's name, and to the {@linkplain
 * Builder#onProblems listener}.
 */
public final class CertificateKeeper implements AutoCloseable {
  private static final Duration ENDING_SOON = Duration.ofDays(7);

  private final KeyLoader keys;
  private final ChainLoader source;
  private final @Nullable String host;
  private final InstantSource clock;
  private final Duration handover;
  private final KeptChains chains;
  private final ProblemLog log;
  private final List<Chore> background = new CopyOnWriteArrayList<>();
  private final AtomicLong looksBegun = new AtomicLong();
  private volatile Pair inUse;
  private volatile @Nullable Check renewalFailure;
  private @Nullable Pair renewed;
  private CertChain lastLoaded;

  /** Finds the key of a certificate: at the start, and when a renewal has another key. */
  @FunctionalInterface
  public interface KeyLoader {
    /** Returns the key. While it is not the leaf's, this is asked again every second. */
    SigningKey load(CertChain chain) throws IOException;
  }

  /**
   * Finds the newest certificate. It is asked every second, and when a chain of an unknown name is
   * wanted, by one thread at a time.
   */
  @FunctionalInterface
  public interface ChainLoader {
    /** Returns the chain, with or without an OCSP answer. */
    CertChain load() throws IOException;
  }

  /**
   * What to sign with.
   *
   * @param key the leaf's key
   * @param chain the chain, with a good OCSP answer
   * @param until when it stops being usable, unless a new answer comes first
   */
  public record Current(SigningKey key, CertChain chain, Instant until) {}

  private record Pair(SigningKey key, OcspRefresher upkeep, Instant notBefore) {}

  private CertificateKeeper(Builder builder, boolean mayHaveLapsed) throws IOException {
    OcspTransport transport = builder.transport;
    if (transport == null) {
      throw new IllegalStateException("responder: say how the OCSP responder is reached");
    }
    InstantSource time = builder.clock;
    Duration recheck = builder.recheck;
    keys = builder.keys;
    source = builder.source.apply(time);
    host = builder.host == null ? null : TypedHosts.normalize(builder.host);
    clock = time;
    handover = builder.handover;
    log = new ProblemLog(builder.listener);
    lastLoaded = source.load();
    SigningKey key = keys.load(lastLoaded);
    List<Check> checks = new ArrayList<>(lastLoaded.checkForSigning(host, time.instant()));
    checks.add(0, checkKey(key, lastLoaded));
    checks.removeIf(check -> mayHaveLapsed && check.reason().equals(Reason.CERT_EXPIRED));
    SxgException.throwIfFailed(checks);
    KeeperFolder store = builder.folder == null ? null : new KeeperFolder(builder.folder);
    chains =
        new KeptChains(chain -> new OcspRefresher(chain, transport, time, recheck), store, host);
    builder.earlier.forEach(chains::add);
    inUse = new Pair(key, chains.add(lastLoaded), Instant.MIN);
  }

  /** Starts a keeper that watches a key file and a certificate file. */
  public static Builder builder(Path key, Path certificate) {
    return builder(chain -> Keys.read(key), watch(certificate, Passphrase.NONE));
  }

  /** Starts a keeper for a key in a token or a service, or a certificate that is not in a file. */
  public static Builder builder(KeyLoader key, ChainLoader certificate) {
    return new Builder(key, clock -> certificate);
  }

  /** Starts a keeper that has its certificates and answers from a development CA. */
  public static Builder builder(DevCa ca, String host) {
    var issued = new CertificateSources.FromDevCa(ca, host);
    return new Builder(chain -> issued.key(), clock -> () -> issued.chain(clock))
        .host(host)
        .responder(ca.responder());
  }

  /** Returns a loader of what {@link CertChain#read} reads, which parses only after a change. */
  public static ChainLoader watch(Path certificate, Passphrase passphrase) {
    return new CertificateSources.InFile(certificate, passphrase);
  }

  /**
   * Returns a loader of the key at a {@code pkcs11:} URI. It opens the token at most every five
   * seconds, and never again once the PIN was refused.
   */
  public static KeyLoader token(String uri, Passphrase pin, InstantSource clock) {
    return new TokenReloader(chain -> Pkcs11.open(uri, pin), clock);
  }

  /** Returns what to sign with, or nothing while no valid exchange can be made. Never blocks. */
  public Optional<Current> current() {
    Pair pair = inUse;
    KeptChain kept = pair.upkeep().kept();
    return kept.holdsAt(clock.instant())
        ? Optional.of(new Current(pair.key(), kept.chain(), kept.until()))
        : Optional.empty();
  }

  /**
   * Returns the chain to publish under a {@link CertChain#name()}, with the best answer known: a
   * revocation, if there is one. A name that is new may be of a renewal that another replica saw
   * first, so then this looks at once, and may wait for the responder.
   */
  public Optional<CertChain> chain(String name) throws InterruptedException {
    OcspRefresher known = chains.get(name);
    if (known == null && KeeperFolder.isName(name)) {
      lookUnlessDoneSince(looksBegun.get());
      chains.restore(name);
      known = chains.get(name);
    }
    if (known != null && known.kept().chain().ocspBytes() == null) {
      known.refreshIfDue();
    }
    return Optional.ofNullable(known).map(upkeep -> upkeep.kept().chain());
  }

  /** Returns what is wrong. While {@link #current()} is empty, the first one says why. */
  public List<Check> problems() {
    Instant now = clock.instant();
    OcspRefresher upkeep = inUse.upkeep();
    KeptChain kept = upkeep.kept();
    List<Check> problems = new ArrayList<>();
    Instant end = X509.notAfter(kept.chain().leaf());
    if (!kept.holdsAt(now)) {
      problems.add(kept.fault(now));
    } else if (now.plus(ENDING_SOON).isAfter(end)) {
      problems.add(
          Check.failed(Reason.CERT_EXPIRED, "the certificate expires at " + end, "renew it now"));
    }
    Optional.ofNullable(upkeep.failure()).ifPresent(problems::add);
    Optional.ofNullable(renewalFailure).ifPresent(problems::add);
    Optional.ofNullable(chains.failure()).ifPresent(problems::add);
    return List.copyOf(problems);
  }

  /**
   * Does whatever is due by the clock, and returns when it is done. A keeper from {@link
   * Builder#start()} does this by itself.
   */
  public void maintain() throws InterruptedException {
    look();
    refresh();
    lookAndReport();
  }

  /** Stops the background work. */
  @Override
  public void close() {
    background.forEach(Chore::close);
  }

  /** The certificate in use goes first, as a slow responder holds up those behind it. */
  private void refresh() throws InterruptedException {
    inUse.upkeep().refreshIfDue();
    for (OcspRefresher each : chains.all()) {
      each.refreshIfDue();
    }
  }

  /** Strangers choose the names that cause a look, so all who wait for one share it. */
  private synchronized void lookUnlessDoneSince(long begun) {
    if (looksBegun.get() == begun) {
      look();
    }
  }

  private void lookAndReport() {
    look();
    log.reportChange(this);
  }

  private synchronized void look() {
    looksBegun.incrementAndGet();
    Instant now = clock.instant();
    try {
      takeUp(source.load(), now);
      renewalFailure = handOver(now);
    } catch (SxgException e) {
      renewalFailure = ofRenewal(e.report().failures().get(0));
    } catch (IOException | RuntimeException e) {
      renewalFailure =
          ofRenewal(
              Check.failed(Reason.CERT_UNREADABLE, e.toString(), "put the files back in place"));
    }
    chains.save(inUse.upkeep(), now);
  }

  private void takeUp(CertChain chain, Instant now) throws IOException {
    if (!chain.equals(lastLoaded)) {
      renewed = null;
      SxgException.throwIfFailed(chain.checkForSigning(host, now));
      // It is published before its key is here: another replica may have both already.
      chains.add(chain);
      lastLoaded = chain;
    }
    OcspRefresher upkeep = chains.get(chain.name());
    if (renewed == null && upkeep != null && !upkeep.equals(inUse.upkeep())) {
      SigningKey key = checkKey(inUse.key(), chain).isFailed() ? keys.load(chain) : inUse.key();
      SxgException.throwIfFailed(List.of(checkKey(key, chain)));
      renewed = new Pair(key, upkeep, now.plus(handover));
    }
  }

  /** Changes to a renewed certificate once it is ready. Returns what holds that up. */
  private @Nullable Check handOver(Instant now) {
    Pair next = renewed;
    if (next == null) {
      return null;
    }
    KeptChain kept = next.upkeep().kept();
    if (!kept.holdsAt(now)) {
      return ofRenewal(
          Objects.requireNonNullElseGet(next.upkeep().failure(), () -> kept.fault(now)));
    }
    if (!now.isBefore(next.notBefore()) || !inUse.upkeep().kept().holdsAt(now)) {
      inUse = next;
      renewed = null;
    }
    return null;
  }

  private static Check ofRenewal(Check fault) {
    return Check.failed(
        fault.reason(), "the new certificate is not in use: " + fault.message(), fault.cure());
  }

  private static Check checkKey(SigningKey key, CertChain chain) {
    return LeafRules.checkKey(key.publicKey(), chain.leaf());
  }

  /** Two chores, so that a slow responder does not hide a renewed certificate. */
  private void startBackground() {
    log.reportChange(this);
    background.add(Chore.every(Duration.ofSeconds(1), this::lookAndReport));
    background.add(Chore.every(Duration.ofMillis(250), this::refresh));
  }

  /** Sets up a {@link CertificateKeeper}. Not thread-safe. */
  public static final class Builder {
    private static final Duration LONGEST = Duration.ofDays(7);

    private final KeyLoader keys;
    private final Function<InstantSource, ChainLoader> source;
    private final List<CertChain> earlier = new ArrayList<>();
    private @Nullable OcspTransport transport;
    private @Nullable String host;
    private @Nullable Path folder;
    private Consumer<List<Check>> listener = problems -> {};
    private Duration handover = Duration.ZERO;
    private Duration recheck = LONGEST;
    private InstantSource clock = InstantSource.system();

    private Builder(KeyLoader keys, Function<InstantSource, ChainLoader> source) {
      this.keys = keys;
      this.source = source;
    }

    /** Sets how the responder is reached. Required; it must give up after some seconds. */
    public Builder responder(OcspTransport transport) {
      this.transport = transport;
      return this;
    }

    /** Names a host that every certificate must cover. */
    public Builder host(String host) {
      this.host = host;
      return this;
    }

    /** Keeps answers and earlier certificates in a folder, so that they outlive a restart. */
    public Builder stateFolder(Path folder) {
      this.folder = folder;
      return this;
    }

    /** Also publishes a chain that other replicas have signed with, or are about to. */
    public Builder alsoPublish(CertChain chain) {
      earlier.add(chain);
      return this;
    }

    /**
     * Sets how long a renewed certificate is only published before it is signed with, which should
     * be as long as its file takes to reach every replica. The default is zero.
     */
    public Builder handover(Duration handover) {
      if (handover.isNegative() || handover.compareTo(LONGEST) > 0) {
        throw new IllegalArgumentException("the handover must be from zero to 7 days");
      }
      this.handover = handover;
      return this;
    }

    /** Asks the responder this often even before the midpoint, to learn of a revocation sooner. */
    public Builder recheck(Duration interval) {
      if (interval.toSeconds() < 1 || interval.compareTo(LONGEST) > 0) {
        throw new IllegalArgumentException("the OCSP interval must be from 1 second to 7 days");
      }
      this.recheck = interval;
      return this;
    }

    /**
     * Sets who hears when the reasons in {@link #problems()} change, or signing stops. It gets all
     * present problems, or an empty list once they have passed. It runs on the thread that does the
     * upkeep, so it should return soon.
     */
    public Builder onProblems(Consumer<List<Check>> listener) {
      this.listener = Objects.requireNonNull(listener, "listener");
      return this;
    }

    /** Sets the clock, which is the system's by default. */
    public Builder clock(InstantSource clock) {
      this.clock = clock;
      return this;
    }

    /**
     * Builds a keeper that works only when {@link #maintain()} is called. It asks the responder now
     * if it has no good answer; a failure of that shows in {@link #problems()}.
     *
     * @throws SxgException naming each way in which the key or the certificate is unfit
     */
    public CertificateKeeper build() throws IOException {
      CertificateKeeper keeper = new CertificateKeeper(this, false);
      try {
        if (keeper.current().isEmpty()) {
          keeper.inUse.upkeep().refreshIfDue();
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("interrupted while asking for OCSP");
      }
      keeper.look();
      return keeper;
    }

    /** Like {@link #build()}, for a keeper that works in the background until it is closed. */
    public CertificateKeeper start() throws IOException {
      CertificateKeeper keeper = build();
      keeper.startBackground();
      return keeper;
    }

    /**
     * Like {@link #start()}, for one of many sites, which must not hold up the others. It does not
     * wait for the responder, and takes a certificate that has expired. {@link #current()} is then
     * empty until an answer or a renewal comes.
     */
    public CertificateKeeper startWithoutWaiting() throws IOException {
      CertificateKeeper keeper = new CertificateKeeper(this, true);
      keeper.look();
      keeper.startBackground();
      return keeper;
    }
  }
}
