package dev.sxg.disclosure.csaf.internal.value;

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

  private LanguageTag() {}

  public static boolean isWellFormed(String tag) {
    return SYNTAX.matcher(tag).matches();
  }
}
