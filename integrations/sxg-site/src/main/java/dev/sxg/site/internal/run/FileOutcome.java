package dev.sxg.site.internal.run;

import java.io.IOException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What became of one file, or would in a dry run.
 *
 * @param name its path below the source or the signed folder
 * @param why a few words, or the empty string
 * @param expires the end of its exchange, if it has one now
 * @param problem what stopped it, if it was refused
 */
public record FileOutcome(
    String name,
    Action action,
    String why,
    @Nullable String url,
    @Nullable Instant expires,
    @Nullable IOException problem) {

  /** What can become of a file, in the order of a summary. */
  public enum Action {
    SIGNED,
    RENEWED,
    WITHDRAWN,
    UNCHANGED,
    REMOVED,
    SKIPPED,
    REFUSED
  }

  public static FileOutcome of(String name, Action action, String why) {
    return new FileOutcome(name, action, why, null, null, null);
  }

  public static FileOutcome refused(String name, IOException problem) {
    return new FileOutcome(name, Action.REFUSED, "", null, null, problem);
  }
}
