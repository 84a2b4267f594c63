package dev.sxg.core.internal.http;

import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** The directives of a Cache-Control header. Names match in any letter case. Immutable. */
public final class CacheControl {
  /** RFC 7234, 1.2.1: what a larger number of seconds counts as. */
  private static final long LONGEST = 1L << 31;

  private final List<NameValue> directives;

  private CacheControl(List<NameValue> directives) {
    this.directives = directives;
  }

  /** Reads as much as can be read, and never fails. */
  public static CacheControl parse(String value) {
    return new CacheControl(Tokens.split(value, ',').stream().map(NameValue::parse).toList());
  }

  /** Returns whether each argument is whole. Chromium refuses an exchange in which one is not. */
  public boolean isWellFormed() {
    return directives.stream().allMatch(NameValue::isWellFormed);
  }

  /** Returns whether the directive is there, with or without an argument. */
  public boolean has(String directive) {
    return named(directive).findAny().isPresent();
  }

  /** Returns the lower-case header names that all occurrences of the directive list. */
  public List<String> fieldNames(String directive) {
    return named(directive).flatMap(found -> Tokens.split(found.value()).stream()).toList();
  }

  /** Returns the first occurrence's argument, at most 2^31, unless it is not a whole number. */
  public OptionalLong seconds(String directive) {
    String digits = named(directive).findFirst().map(NameValue::value).orElse("");
    if (!Tokens.isDigits(digits)) {
      return OptionalLong.empty();
    }
    long seconds = 0;
    for (int i = 0; i < digits.length(); i++) {
      seconds = Math.min(seconds * 10 + (digits.charAt(i) - '0'), LONGEST);
    }
    return OptionalLong.of(seconds);
  }

  private Stream<NameValue> named(String directive) {
    String name = Tokens.lowerCase(directive);
    return directives.stream().filter(candidate -> candidate.name().equals(name));
  }
}
