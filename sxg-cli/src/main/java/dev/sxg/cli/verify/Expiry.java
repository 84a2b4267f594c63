package dev.sxg.cli.verify;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.OcspAnswer;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.SignatureInfo;
import dev.sxg.report.Report;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** When one of the things that an exchange rests on runs out. */
record Expiry(Instant at, Part part) implements Comparable<Expiry> {
  enum Part {
    SIGNATURE("signature"),
    OCSP("OCSP answer"),
    CERTIFICATE("certificate");

    final String words;

    Part(String words) {
      this.words = words;
    }
  }

  /** Returns the expiries of the accepted signature, or else of the first: its own comes first. */
  static List<Expiry> of(ExchangeHead head, Report report, Chains chains) {
    SignatureInfo signature = head.signatures().get(report.isValid() ? accepted(report) - 1 : 0);
    List<Expiry> all = new ArrayList<>(List.of(new Expiry(signature.expires(), Part.SIGNATURE)));
    Optional<CertChain> chain = signature.certUrl().flatMap(chains::known);
    chain
        .flatMap(CertChain::ocsp)
        .map(OcspAnswer::nextUpdate)
        .ifPresent(at -> all.add(new Expiry(at, Part.OCSP)));
    chain
        .map(known -> known.leaf().getNotAfter().toInstant())
        .ifPresent(at -> all.add(new Expiry(at, Part.CERTIFICATE)));
    return all;
  }

  private static int accepted(Report report) {
    List<Integer> failed =
        report.failures().stream().map(check -> check.signature().orElse(0)).toList();
    int number = 1;
    while (failed.contains(number)) {
      number++;
    }
    return number;
  }

  @Override
  public int compareTo(Expiry other) {
    int byTime = at.compareTo(other.at);
    return byTime != 0 ? byTime : part.compareTo(other.part);
  }

  @Override
  public String toString() {
    return at + " (" + part.words + ")";
  }
}
