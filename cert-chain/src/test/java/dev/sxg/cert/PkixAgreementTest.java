package dev.sxg.cert;

import static dev.sxg.cert.Party.HOST;
import static dev.sxg.cert.Party.NOW;
import static dev.sxg.cert.Party.ROOT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.report.Check;
import java.security.GeneralSecurityException;
import java.security.cert.CertPathValidator;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertificateFactory;
import java.security.cert.PKIXParameters;
import java.security.cert.TrustAnchor;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;

/** Our path rules against the JDK's PKIX, on seeded paths, without the browser's own rules. */
class PkixAgreementTest {
  private static final int PATHS = 300;
  private static final List<String> POLICIES =
      List.of(
          "2.5.29.32=3005300306012a",
          "2.5.29.32=3005300306012b",
          "2.5.29.32=300830060604551d2000",
          "!2.5.29.32=300a300306012a300306012b");
  private static final List<List<String>> OF_ISSUERS =
      List.of(
          List.of("!2.5.29.19=3000", "!2.5.29.19=30060101ff020100", "!2.5.29.19=30060101ff020101"),
          List.of("!2.5.29.15=03020780", "!2.5.29.15=03020204", "2.5.29.15=03020106"),
          List.of(
              "!2.5.29.30=3009a007300582036f7267",
              "2.5.29.30=3009a007300582036e6574",
              "!2.5.29.30=3009a107300582036f7267",
              "!2.5.29.30=3009a107300582036e6574"),
          List.of("2.5.29.33=3008300606012a06012b", "!2.5.29.33=3008300606012b06012a"),
          List.of("!2.5.29.54=020100", "!2.5.29.54=020101"),
          List.of("!2.999.1=0500", "2.999.1=0500", "2.999.2=0500"));
  private static final List<String> CONSTRAINTS =
      List.of(
          "!2.5.29.36=3003800100",
          "!2.5.29.36=3003800101",
          "!2.5.29.36=3003800102",
          "!2.5.29.36=3003810100",
          "!2.5.29.36=3006800100810101");

  private final Random random = new Random(5280);

  @Test
  void theDraftProfileTrustsNoMoreThanPkix() throws Exception {
    int trusted = 0;
    for (int i = 0; i < PATHS; i++) {
      List<Party> path = new ArrayList<>(List.of(ROOT));
      StringJoiner recipe = new StringJoiner(" | ");
      for (int left = 1 + random.nextInt(3); left >= 0; left--) {
        String extensions = extensions(left > 0 ? OF_ISSUERS : List.of());
        recipe.add(extensions);
        path.add(
            0,
            BrowserPathTest.with(left > 0 ? Party.ca("Issuer " + left) : Party.leaf(), extensions)
                .by(path.get(0)));
      }
      path.remove(path.size() - 1);
      List<Check> faults =
          Chains.trusting(ROOT)
              .check(Chains.stapled(path.toArray(Party[]::new)), HOST, NOW)
              .stream()
              .filter(check -> check.isFailed() && !check.reason().isBrowserOnly())
              .toList();
      // The JDK forgets a permitted subtree that is also excluded, so there we may refuse more.
      boolean hasExclusion = recipe.toString().contains("2.5.29.30=3009a1");
      if (faults.isEmpty() || !hasExclusion) {
        assertEquals(pkixTrusts(path), faults.isEmpty(), () -> recipe + ": " + faults);
      }
      trusted += faults.isEmpty() ? 1 : 0;
    }
    assertTrue(trusted > PATHS / 5 && trusted < PATHS * 4 / 5, "trusted: " + trusted);
  }

  private String extensions(List<List<String>> rare) {
    StringJoiner chosen = new StringJoiner(" ");
    sometimes(85, POLICIES, chosen);
    sometimes(35, CONSTRAINTS, chosen);
    rare.forEach(choices -> sometimes(15, choices, chosen));
    return chosen.toString();
  }

  private void sometimes(int percent, List<String> choices, StringJoiner chosen) {
    if (random.nextInt(100) < percent) {
      chosen.add(choices.get(random.nextInt(choices.size())));
    }
  }

  private static boolean pkixTrusts(List<Party> path) throws GeneralSecurityException {
    var parameters = new PKIXParameters(Set.of(new TrustAnchor(ROOT.certificate(), null)));
    parameters.setRevocationEnabled(false);
    parameters.setDate(Date.from(NOW));
    try {
      CertPathValidator.getInstance("PKIX")
          .validate(
              CertificateFactory.getInstance("X.509")
                  .generateCertPath(path.stream().map(Party::certificate).toList()),
              parameters);
      return true;
    } catch (CertPathValidatorException | RuntimeException e) {
      // The JDK throws an unchecked exception where permitted subtrees have nothing in common.
      return false;
    }
  }
}
