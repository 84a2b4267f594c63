package dev.sxg.cert.internal.path;

import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds a path from a leaf to a root through certificates in any order, within a budget. If no path
 * is good, it reports the faults of the one that came closest.
 */
public final class PathSearch {
  /** The most certificates in a path, with the leaf and the root. */
  public static final int LONGEST_PATH = 10;

  /** The most issuers that are tried, each at the cost of a signature. */
  public static final int BUDGET = 100;

  private final List<X509Certificate> chain;

  /** Null to end each path where the chain does. */
  private final @Nullable Anchors roots;

  private final ValidationTime now;
  private final List<X509Certificate> path = new ArrayList<>();
  private int budget = BUDGET;
  private List<X509Certificate> best = List.of();
  private List<Check> faultsOfBest = List.of();
  private List<X509Certificate> longestDeadEnd = List.of();

  /**
   * The checks of the path, and the leaf's issuer if one was found. The caller drops the pass of a
   * rule that has also failed.
   */
  public record Result(List<Check> checks, Optional<X509Certificate> issuer, boolean reachesRoot) {}

  private PathSearch(List<X509Certificate> chain, @Nullable Anchors roots, ValidationTime now) {
    this.chain = chain;
    this.roots = roots;
    this.now = now;
  }

  /** Validates the first certificate of a chain. */
  public static Result run(List<X509Certificate> chain, Anchors roots, ValidationTime now) {
    PathSearch search = new PathSearch(chain, roots, now);
    search.extendWith(chain.get(0));
    if (search.best.isEmpty()) {
      return new Result(List.of(search.noPath()), X509.issuerOfLeaf(chain), false);
    }
    List<Check> checks = new ArrayList<>(search.faultsOfBest);
    for (Reason rule :
        List.of(
            Reason.CERT_UNTRUSTED,
            Reason.CERT_ISSUER_NOT_CA,
            Reason.CERT_ISSUER_EXPIRED,
            Reason.CERT_SYNTAX_FOR_BROWSER,
            Reason.CERT_PATH_FOR_BROWSER)) {
      checks.add(Check.passed(rule));
    }
    return new Result(checks, Optional.of(search.best.get(1)), true);
  }

  /** Returns the failures of the best path that goes as far as the chain does, with no roots. */
  static List<Check> within(List<X509Certificate> chain, ValidationTime now) {
    PathSearch search = new PathSearch(chain, null, now);
    search.extendWith(chain.get(0));
    return search.best.isEmpty() ? List.of(search.noPath()) : search.faultsOfBest;
  }

  private void extendWith(X509Certificate certificate) {
    path.add(certificate);
    if (path.size() > longestDeadEnd.size()) {
      longestDeadEnd = List.copyOf(path);
    }
    for (X509Certificate root : rootsNamedBy(certificate)) {
      if (tries(certificate, root)) {
        List<X509Certificate> whole = new ArrayList<>(path);
        whole.add(root);
        judge(whole, true);
      }
    }
    if (roots == null && endsChain(certificate)) {
      judge(List.copyOf(path), path.size() > 1 && X509.namesIssuer(certificate, certificate));
    }
    if (path.size() + 1 < LONGEST_PATH) {
      for (X509Certificate other : chain) {
        if (!repeatsKey(other) && tries(certificate, other)) {
          extendWith(other);
        }
      }
    }
    path.remove(path.size() - 1);
  }

  private List<X509Certificate> rootsNamedBy(X509Certificate certificate) {
    return roots == null ? List.of() : roots.namedBy(certificate);
  }

  private boolean endsChain(X509Certificate certificate) {
    for (X509Certificate other : chain) {
      if (!repeatsKey(other) && X509.seemsIssuedBy(certificate, other)) {
        return X509.seemsIssuedBy(certificate, certificate)
            && budget-- > 0
            && X509.isIssuedBy(certificate, certificate);
      }
    }
    return true;
  }

  /** RFC 4158, 5.2: a name and key that return are a loop, whichever certificate holds them. */
  private boolean repeatsKey(X509Certificate candidate) {
    for (X509Certificate earlier : path) {
      if (earlier.getPublicKey().equals(candidate.getPublicKey())
          && earlier.getSubjectX500Principal().equals(candidate.getSubjectX500Principal())) {
        return true;
      }
    }
    return false;
  }

  private boolean tries(X509Certificate certificate, X509Certificate issuer) {
    boolean done = !best.isEmpty() && faultsOfBest.isEmpty();
    return !done
        && X509.namesIssuer(certificate, issuer)
        && budget-- > 0
        && X509.isIssuedBy(certificate, issuer);
  }

  private void judge(List<X509Certificate> whole, boolean endsInRoot) {
    List<Check> faults = PathRules.failures(whole, endsInRoot, now);
    if (roots != null && binding(faults) == 0) {
      faults.addAll(roots.distrust(whole));
    }
    // A path that only browsers refuse beats any other faulty one, as the draft accepts it.
    int worse = Integer.compare(binding(faults), binding(faultsOfBest));
    if (best.isEmpty() || worse < 0 || (worse == 0 && faults.size() < faultsOfBest.size())) {
      best = whole;
      faultsOfBest = faults;
    }
  }

  private static int binding(List<Check> faults) {
    int count = 0;
    for (Check fault : faults) {
      count += fault.reason().isBrowserOnly() ? 0 : 1;
    }
    return count;
  }

  private Check noPath() {
    X509Certificate last = longestDeadEnd.get(longestDeadEnd.size() - 1);
    String problem;
    String cure = "add the missing issuer to the chain, or trust its root";
    if (budget < 0 || longestDeadEnd.size() + 1 == LONGEST_PATH) {
      problem =
          "no path to a trusted root was found within %s certificates and %s tries"
              .formatted(LONGEST_PATH, BUDGET);
      cure = "leave only the certificates of one path in the chain";
    } else if (roots == null) {
      problem =
          "the signature on %s was not made by the certificate %s in the chain"
              .formatted(X509.name(last), X509.issuerName(last));
      cure = "use the chain that the CA issued with this certificate";
    } else if (!rootsNamedBy(last).isEmpty()) {
      problem =
          "%s was not signed by the trusted root %s, but by another key under that name"
              .formatted(X509.name(last), X509.issuerName(last));
      cure = "trust the root that issued this chain";
    } else if (X509.namesIssuer(last, last)) {
      problem = X509.name(last) + " is self-signed and is not a trusted root";
      cure = "use a certificate from a trusted CA, or trust that root";
    } else {
      problem =
          "%s names the issuer %s, but no trusted root or certificate in the chain signed it"
              .formatted(X509.name(last), X509.issuerName(last));
    }
    return Check.failed(Reason.CERT_UNTRUSTED, problem, cure).with("issuer", X509.issuerName(last));
  }
}
