package dev.sxg.cert;

import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.cert.internal.path.CertificateHosts;
import dev.sxg.cert.internal.path.TypedHosts;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A CA for development and tests. It makes what a real one would: a root, an intermediate, leaves
 * with SCTs from two logs, and OCSP answers. So its chains verify with every check on. The root and
 * the logs hold from 1970 to 9999, and all else is dated by the clock given. Thread-safe.
 *
 * <p>Whoever has its folder can issue for any host, so trust its root only for tests.
 *
 * <pre>{@code
 * DevCa ca = DevCa.create(InstantSource.system());
 * DevCa.Identity identity = ca.issue("example.org");
 * TrustPolicy trust = ca.trust();
 * }</pre>
 */
public final class DevCa {
  private static final Duration LONGEST_SIGNATURE = Duration.ofDays(7);
  private static final Duration ROOM_FOR_BACKDATING = Duration.ofDays(1);
  private static final Duration OLDEST_ANSWER = Duration.ofHours(3);
  private static final int MAX_HOSTS = 250;

  // From 1970-01-03 to 9999-01-01, so that a whole leaf fits inside the root's validity.
  private static final Instant EARLIEST = Instant.EPOCH.plus(Duration.ofDays(2));
  private static final Instant LATEST = Instant.ofEpochSecond(253_370_764_800L);

  private final InstantSource clock;
  private final X509Certificate root;
  private final X509Certificate issuer;
  private final @Nullable DevFolder folder;
  private @Nullable DevAuthority authority;
  private @Nullable CtLogList logs;
  private @Nullable TrustPolicy trust;

  /**
   * What a signer needs.
   *
   * @param key the leaf's key
   * @param chain the leaf, with embedded SCTs, its issuer and a fresh OCSP answer
   */
  public record Identity(SigningKey key, CertChain chain) {}

  private DevCa(InstantSource clock, DevAuthority authority) {
    this.clock = clock;
    this.root = authority.root();
    this.issuer = authority.issuer();
    this.folder = null;
    this.authority = authority;
  }

  private DevCa(InstantSource clock, DevFolder folder) throws IOException {
    List<X509Certificate> authorities = folder.authorities();
    this.clock = clock;
    this.issuer = authorities.get(0);
    this.root = authorities.get(1);
    this.folder = folder;
  }

  /** Makes a new CA that lives in memory. */
  public static DevCa create(InstantSource clock) {
    List<SigningKey> logKeys = new ArrayList<>();
    while (logKeys.size() < DevAuthority.LOGS) {
      logKeys.add(newKey());
    }
    try {
      return new DevCa(clock, DevAuthority.generate(newKey(), logKeys));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Opens the CA in a folder, or makes one there, with {@code root.pem} and {@code ct-logs.json}.
   * Several processes may share it.
   *
   * @throws IOException if the folder has a newer format, or other files under the CA's names
   */
  public static DevCa open(Path folder, InstantSource clock) throws IOException {
    DevFolder files = new DevFolder(folder);
    files.prepare(now(clock));
    return new DevCa(clock, files);
  }

  /**
   * Opens the CA in a folder for a dry run: it issues as {@link #open} would, but stores nothing.
   * If the folder has no CA, this makes one in memory.
   */
  public static DevCa openReadOnly(Path folder, InstantSource clock) throws IOException {
    DevFolder files = new DevFolder(folder, true);
    files.checkVersion();
    return files.hasAuthority() ? new DevCa(clock, files) : create(clock);
  }

  /** Returns the policy of a CA's folder. It reads no private key and writes nothing. */
  public static TrustPolicy readTrust(Path folder) throws IOException {
    DevFolder files = new DevFolder(folder);
    files.checkVersion();
    Path root = folder.resolve(DevFolder.ROOT);
    if (!Files.exists(root)) {
      throw new NoSuchFileException(
          root.toString(), null, "no development CA is here; signing under one makes it");
    }
    return TrustPolicy.roots(Certificates.read(root)).requireTransparency(files.logs());
  }

  /**
   * Returns a key and a chain for these hosts. In memory, both are new each time. In a folder the
   * key stays the same, and a stored leaf is reused while it covers the hosts and would outlast a
   * 7-day signature; {@code key.pem}, {@code cert.pem}, {@code ocsp.der} and {@code cert.cbor} then
   * hold what is returned.
   *
   * @param hosts 1 to 250 names in any script, wildcards such as {@code *.example.org}, or
   *     addresses
   * @throws SxgException with {@link Reason#CERT_HOST} if one is not a host
   */
  public Identity issue(String... hosts) throws IOException {
    List<String> names = normalizeHosts(hosts);
    Instant now = now(clock);
    DevFolder files = folder;
    if (files == null) {
      SigningKey key = newKey();
      return new Identity(key, newChain(names, key, now));
    }
    Optional<SigningKey> key = files.leafKey();
    if (key.isPresent()) {
      Optional<CertChain> stored =
          files.current().filter(chain -> suits(chain, names, key.get(), now));
      if (stored.isPresent() && isFresh(stored.get(), now) && files.isPublished(stored.get())) {
        return new Identity(key.get(), stored.get());
      }
    }
    return files.locked(() -> renew(files, names, now));
  }

  /**
   * Returns a new key and a chain that {@link #trust()} refuses for this reason: the certificate,
   * its OCSP answer or its SCTs are unfit. That is the only fault, except that unreadable SCTs are
   * also too few. Nothing is stored, even if the CA has a folder.
   *
   * @param hosts as for {@link #issue}
   * @throws IllegalArgumentException if the reason is not among {@link #faults()}
   */
  public Identity issueUnfit(Reason fault, String... hosts) throws IOException {
    return UnfitIdentity.issue(fault, authority(), normalizeHosts(hosts), now(clock));
  }

  /** Returns the reasons that {@link #issueUnfit} takes, in the order of their codes. */
  public static List<Reason> faults() {
    return UnfitIdentity.faults();
  }

  /** Returns the same CA, living in memory. It issues quickly, and leaves the folder as it is. */
  public DevCa inMemory() throws IOException {
    return new DevCa(clock, authority());
  }

  /** Returns the same certificates with a new "good" answer, as of the clock. */
  public CertChain refresh(CertChain own) throws IOException {
    return new DevResponder(authority(), now(clock)).stapleGood(own);
  }

  /** Returns the same certificates with a "revoked" answer. The CA keeps no record of it. */
  public CertChain revoke(CertChain own) throws IOException {
    return new DevResponder(authority(), now(clock)).stapleRevoked(own);
  }

  /** Returns a responder that, whatever the URL, answers "good" for this CA's certificates. */
  public OcspTransport responder() {
    return (url, request) -> new DevResponder(authority(), now(clock)).reply(request);
  }

  /**
   * Returns a responder for a chain that may be a development CA's. Such a CA has no server, so it
   * answers from its folder, in which the chain's file must lie.
   *
   * @param chainFile where the chain was read, or null if not from a file
   * @param others is asked for every other CA
   */
  public static OcspTransport responderBeside(
      @Nullable Path chainFile, InstantSource clock, OcspTransport others) {
    return (url, request) -> {
      // A development CA names a reserved host, which no resolver need be asked about.
      if (!url.matches("(?i)https?://[^/?#]*\\.invalid(:\\d*)?([/?#].*)?")) {
        return others.send(url, request);
      } else if (chainFile != null && Files.isRegularFile(chainFile)) {
        Path folder = chainFile.toRealPath().resolveSibling("");
        // Opening any other folder would make a new CA in it.
        if (new DevFolder(folder, true).hasAuthority()) {
          return open(folder, clock).responder().send(url, request);
        }
      }
      throw new IOException("a development CA answers only for a chain in the CA's own folder");
    };
  }

  /**
   * Returns whether a check failed only because a development CA is not among the trusted roots,
   * going by the CA's name.
   */
  public static boolean isUntrustedIn(Check check) {
    return check.isFailed()
        && check.reason().equals(Reason.CERT_UNTRUSTED)
        && DevAuthority.isNamedBy(check.values().getOrDefault("issuer", ""));
  }

  /** Returns the root. */
  public X509Certificate root() {
    return root;
  }

  /**
   * Returns the CA's two logs.
   *
   * @throws UncheckedIOException if the folder's list can't be read
   */
  public synchronized CtLogList logs() {
    if (logs == null) {
      try {
        logs =
            folder == null
                ? CtLogList.parse(authority().logList(now(clock)), DevFolder.LOGS)
                : folder.logs();
      } catch (IOException e) {
        throw new UncheckedIOException(e.getMessage(), e);
      }
    }
    return logs;
  }

  /** Returns {@link #logs()} as a file in Chrome's format, for another program to trust. */
  public byte[] logsJson() throws IOException {
    return authority().logList(now(clock));
  }

  /** Returns a policy that trusts this root alone, and requires SCTs from {@link #logs()}. */
  public synchronized TrustPolicy trust() {
    if (trust == null) {
      trust = TrustPolicy.roots(List.of(root)).requireTransparency(logs());
    }
    return trust;
  }

  /** Looks again, as another process may have renewed while this one waited for the lock. */
  private Identity renew(DevFolder files, List<String> hosts, Instant now) throws IOException {
    Optional<SigningKey> storedKey = files.leafKey();
    SigningKey key = storedKey.isPresent() ? storedKey.get() : files.newLeafKey();
    Optional<CertChain> stored = files.current().filter(chain -> suits(chain, hosts, key, now));
    if (stored.isEmpty()) {
      stored = files.earlier(hosts).filter(chain -> suits(chain, hosts, key, now));
    }
    CertChain chain = stored.isPresent() ? stored.get() : newChain(hosts, key, now);
    if (!isFresh(chain, now)) {
      chain = new DevResponder(authority(), now).stapleGood(chain);
    }
    files.publish(chain);
    return new Identity(key, chain);
  }

  private CertChain newChain(List<String> hosts, SigningKey key, Instant now) throws IOException {
    DevAuthority ca = authority();
    X509Certificate leaf = ca.issue(hosts, key.publicKey(), new LeafTerms(now));
    return new DevResponder(ca, now).stapleGood(CertChain.of(List.of(leaf, issuer)));
  }

  private boolean suits(CertChain chain, List<String> hosts, SigningKey key, Instant now) {
    X509Certificate leaf = chain.leaf();
    List<String> covered = chain.hosts();
    for (String host : hosts) {
      if (!CertificateHosts.cover(covered, host)) {
        return false;
      }
    }
    return chain.certificates().equals(List.of(leaf, issuer))
        && Signatures.sameKey(leaf.getPublicKey(), key.publicKey())
        && !X509.notBefore(leaf).isAfter(now.minus(ROOM_FOR_BACKDATING))
        && !X509.notAfter(leaf).isBefore(now.plus(LONGEST_SIGNATURE));
  }

  private static boolean isFresh(CertChain chain, Instant now) {
    OcspAnswer answer = chain.ocsp().orElse(null);
    return answer != null
        && answer.status() == OcspAnswer.Status.GOOD
        && !now.isBefore(answer.thisUpdate())
        && now.isBefore(answer.thisUpdate().plus(OLDEST_ANSWER));
  }

  /** A folder's keys are loaded only when there is something to sign. */
  private synchronized DevAuthority authority() throws IOException {
    if (authority == null) {
      authority = Objects.requireNonNull(folder).loadAuthority();
    }
    return authority;
  }

  /**
   * Returns hosts as {@link #issue} would put them in a certificate, to check them beforehand.
   *
   * @throws SxgException with {@link Reason#CERT_HOST} if one is not a host, or there are too many
   */
  public static List<String> normalizeHosts(String... hosts) throws SxgException {
    if (hosts.length == 0 || hosts.length > MAX_HOSTS) {
      throw new SxgException(
          Reason.CERT_HOST, hosts.length + " hosts were given", "give from 1 to " + MAX_HOSTS);
    }
    Set<String> names = new LinkedHashSet<>();
    for (String host : hosts) {
      names.add(TypedHosts.normalize(host));
    }
    return List.copyOf(names);
  }

  private static Instant now(InstantSource clock) throws SxgException {
    Instant now = clock.instant().truncatedTo(ChronoUnit.SECONDS);
    if (now.isBefore(EARLIEST) || now.isAfter(LATEST)) {
      throw new SxgException(
          Reason.CERT_ISSUER_EXPIRED,
          "the development CA can't issue at " + now,
          "use a time from " + EARLIEST + " to " + LATEST);
    }
    return now;
  }

  static SigningKey newKey() {
    return Keys.of(Keys.generateP256());
  }
}
