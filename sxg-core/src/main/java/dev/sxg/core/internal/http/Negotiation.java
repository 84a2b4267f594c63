package dev.sxg.core.internal.http;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The content negotiation mechanisms in the appendix of draft-ietf-httpbis-variants. With a single
 * stored response the order of preference does not matter, so they work on sets.
 */
enum Negotiation {
  TYPE("accept"),
  ENCODING("accept-encoding"),
  LANGUAGE("accept-language");

  private static final String IDENTITY = "identity";

  /** It guards the payload of every exchange, so no client has to ask for it. */
  static final String INTEGRITY_CODING = "mi-sha256-03";

  /** Far above any real tag. It keeps the search for prefixes linear. */
  private static final int LONGEST_LANGUAGE_RANGE = 128;

  final String header;

  Negotiation(String header) {
    this.header = header;
  }

  static Optional<Negotiation> forHeader(String name) {
    String lower = Tokens.lowerCase(name);
    return List.of(values()).stream().filter(known -> known.header.equals(lower)).findFirst();
  }

  /** Returns the values that some request could select. */
  Set<String> selectable(List<String> available) {
    Set<String> selectable = new HashSet<>(available);
    if (this == ENCODING) {
      selectable.add(IDENTITY);
    }
    return selectable;
  }

  /** Returns what a request header asks for, in the form that {@link #select} takes. */
  static Set<String> ranges(@Nullable String requestValue) {
    Set<String> ranges = new HashSet<>();
    for (Preference preference : Preference.acceptable(requestValue)) {
      ranges.add(range(preference.value(), preference.parameters()));
    }
    return ranges;
  }

  /** Returns the available values that suit the request. */
  Set<String> select(List<String> available, Set<String> ranges) {
    Set<String> selected = new HashSet<>();
    for (String value : available) {
      if (matches(Tokens.lowerCase(value), ranges)) {
        selected.add(value);
      }
    }
    if (this == ENCODING) {
      selected.add(IDENTITY);
    } else if (selected.isEmpty() && !available.isEmpty()) {
      selected.add(available.get(0));
    }
    return selected;
  }

  private boolean matches(String value, Set<String> ranges) {
    return switch (this) {
      case TYPE -> matchesType(Preference.parse(value), ranges);
      case ENCODING -> ranges.contains(value) || value.equals(INTEGRITY_CODING);
      case LANGUAGE -> matchesLanguage(value, ranges);
    };
  }

  /** A range that has parameters matches a type that has just those. */
  private static boolean matchesType(Preference type, Set<String> ranges) {
    String subtypes = type.value().substring(0, type.value().indexOf('/') + 1) + "*";
    for (String range : List.of(type.value(), subtypes, "*/*")) {
      if (ranges.contains(range) || ranges.contains(range(range, type.parameters()))) {
        return true;
      }
    }
    return false;
  }

  /** Basic filtering, from RFC 4647, 3.3.1. */
  private static boolean matchesLanguage(String tag, Set<String> ranges) {
    for (int i = 0; i < Math.min(tag.length(), LONGEST_LANGUAGE_RANGE); i++) {
      if (tag.charAt(i) == '-' && ranges.contains(tag.substring(0, i))) {
        return true;
      }
    }
    return ranges.contains(tag) || ranges.contains("*");
  }

  private static String range(String value, Map<String, String> parameters) {
    return parameters.isEmpty() ? value : value + ";" + parameters;
  }
}
