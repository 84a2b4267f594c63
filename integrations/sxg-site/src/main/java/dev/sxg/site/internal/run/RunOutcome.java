package dev.sxg.site.internal.run;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a run did to a folder.
 *
 * @param outcomes in the order of their names
 * @param ocspUntil when the OCSP answer of the published chain lapses, if there is one
 * @param shortfall what the pages that were signed ask of the origin
 */
public record RunOutcome(
    List<FileOutcome> outcomes, @Nullable Instant ocspUntil, Shortfall shortfall) {
  public RunOutcome(List<FileOutcome> outcomes, @Nullable Instant ocspUntil) {
    this(outcomes, ocspUntil, new Shortfall());
  }

  public RunOutcome {
    outcomes = outcomes.stream().sorted(Comparator.comparing(FileOutcome::name)).toList();
  }
}
