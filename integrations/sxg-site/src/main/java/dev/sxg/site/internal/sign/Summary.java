package dev.sxg.site.internal.sign;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a run did to a folder.
 *
 * @param outcomes in the order of their names
 * @param ocspUntil when the OCSP answer of the published chain lapses, if there is one
 */
public record Summary(List<Outcome> outcomes, @Nullable Instant ocspUntil) {
  public Summary {
    outcomes = outcomes.stream().sorted(Comparator.comparing(Outcome::name)).toList();
  }

  public long count(Outcome.Action action) {
    return outcomes.stream().filter(outcome -> outcome.action() == action).count();
  }

  public Optional<Instant> earliestExpiry() {
    return outcomes.stream().map(Outcome::expires).filter(Objects::nonNull).min(Instant::compareTo);
  }
}
