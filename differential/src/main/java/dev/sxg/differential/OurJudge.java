package dev.sxg.differential;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.TrustPolicy;
import dev.sxg.core.Delivery;
import dev.sxg.core.Expect;
import dev.sxg.core.Verifier;
import dev.sxg.report.Check;
import dev.sxg.report.Report;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Asks the verifier, as a user of the library would. */
final class OurJudge {
  /** The code of an exception that the verifier should never throw. */
  static final String CRASH = "crash";

  private OurJudge() {}

  static Answer ask(Specimen specimen) {
    if (specimen.outerStatus() != 200) {
      // A delivery has no status, as fetching takes no other.
      return new Answer(false, List.of("fetch.failed"), "the outer status is not 200");
    }
    Map<String, List<String>> outer = new LinkedHashMap<>();
    specimen
        .outerHeaders()
        .entries
        .forEach(
            each ->
                outer
                    .computeIfAbsent(each.getKey(), name -> new ArrayList<>())
                    .add(each.getValue()));
    try {
      X509Certificate root =
          (X509Certificate)
              CertificateFactory.getInstance("X.509")
                  .generateCertificate(new ByteArrayInputStream(specimen.root()));
      Report report =
          Verifier.builder(TrustPolicy.roots(List.of(root)).skipTransparency())
              .chains((url, forceFetch) -> CertChain.parse(specimen.chain()))
              .build()
              .verify(
                  Delivery.served(outer, new ByteArrayInputStream(specimen.exchange())),
                  Expect.anyUrl());
      List<Check> failures = report.failures();
      return report.isValid()
          ? Answer.LOADS
          : new Answer(
              false,
              failures.stream().map(each -> each.reason().code()).distinct().toList(),
              failures.stream()
                  .map(each -> each.reason().code() + ": " + each.message())
                  .collect(Collectors.joining(" | ")));
    } catch (CertificateException e) {
      return new Answer(
          false, List.of("cert.unreadable"), "the JDK cannot read the root: " + e.getMessage());
    } catch (IOException | RuntimeException e) {
      return new Answer(
          false, List.of(CRASH), e + " at " + Stream.of(e.getStackTrace()).limit(4).toList());
    }
  }
}
