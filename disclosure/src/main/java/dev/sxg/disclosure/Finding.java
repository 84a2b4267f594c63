package dev.sxg.disclosure;

import java.util.Objects;

/**
 * One thing that a check found. The texts may quote the document, so escape them for the place
 * where you show them.
 *
 * @param code a stable name for the cause; for a CSAF test, its number
 * @param level how much it weighs
 * @param location where it lies
 * @param message what was found; the wording may change
 * @param cure what to do about it, or the empty string if nothing needs doing
 */
public record Finding(String code, Level level, Location location, String message, String cure) {
  /** Refuses null parts. */
  public Finding {
    Objects.requireNonNull(code, "code");
    Objects.requireNonNull(level, "level");
    Objects.requireNonNull(location, "location");
    Objects.requireNonNull(message, "message");
    Objects.requireNonNull(cure, "cure");
  }
}
