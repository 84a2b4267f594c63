package dev.sxg.cert.internal.ct;

import dev.sxg.cert.internal.asn1.StrictDer;
import dev.sxg.cert.internal.asn1.UntrustedAsn1;
import dev.sxg.cert.internal.crypto.Der;
import dev.sxg.cert.internal.path.ValidationTime;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Section 4, step 7.4 of the draft, under Chrome's CT policy. The SCTs that count must come from
 * two operators. Beyond that, either one of them is delivered beside the certificate by a current
 * log, or enough logs' SCTs are embedded, one of them from a current log. The draft counts SCTs in
 * the OCSP answer, and browsers do not.
 */
public final class SctPolicy {
  /** Google's two mimic logs, which log nothing and whose private keys are published. */
  private static final Set<String> MIMICS =
      Set.of(
          "9EGV1vAOLbVUNcrdV3iS5T4VrUFwWPh44U/2uRh0FYk=",
          "si9+3rWvav5QPeBAgbLXTBJThJL+3yyypSZQPO9TztI=");

  /** The most signatures that are verified for each source. */
  public static final int MAX_VERIFIED = 32;

  private static final Duration LONGEST_WITH_TWO_LOGS = Duration.ofDays(180);

  private final LogList logs;
  private final ValidationTime now;
  private final List<Valid> valid = new ArrayList<>();
  private final Set<String> notes = new LinkedHashSet<>();
  private final List<Check> malformed = new ArrayList<>();

  private record Valid(Sct sct, CtLog log, boolean isEmbedded, boolean isCurrent) {}

  private SctPolicy(LogList logs, ValidationTime now) {
    this.logs = logs;
    this.now = now;
  }

  /**
   * Applies the policy to the leaf's embedded SCTs and to those delivered with it.
   *
   * @param fromChain the SCTs of the chain's {@code sct} property
   * @param fromOcsp the values of the OCSP answer's SCT extensions
   */
  public static List<Check> check(
      X509Certificate leaf,
      X509Certificate issuer,
      List<Sct> fromChain,
      List<byte[]> fromOcsp,
      LogList logs,
      ValidationTime now) {
    SctPolicy policy = new SctPolicy(logs, now);
    if (X509.has(leaf, LogEntries.EMBEDDED_SCTS)) {
      policy.verify(
          policy.unwrap("certificate", () -> X509.extension(leaf, LogEntries.EMBEDDED_SCTS)),
          UntrustedAsn1.orElse(new byte[0], () -> LogEntries.ofEmbedded(leaf, issuer)),
          true);
    }
    byte[] entry = LogEntries.ofCertificate(leaf);
    policy.verify(fromChain, entry, false);
    int embeddedNeeded = X509.lifetime(leaf).compareTo(LONGEST_WITH_TWO_LOGS) > 0 ? 3 : 2;
    if (policy.shortfall(embeddedNeeded).isEmpty()) {
      return List.of(Check.passed(Reason.SCT_POLICY), Check.passed(Reason.SCT_IN_OCSP));
    }
    for (byte[] extension : fromOcsp) {
      policy.verify(policy.unwrap("OCSP answer", () -> StrictDer.of(extension)), entry, false);
    }
    List<Check> failures = policy.shortfall(embeddedNeeded);
    if (!failures.isEmpty()) {
      return failures;
    }
    return List.of(
        Check.passed(Reason.SCT_POLICY),
        Check.failed(
            Reason.SCT_IN_OCSP,
            "there are too few SCTs without those in the OCSP answer, which Chrome does not count",
            "add the SCTs to the chain, or get a certificate that embeds them"));
  }

  private List<Sct> unwrap(String place, UntrustedAsn1.Work<Der> extension) {
    try {
      return UntrustedAsn1.parse(
          Reason.SCT_MALFORMED,
          "the SCT list in the " + place + " can't be read",
          "report it to your CA",
          () -> {
            Der value = extension.run();
            if (value.tag() != Der.OCTET_STRING) {
              throw new IOException("it is not an OCTET STRING");
            }
            return Sct.parseList(value.octets());
          });
    } catch (SxgException e) {
      malformed.addAll(e.report().failures());
      return List.of();
    }
  }

  private void verify(List<Sct> scts, byte[] entry, boolean isEmbedded) {
    int budget = MAX_VERIFIED;
    for (Sct sct : scts) {
      if (MIMICS.contains(sct.logId())) {
        notes.add("the log " + sct.logId() + " is a mimic, whose private key is public");
        continue;
      }
      Optional<CtLog> listed = logs.find(sct.logId());
      if (listed.isEmpty()) {
        notes.add("the log " + sct.logId() + " is not in the list");
        continue;
      }
      CtLog log = listed.get();
      if (!log.wasAccepted()) {
        notes.add(log.description() + " is " + log.state());
      } else if (!now.hasReached(sct.timestamp())) {
        notes.add("an SCT of " + log.description() + " is dated in the future, " + sct.timestamp());
      } else if (budget-- <= 0) {
        notes.add("SCTs after the first " + MAX_VERIFIED + " were not tried");
      } else if (log.publicKey().filter(key -> sct.isSignedBy(key, entry)).isEmpty()) {
        notes.add("an SCT of " + log.description() + " has a bad signature");
      } else {
        Instant retiredAt = log.retiredAt();
        valid.add(new Valid(sct, log, isEmbedded, retiredAt == null || !now.hasReached(retiredAt)));
      }
    }
  }

  /** Returns the failures, or nothing if the SCTs verified so far are enough. */
  private List<Check> shortfall(int embeddedNeeded) {
    Set<String> allLogs = new HashSet<>();
    Set<String> embeddedLogs = new HashSet<>();
    Set<String> operators = new HashSet<>();
    boolean hasDelivered = false;
    for (Valid each : valid) {
      if (!each.isCurrent() && !outlivesRetirement(each)) {
        notes.add(each.log().description() + " was retired at " + each.log().retiredAt());
        continue;
      }
      allLogs.add(each.sct().logId());
      operators.add(each.log().operatorAt(each.sct().timestamp()));
      if (each.isEmbedded()) {
        embeddedLogs.add(each.sct().logId());
      } else {
        hasDelivered = true;
      }
    }
    // A log that changed hands must not pass for two.
    if (operators.size() >= 2
        && allLogs.size() >= 2
        && (hasDelivered || embeddedLogs.size() >= embeddedNeeded)) {
      return List.of();
    }
    String found =
        "valid SCTs are needed from %s logs and 2 operators, and were found from %s and %s"
            .formatted(hasDelivered ? 2 : embeddedNeeded, allLogs.size(), operators.size());
    List<Check> failures = new ArrayList<>(malformed);
    failures.add(
        Check.failed(
                Reason.SCT_POLICY,
                notes.isEmpty() ? found : found + ": " + String.join("; ", notes),
                "check that the log list is current, or add SCTs to the chain")
            .with("logs", allLogs.size())
            .with("operators", operators.size()));
    return failures;
  }

  /**
   * An embedded SCT still counts if it and the certificate came before the retirement. A retired
   * log could backdate its own, so the certificate's age is taken from the current logs.
   */
  private boolean outlivesRetirement(Valid retired) {
    Instant retiredAt = retired.log().retiredAt();
    return retired.isEmbedded()
        && retired.sct().timestamp().isBefore(retiredAt)
        && valid.stream()
            .anyMatch(other -> other.isCurrent() && other.sct().timestamp().isBefore(retiredAt));
  }
}
