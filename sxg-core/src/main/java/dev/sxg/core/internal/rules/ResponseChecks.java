package dev.sxg.core.internal.rules;

import dev.sxg.report.Check;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a response fared under {@link ResponseRules}, by the step of the draft that asks.
 *
 * @param digest the payload's, if the headers give one
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record ResponseChecks(
    List<Check> form,
    List<Check> contentType,
    List<Check> storable,
    List<Check> uncachedHeaders,
    List<Check> payloadHeaders,
    byte @Nullable [] digest) {
  /** Stands for a response whose headers do not parse. */
  public static ResponseChecks unreadable(List<Check> failures) {
    return new ResponseChecks(failures, List.of(), List.of(), List.of(), List.of(), null);
  }

  public void addAllTo(Collection<Check> checks) {
    checks.addAll(form);
    checks.addAll(contentType);
    checks.addAll(storable);
    checks.addAll(uncachedHeaders);
    checks.addAll(payloadHeaders);
  }
}
