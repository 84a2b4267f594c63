package dev.sxg.core.internal.verify;

import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.rules.ResponseChecks;
import dev.sxg.report.Check;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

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
    Set<Check> reported) {
  ReceivedHead(Frame frame, List<SignatureEntry> signatures, ResponseChecks response, Instant now) {
    this(frame, signatures, response, now, new LinkedHashSet<>(32));
  }

  void report(List<Check> responseChecks) {
    reported.addAll(responseChecks);
  }
}
