package dev.sxg.disclosure.csaf.internal.value;

import java.util.Locale;
import java.util.regex.Pattern;

/** The name that section 5.1 gives the file of an advisory. */
public final class AdvisoryFileName {
  private static final Pattern REPLACED = Pattern.compile("[^+\\-a-z0-9]+");

  private AdvisoryFileName() {}

  public static String of(String trackingId) {
    return REPLACED.matcher(trackingId.toLowerCase(Locale.ROOT)).replaceAll("_") + ".json";
  }
}
