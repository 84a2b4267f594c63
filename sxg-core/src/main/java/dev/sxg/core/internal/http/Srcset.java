package dev.sxg.core.internal.http;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** The srcset and imagesrcset attributes of HTML. */
public final class Srcset {
  private static final AsciiSet WHITESPACE = new AsciiSet(" \t\n\f\r");
  private static final AsciiSet COMMA = new AsciiSet(",");
  private static final Pattern WIDTH = Pattern.compile("0*+[1-9][0-9]*+w");
  private static final Pattern DENSITY =
      Pattern.compile("(?:[0-9]++(?:\\.[0-9]++)?+|\\.[0-9]++)(?:[eE][-+]?+[0-9]++)?+x");

  /**
   * One image.
   *
   * @param url the reference, not resolved
   * @param descriptor a width such as "640w", a density such as "1.5x", or an empty string
   */
  public record Candidate(String url, String descriptor) {
    @Override
    public String toString() {
      return descriptor.isEmpty() ? url : url + " " + descriptor;
    }
  }

  private Srcset() {}

  /**
   * Returns the candidates of a valid srcset, or nothing. A valid one has at least one candidate,
   * no stray comma, no two of the same size, and a width on all or on none.
   */
  public static Optional<List<Candidate>> parse(String text) {
    List<Candidate> candidates = new ArrayList<>();
    int at = 0;
    boolean more = true;
    while (more) {
      int start = WHITESPACE.skip(text, at);
      at = start;
      while (at < text.length() && !Tokens.isAsciiWhitespace(text.charAt(at))) {
        at++;
      }
      String url = COMMA.trimEnd(text.substring(start, at));
      int commas = at - start - url.length();
      if (url.isEmpty() || url.startsWith(",") || commas > 1) {
        return Optional.empty();
      }
      String descriptor = "";
      if (commas == 0) {
        int comma = text.indexOf(',', at);
        more = comma >= 0;
        descriptor = WHITESPACE.trim(text.substring(at, more ? comma : text.length()));
        at = comma + 1;
      }
      candidates.add(new Candidate(url, descriptor));
    }
    return describeDistinctSizes(candidates)
        ? Optional.of(List.copyOf(candidates))
        : Optional.empty();
  }

  private static boolean describeDistinctSizes(List<Candidate> candidates) {
    Pattern form = candidates.get(0).descriptor().endsWith("w") ? WIDTH : DENSITY;
    Set<Double> sizes = new HashSet<>();
    for (Candidate candidate : candidates) {
      String descriptor = candidate.descriptor().isEmpty() ? "1x" : candidate.descriptor();
      if (!form.matcher(descriptor).matches()) {
        return false;
      }
      double size = Double.parseDouble(descriptor.substring(0, descriptor.length() - 1));
      if (size == 0 || Double.isInfinite(size) || !sizes.add(size)) {
        return false;
      }
    }
    return true;
  }
}
