package dev.sxg.cert.internal.path;

import dev.sxg.report.Check;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import javax.security.auth.x500.X500Principal;

/** The trusted roots at which a path may end. Immutable. */
public final class Anchors {
  private final Map<X500Principal, List<X509Certificate>> bySubject = new HashMap<>();
  private final boolean ofJvm;

  private Anchors(Collection<X509Certificate> roots, boolean ofJvm) {
    this.ofJvm = ofJvm;
    for (X509Certificate root : new LinkedHashSet<>(roots)) {
      bySubject.computeIfAbsent(root.getSubjectX500Principal(), s -> new ArrayList<>()).add(root);
    }
  }

  public static Anchors of(Collection<X509Certificate> roots) {
    return new Anchors(roots, false);
  }

  /** Reads the JVM's roots, which come with its distrust of some. */
  public static Anchors ofJvm() {
    return new Anchors(JvmTrust.roots(), true);
  }

  List<X509Certificate> namedBy(X509Certificate certificate) {
    List<X509Certificate> equal = bySubject.get(certificate.getIssuerX500Principal());
    return equal != null
        ? equal
        : bySubject.values().stream()
            .flatMap(List::stream)
            .filter(root -> X509.namesIssuer(certificate, root))
            .toList();
  }

  /** Returns why an otherwise valid path to one of these roots is not trusted. */
  List<Check> distrust(List<X509Certificate> path) {
    List<Check> disabled = JvmTrust.disabledAlgorithms(path);
    return ofJvm && disabled.isEmpty() ? JvmTrust.distrust(path) : disabled;
  }
}
