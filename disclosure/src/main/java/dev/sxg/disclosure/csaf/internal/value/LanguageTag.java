package dev.sxg.disclosure.csaf.internal.value;

import dev.sxg.disclosure.internal.IsoCodes;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** The syntax of BCP 47 language tags, as far as CSAF allows it. */
public final class LanguageTag {
  private static final String PRIVATE_USE = "x(?:-[a-z0-9]{1,8}\\b)++";
  private static final Pattern SYNTAX =
      Pattern.compile(
          "(?:[a-z]{2,3}(?:-[a-z]{3}){0,3}|[a-z]{4,8})(?:-[a-z]{4})?(?:-(?:[a-z]{2}|\\d{3}))?"
              + "(?:-(?:[a-z0-9]{5,8}|\\d[a-z0-9]{3})\\b)*+"
              + "(?:-[a-wyz0-9](?:-[a-z0-9]{2,8}\\b)++)*+"
              + "(?:-"
              + PRIVATE_USE
              + ")?|"
              + PRIVATE_USE
              + "|i-default|i-mingo",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern PRIVATE_LANGUAGE = Pattern.compile("q[a-t][a-z]");
  private static final Pattern PRIVATE_SCRIPT = Pattern.compile("qaa[a-z]|qab[a-x]");

  private LanguageTag() {}

  public static boolean isWellFormed(String tag) {
    return SYNTAX.matcher(tag).matches();
  }

  /** Whether a well-formed tag has a private language, script or region, or a part after x. */
  public static boolean hasPrivateUse(String tag) {
    if (!isWellFormed(tag)) {
      return false;
    }
    List<String> subtags = List.of(tag.toLowerCase(Locale.ROOT).split("-", -1));
    return subtags.contains("x")
        || PRIVATE_LANGUAGE.matcher(subtags.get(0)).matches()
        || subtags.stream()
            .skip(1)
            // After a single letter, subtags belong to an extension.
            .takeWhile(subtag -> subtag.length() > 1)
            .anyMatch(
                subtag ->
                    PRIVATE_SCRIPT.matcher(subtag).matches() || IsoCodes.isPrivateRegion(subtag));
  }
}
