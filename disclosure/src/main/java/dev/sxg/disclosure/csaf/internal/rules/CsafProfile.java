package dev.sxg.disclosure.csaf.internal.rules;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The profiles of CSAF 2.0 other than the base, and the names that test 6.1.26 keeps for them. */
public enum CsafProfile {
  SECURITY_INCIDENT_RESPONSE,
  INFORMATIONAL_ADVISORY,
  SECURITY_ADVISORY,
  VEX;

  public static final String BASE = "csaf_base";

  private static final String PREFIX = "csaf_";
  private static final Pattern SEPARATORS =
      Pattern.compile("[\\s\\p{Z}\\p{Pd}\\p{Pc}\\u2212\\uFEFF]");

  /** The value of {@code /document/category} that selects this profile. */
  public String category() {
    return PREFIX + name().toLowerCase(Locale.ROOT);
  }

  /** The profile that a category selects. */
  static Optional<CsafProfile> selectedBy(String category) {
    return Stream.of(values()).filter(profile -> profile.category().equals(category)).findFirst();
  }

  /** The profile whose name or value a category is, in any spelling. */
  public static Optional<CsafProfile> namedBy(String category) {
    String bare = bare(category);
    return Stream.of(values())
        .filter(
            profile -> bare.equals(bare(profile.name())) || bare.equals(bare(profile.category())))
        .findFirst();
  }

  /** Whether a category is kept from documents of the base profile. */
  public static boolean isReserved(String category) {
    return !category.equals(BASE)
        && (category.regionMatches(true, 0, PREFIX, 0, PREFIX.length())
            || namedBy(category).isPresent());
  }

  private static String bare(String name) {
    return SEPARATORS.matcher(name).replaceAll("").toLowerCase(Locale.ROOT);
  }
}
