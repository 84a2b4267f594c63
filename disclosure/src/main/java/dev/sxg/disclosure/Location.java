package dev.sxg.disclosure;

import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Where a {@link Finding} lies: on a line, at a JSON pointer, or in the document as a whole. */
public final class Location {
  /** The document as a whole. */
  public static final Location DOCUMENT = new Location(0, null);

  private final int line;
  private final @Nullable String pointer;

  private Location(int line, @Nullable String pointer) {
    this.line = line;
    this.pointer = pointer;
  }

  /** A line of text; the first is 1. */
  public static Location ofLine(int line) {
    if (line < 1) {
      throw new IllegalArgumentException("lines count from 1, not " + line);
    }
    return new Location(line, null);
  }

  /** A JSON pointer (RFC 6901); the empty one is the top-level value. */
  public static Location ofPointer(String pointer) {
    if (!pointer.isEmpty() && !pointer.startsWith("/")) {
      throw new IllegalArgumentException("a JSON pointer starts with a slash: " + pointer);
    }
    return new Location(0, pointer);
  }

  /** The line, if this is one. */
  public OptionalInt line() {
    return line == 0 ? OptionalInt.empty() : OptionalInt.of(line);
  }

  /** The JSON pointer, if this is one. */
  public Optional<String> pointer() {
    return Optional.ofNullable(pointer);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Location that && line == that.line && pointer().equals(that.pointer());
  }

  @Override
  public int hashCode() {
    return 31 * line + pointer().hashCode();
  }

  /** {@code line 3}, the pointer, or the empty string for the whole document. */
  @Override
  public String toString() {
    return line == 0 ? pointer().orElse("") : "line " + line;
  }
}
