package dev.sxg.core.internal.http;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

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
    List<NameValue> directives = new ArrayList<>();
    for (String directive : Tokens.split(value, ',')) {
      directives.add(NameValue.parse(directive));
    }
    return new CacheControl(directives);
  }

  /** Returns whether each argument is whole. Chromium refuses an exchange in which one is not. */
  public boolean isWellFormed() {
    for (NameValue directive : directives) {
      if (!directive.isWellFormed()) {
        return false;
      }
    }
    return true;
  }

  /** Returns whether the directive is there, with or without an argument. */
  public boolean has(String directive) {
    return !named(directive).isEmpty();
  }

  /** Returns the lower-case header names that all occurrences of the directive list. */
  public List<String> fieldNames(String directive) {
    List<String> names = new ArrayList<>();
    for (NameValue found : named(directive)) {
      names.addAll(Tokens.split(found.value()));
    }
    return names;
  }

  /** Returns the first occurrence's argument, at most 2^31, unless it is not a whole number. */
  public OptionalLong seconds(String directive) {
    List<NameValue> found = named(directive);
    String digits = found.isEmpty() ? "" : found.get(0).value();
    if (!Tokens.isDigits(digits)) {
      return OptionalLong.empty();
    }
    long seconds = 0;
    for (int i = 0; i < digits.length(); i++) {
      seconds = Math.min(seconds * 10 + (digits.charAt(i) - '0'), LONGEST);
    }
    return OptionalLong.of(seconds);
  }

  private List<NameValue> named(String directive) {
    List<NameValue> found = new ArrayList<>();
    for (NameValue candidate : directives) {
      if (candidate.name().equals(Tokens.lowerCase(directive))) {
        found.add(candidate);
      }
    }
    return found;
  }
}
