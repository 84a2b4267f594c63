package dev.sxg.cert.internal.path;

import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.security.auth.x500.X500Principal;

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
  private final Map<X500Principal, List<X509Certificate>> roots;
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

  private PathSearch(
      List<X509Certificate> chain,
      Map<X500Principal, List<X509Certificate>> roots,
      ValidationTime now) {
    this.chain = chain;
    this.roots = roots;
    this.now = now;
  }

  /** Validates the first certificate of a chain, given the roots by subject. */
  public static Result run(
      List<X509Certificate> chain,
      Map<X500Principal, List<X509Certificate>> roots,
      ValidationTime now) {
    PathSearch search = new PathSearch(chain, roots, now);
    search.extendWith(chain.get(0));
    if (search.best.isEmpty()) {
      return new Result(List.of(search.noPath()), X509.issuerOfLeaf(chain), false);
    }
    List<Check> checks = new ArrayList<>(search.faultsOfBest);
    for (Reason rule :
        List.of(Reason.CERT_UNTRUSTED, Reason.CERT_ISSUER_NOT_CA, Reason.CERT_ISSUER_EXPIRED)) {
      checks.add(Check.passed(rule));
    }
    return new Result(checks, Optional.of(search.best.get(1)), true);
  }

  private void extendWith(X509Certificate certificate) {
    path.add(certificate);
    if (path.size() > longestDeadEnd.size()) {
      longestDeadEnd = List.copyOf(path);
    }
    for (X509Certificate root : rootsNamedBy(certificate)) {
      if (tries(certificate, root)) {
        judge(root);
      }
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
    return roots.getOrDefault(certificate.getIssuerX500Principal(), List.of());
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

  private void judge(X509Certificate root) {
    List<X509Certificate> whole = new ArrayList<>(path);
    whole.add(root);
    List<Check> faults = PathRules.failures(whole, now);
    if (best.isEmpty() || faults.size() < faultsOfBest.size()) {
      best = whole;
      faultsOfBest = faults;
    }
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
