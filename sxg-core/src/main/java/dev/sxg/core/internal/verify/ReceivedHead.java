package dev.sxg.core.internal.verify;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.OcspAnswer;
import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.rules.ResponseChecks;
import dev.sxg.report.Check;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the draft's algorithms take: one exchange's head, at one instant.
 *
 * @param reported the checks on the response that the steps have reached. They are the same for
 *     every signature, so each is reported once.
 */
record ReceivedHead(
    Frame frame,
    List<SignatureEntry> signatures,
    ResponseChecks response,
    Instant now,
    boolean asOfSigning,
    Set<Check> reported) {
  private static final Duration USUAL_BACKDATING = Duration.ofHours(1);

  ReceivedHead(
      Frame frame,
      List<SignatureEntry> signatures,
      ResponseChecks response,
      Instant now,
      boolean asOfSigning) {
    this(frame, signatures, response, now, asOfSigning, new LinkedHashSet<>(32));
  }

  /**
   * Returns the draft's "current time". For an archive that is the signature's date, moved on
   * within its life as far as backdating demands, but never past now.
   */
  Instant timeFor(SignatureEntry signature, @Nullable CertChain chain) {
    if (!asOfSigning) {
      return now;
    }
    Instant start = signature.dateInstant();
    if (chain != null) {
      start =
          Collections.max(
              List.of(
                  start,
                  chain.leaf().getNotBefore().toInstant(),
                  chain.ocsp().map(OcspAnswer::thisUpdate).orElse(start)));
    }
    Instant lapse =
        chain == null
            ? now
            : chain.ocsp().map(answer -> answer.nextUpdate().minusSeconds(1)).orElse(now);
    Instant signed =
        Collections.max(
            List.of(start, Collections.min(List.of(start.plus(USUAL_BACKDATING), lapse))));
    return Collections.min(List.of(signed, signature.expiresInstant(), now));
  }

  void report(List<Check> responseChecks) {
    reported.addAll(responseChecks);
  }
}
