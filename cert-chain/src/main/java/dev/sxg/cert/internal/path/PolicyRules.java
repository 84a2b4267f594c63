package dev.sxg.cert.internal.path;

import dev.sxg.cert.internal.asn1.UntrustedAsn1;
import dev.sxg.cert.internal.crypto.Der;
import java.io.IOException;
import java.math.BigInteger;
import java.security.cert.X509Certificate;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The certificate policies of RFC 5280, 6.1, for a verifier that takes any policy. It only asks
 * whether the policy tree is empty, so it keeps just the tree's last level.
 */
final class PolicyRules {
  static final String POLICIES = "2.5.29.32";
  static final String MAPPINGS = "2.5.29.33";
  static final String CONSTRAINTS = "2.5.29.36";
  static final String INHIBIT_ANY = "2.5.29.54";

  private static final String ANY = "551d2000";
  private static final int REQUIRE_EXPLICIT = 0x80;
  private static final int UNLIMITED = 1000;

  private Set<String> valid = new HashSet<>(Set.of(ANY));
  private int untilExplicit = UNLIMITED;
  private int untilNoMapping = UNLIMITED;
  private int untilNoAny = UNLIMITED;

  private PolicyRules() {}

  /** Takes a path, leaf first and without its root. */
  static boolean hold(List<X509Certificate> path) {
    return UntrustedAsn1.holds(() -> new PolicyRules().walk(path));
  }

  /** Like {@link #hold}, and lets the root's own policies bind the path, as Chromium does. */
  static boolean holdUnder(X509Certificate root, List<X509Certificate> path) {
    return UntrustedAsn1.holds(
        () -> {
          PolicyRules rules = new PolicyRules();
          if (X509.has(root, POLICIES)) {
            rules.narrow(root, true);
          }
          rules.map(root);
          rules.constrain(root);
          return rules.walk(path);
        });
  }

  private boolean walk(List<X509Certificate> path) throws IOException {
    for (int i = path.size() - 1; i > 0; i--) {
      X509Certificate issuer = path.get(i);
      boolean selfIssued = X509.namesIssuer(issuer, issuer);
      narrow(issuer, untilNoAny > 0 || selfIssued);
      map(issuer);
      if (!selfIssued) {
        untilExplicit--;
        untilNoMapping--;
        untilNoAny--;
      }
      constrain(issuer);
    }
    narrow(path.get(0), untilNoAny > 0);
    untilExplicit--;
    constrain(path.get(0));
    return untilExplicit > 0 || !valid.isEmpty();
  }

  private void narrow(X509Certificate certificate, boolean anyCounts) {
    Set<String> next = new HashSet<>();
    for (String policy : UntrustedAsn1.orElse(Set.<String>of(), () -> policies(certificate))) {
      if (policy.equals(ANY)) {
        next.addAll(anyCounts ? valid : Set.of());
      } else if (valid.contains(policy) || valid.contains(ANY)) {
        next.add(policy);
      }
    }
    valid = next;
  }

  private static Set<String> policies(X509Certificate certificate) throws IOException {
    Set<String> policies = new HashSet<>();
    for (Der policy : X509.members(certificate, POLICIES)) {
      policies.add(Shapes.oid(policy.child(0)));
    }
    return policies;
  }

  private void map(X509Certificate issuer) throws IOException {
    Set<String> kept = new HashSet<>(valid);
    Set<String> mapped = new HashSet<>();
    for (Der mapping : X509.members(issuer, MAPPINGS)) {
      String from = Shapes.oid(mapping.child(0));
      String to = Shapes.oid(mapping.child(1));
      Shapes.require(!from.equals(ANY) && !to.equals(ANY), "anyPolicy is mapped");
      kept.remove(from);
      if (untilNoMapping > 0 && (valid.contains(from) || valid.contains(ANY))) {
        mapped.add(to);
      }
    }
    kept.addAll(mapped);
    valid = kept;
  }

  private void constrain(X509Certificate certificate) throws IOException {
    for (Der skip : X509.members(certificate, CONSTRAINTS)) {
      if (skip.tag() == REQUIRE_EXPLICIT) {
        untilExplicit = least(untilExplicit, skip);
      } else {
        untilNoMapping = least(untilNoMapping, skip);
      }
    }
    if (X509.has(certificate, INHIBIT_ANY)) {
      untilNoAny = least(untilNoAny, X509.extension(certificate, INHIBIT_ANY));
    }
  }

  private static int least(int present, Der count) {
    return new BigInteger(count.octets())
        .min(BigInteger.valueOf(present))
        .max(BigInteger.ZERO)
        .intValue();
  }
}
