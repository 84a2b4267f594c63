package dev.sxg.disclosure.internal;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The two-letter languages and regions of BCP 47, in any letter case. */
public final class IsoCodes {
  // Beside the ISO codes, BCP 47 keeps withdrawn ones, reserved ones, and some for private use.
  private static final Set<String> LANGUAGES =
      codes(Locale.getISOLanguages(), "bh in iw ji jw mo sh");
  private static final Set<String> REGIONS =
      codes(
          Locale.getISOCountries(),
          "ac an bu cp cq cs dd dg ea eu ez fx ic nt su ta tp un yd yu zr");
  private static final Pattern PRIVATE_REGION = Pattern.compile("aa|q[m-z]|x[a-z]|zz");

  private IsoCodes() {}

  public static boolean isLanguage(String code) {
    return LANGUAGES.contains(code.toLowerCase(Locale.ROOT));
  }

  public static boolean isRegion(String code) {
    return REGIONS.contains(code.toLowerCase(Locale.ROOT)) || isPrivateRegion(code);
  }

  public static boolean isPrivateRegion(String code) {
    return PRIVATE_REGION.matcher(code.toLowerCase(Locale.ROOT)).matches();
  }

  private static Set<String> codes(String[] iso, String more) {
    return Stream.concat(Stream.of(iso), Stream.of(more.split(" ", -1)))
        .map(code -> code.toLowerCase(Locale.ROOT))
        .collect(Collectors.toUnmodifiableSet());
  }
}
