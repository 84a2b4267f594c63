package dev.sxg.cert;

import dev.sxg.cert.internal.cbor.CborReader;
import dev.sxg.cert.internal.ct.SctPolicy;
import dev.sxg.cert.internal.ocsp.OcspRules;
import dev.sxg.cert.internal.path.Anchors;
import dev.sxg.cert.internal.path.ChainMerits;
import dev.sxg.cert.internal.path.LeafRules;
import dev.sxg.cert.internal.path.PathSearch;
import dev.sxg.cert.internal.path.ValidationTime;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Which chains to believe: a set of roots, and a decision on certificate transparency. Immutable
 * and thread-safe. Share one, as it remembers the chains that it has accepted for exactly as long
 * as they hold.
 *
 * <pre>{@code
 * TrustPolicy trust = TrustPolicy.systemRoots().requireTransparency(CtLogList.read(logFile));
 * List<Check> checks = trust.check(chain, "example.org", now);
 * }</pre>
 */
public final class TrustPolicy {
  private static final int LARGEST_CHAIN_IN_BROWSER = 102_400;

  private final Roots roots;
  private final Transparency transparency;
  private final @Nullable LazyLogList lazyLogs;
  private final TrustCache cache = new TrustCache();

  /** A decision on certificate transparency, as the checks that it gives for a chain. */
  @FunctionalInterface
  private interface Transparency {
    List<Check> check(
        CertChain chain, PathSearch.Result path, OcspRules.Result ocsp, ValidationTime now);
  }

  /** Trusted roots, which become a policy once transparency is decided. */
  public static final class Roots {
    private final Supplier<Anchors> source;
    private @Nullable Anchors anchors;

    private Roots(Supplier<Anchors> source) {
      this.source = source;
    }

    private synchronized Anchors anchors() {
      if (anchors == null) {
        anchors = source.get();
      }
      return anchors;
    }

    /** Requires SCTs from these logs, under Chrome's policy on their number and operators. */
    public TrustPolicy requireTransparency(CtLogList logs) {
      Objects.requireNonNull(logs, "logs");
      return new TrustPolicy(
          this, null, (chain, path, ocsp, now) -> checkScts(chain, path, ocsp, logs, now));
    }

    /**
     * Like {@link #requireTransparency}, but loads the list only once a chain has a path to a
     * trusted root, and then keeps it. If loading fails, the verdict is undetermined, with {@code
     * sct.logs-unavailable}, and the source is left alone for a minute of the time that checks are
     * made at.
     */
    public TrustPolicy requireTransparencyFrom(CtLogList.Source source) {
      LazyLogList logs = new LazyLogList(Objects.requireNonNull(source, "source"));
      return new TrustPolicy(
          this,
          logs,
          (chain, path, ocsp, now) -> {
            if (!path.reachesRoot()) {
              return List.of(
                  Check.skipped(Reason.SCT_POLICY, "the certificate has no trusted path"));
            }
            try {
              return checkScts(chain, path, ocsp, logs.get(now.instant()), now);
            } catch (SxgException e) {
              return e.report().failures();
            }
          });
    }

    /** Asks for no SCTs, as browsers do under private roots. Reports show the check as skipped. */
    public TrustPolicy skipTransparency() {
      Check skipped = Check.skipped(Reason.SCT_POLICY, "certificate transparency is not required");
      return new TrustPolicy(this, null, (chain, path, ocsp, now) -> List.of(skipped));
    }

    /** For when SCTs are required but no log list can be had: no verdict is then valid. */
    public TrustPolicy transparencyUnavailable(String why) {
      return requireTransparencyFrom(
          () -> {
            throw new IOException(why);
          });
    }
  }

  private TrustPolicy(Roots roots, @Nullable LazyLogList lazyLogs, Transparency transparency) {
    this.lazyLogs = lazyLogs;
    this.roots = roots;
    this.transparency = transparency;
  }

  /**
   * Trusts these roots and no others. Their own dates and constraints apply.
   *
   * @throws IllegalArgumentException if there are none
   */
  public static Roots roots(Collection<X509Certificate> roots) {
    if (roots.isEmpty()) {
      throw new IllegalArgumentException("a trust policy needs at least one root");
    }
    List<X509Certificate> copy = List.copyOf(roots);
    return new Roots(() -> Anchors.of(copy));
  }

  /**
   * Trusts the roots that this JVM trusts for TLS, as far as its {@code
   * jdk.security.caDistrustPolicies} let it. They are read at the first check.
   */
  public static Roots systemRoots() {
    return new Roots(Anchors::ofJvm);
  }

  /**
   * Applies step 7 of the draft's section 4, and returns every check. The chain is trusted if none
   * failed. Those that are {@linkplain Reason#isBrowserOnly() for browsers} are not the draft's
   * own.
   *
   * @param host as a parsed URL gives it: ASCII, with an IPv6 address in brackets
   */
  public List<Check> check(CertChain chain, String host, Instant now) {
    List<Check> checks = cache.get(chain, host, now);
    if (checks == null) {
      ValidationTime moment = new ValidationTime(now);
      checks = validate(chain, host, moment);
      if (checks.stream().allMatch(TrustPolicy::mayBeRemembered)) {
        cache.put(chain, host, moment, checks);
      }
    }
    return checks;
  }

  /**
   * Loads the roots and the list of CT logs, if they were left until first use, so that no later
   * check waits for a file or a download.
   *
   * @throws SxgException with {@code sct.logs-unavailable} if the list cannot be had
   */
  public void preload(Instant now) throws SxgException {
    roots.anchors();
    if (lazyLogs != null) {
      lazyLogs.get(now);
    }
  }

  /** Refusals quote the time, and strangers could make any number. A log list may yet arrive. */
  private static boolean mayBeRemembered(Check check) {
    Reason reason = check.reason();
    return !check.isFailed()
        || (!reason.equals(Reason.SCT_LOGS_UNAVAILABLE)
            && (reason.isBrowserOnly() || !reason.isConclusive()));
  }

  private List<Check> validate(CertChain chain, String host, ValidationTime now) {
    PathSearch.Result path = PathSearch.run(chain.certificates(), roots.anchors(), now);
    X509Certificate issuer = path.issuer().orElse(null);
    OcspRules.Result ocsp = OcspRules.check(chain.ocspBytes(), chain.leaf(), issuer, now);
    List<Check> checks = new ArrayList<>();
    checks.add(size(chain));
    checks.add(plainness(chain));
    checks.addAll(path.checks());
    checks.addAll(LeafRules.check(chain.leaf(), host, now));
    checks.addAll(ocsp.checks());
    checks.addAll(transparency.check(chain, path, ocsp, now));
    return ChainMerits.withoutOverruledPasses(checks);
  }

  private static List<Check> checkScts(
      CertChain chain,
      PathSearch.Result path,
      OcspRules.Result ocsp,
      CtLogList logs,
      ValidationTime now) {
    X509Certificate issuer = path.issuer().orElse(null);
    return issuer == null
        ? List.of(Check.skipped(Reason.SCT_POLICY, "the certificate's issuer was not found"))
        : SctPolicy.check(
            chain.leaf(), issuer, chain.scts(), ocsp.sctExtensions(), logs.logs(), now);
  }

  private static Check plainness(CertChain chain) {
    return CborReader.isPlain(chain.encoded())
        ? Check.passed(Reason.CHAIN_CBOR_FOR_BROWSER)
        : Check.failed(
            Reason.CHAIN_CBOR_FOR_BROWSER,
            "the chain holds a kind of CBOR item that Chromium does not read, such as a tag",
            "leave in only cert, ocsp and sct");
  }

  private static Check size(CertChain chain) {
    if (chain.encodedLength() <= LARGEST_CHAIN_IN_BROWSER) {
      return Check.passed(Reason.CHAIN_TOO_LARGE_FOR_BROWSER);
    }
    return Check.failed(
            Reason.CHAIN_TOO_LARGE_FOR_BROWSER,
            "the chain has " + chain.encodedLength() + " bytes, and Chromium reads at most 102400",
            "leave in only the certificate and its issuers")
        .with("bytes", chain.encodedLength());
  }
}
