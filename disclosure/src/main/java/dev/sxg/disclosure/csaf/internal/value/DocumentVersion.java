package dev.sxg.disclosure.csaf.internal.value;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A version of a document: an integer or a semantic version. Build metadata never counts.
 *
 * @param numbers one number or three, as digits, since they may be of any length
 * @param preRelease what follows the dash, or the empty string
 */
public record DocumentVersion(List<String> numbers, String preRelease) {
  /** Orders lists of numbers that have no leading zeros. */
  public static final Comparator<List<String>> NUMBER_ORDER =
      (a, b) ->
          Arrays.compare(
              a.toArray(String[]::new),
              b.toArray(String[]::new),
              Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()));

  /**
   * Orders by number, with pre-releases before their release. Pre-releases of one release rank
   * alike: test 6.1.19 forbids them in a history anyway.
   */
  public static final Comparator<DocumentVersion> ORDER =
      Comparator.comparing(DocumentVersion::numbers, NUMBER_ORDER)
          .thenComparing(version -> !version.isPreRelease());

  // Possessive loops run in constant stack space, however long the string.
  private static final String NUMBER = "(?:0|[1-9]\\d*+)";
  private static final String WORD = "[0-9a-zA-Z-]++";
  private static final String IDENTIFIER = "(?!0\\d++(?![a-zA-Z-]))" + WORD;
  private static final Pattern SYNTAX =
      Pattern.compile(
          "("
              + NUMBER
              + "(?:\\."
              + NUMBER
              + "){2})"
              + "(?:-("
              + IDENTIFIER
              + "(?:\\."
              + IDENTIFIER
              + ")*+))?"
              + "(?:\\+"
              + WORD
              + "(?:\\."
              + WORD
              + ")*+)?|"
              + NUMBER);
  private static final Pattern DRAFT_SYNTAX =
      Pattern.compile(NUMBER + "(?:\\." + NUMBER + "){0,3}");

  public static Optional<DocumentVersion> parse(String text) {
    Matcher parts = SYNTAX.matcher(text);
    if (!parts.matches()) {
      return Optional.empty();
    }
    String numbers = Objects.requireNonNullElse(parts.group(1), text);
    return Optional.of(
        new DocumentVersion(
            List.of(numbers.split("\\.", -1)), Objects.requireNonNullElse(parts.group(2), "")));
  }

  /** Whether this is one to four numbers, as the draft has it. */
  public static boolean isDraftVersion(String text) {
    return DRAFT_SYNTAX.matcher(text).matches();
  }

  public boolean isSemantic() {
    return numbers.size() > 1;
  }

  public boolean isPreRelease() {
    return !preRelease.isEmpty();
  }

  /** The first number; one too long for a {@code long} counts as the largest. */
  public long major() {
    return numbers.get(0).length() > 18 ? Long.MAX_VALUE : Long.parseLong(numbers.get(0));
  }
}
