package dev.sxg.disclosure.txt;

import static dev.sxg.disclosure.internal.Quotes.quote;
import static dev.sxg.disclosure.txt.internal.notes.Notes.NO_LINE;

import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.internal.Uri;
import dev.sxg.disclosure.txt.internal.fields.Field;
import dev.sxg.disclosure.txt.internal.notes.Code;
import dev.sxg.disclosure.txt.internal.notes.Notes;
import java.util.List;

/** Whether a file may stand at a URL (RFC 9116, 2.5.2 and 3). */
final class Placement {
  private Placement() {}

  static void checkScheme(String url, Notes notes) {
    if (!Uri.hasScheme(url, "https")) {
      notes.errorOnce(
          Code.LOCATION_NOT_HTTPS,
          NO_LINE,
          quote(url) + " does not use https",
          "serve and fetch the file over https only");
    }
  }

  static boolean isWellKnown(String url, TxtKind kind) {
    return Uri.pathOf(url).equals(kind.wellKnownPath());
  }

  /** A copy elsewhere does no harm, so long as the well-known file exists too. */
  static void advisePath(String url, TxtKind kind, Notes notes) {
    if (!isWellKnown(url, kind)) {
      notePath(Level.WARNING, url, kind, notes);
    }
  }

  static void notePath(Level level, String place, TxtKind kind, Notes notes) {
    notes.add(
        Code.LOCATION_NOT_WELL_KNOWN.finding(
            level,
            NO_LINE,
            "the file is at " + quote(place) + ", not at " + kind.wellKnownPath(),
            "publish it at " + kind.wellKnownPath() + "; other places may redirect there"));
  }

  static boolean allows(List<String> canonical, String url) {
    return canonical.isEmpty() || canonical.stream().anyMatch(value -> Uri.same(value, url));
  }

  static void checkCanonical(List<Field> fields, List<String> urls, TxtKind kind, Notes notes) {
    List<Field> listed = fields.stream().filter(field -> field.is(Field.CANONICAL)).toList();
    List<String> values = listed.stream().map(Field::value).toList();
    if (urls.isEmpty() || urls.stream().anyMatch(url -> allows(values, url))) {
      return;
    }
    // A value that is no URI, or a wrong scheme on either side, already has its finding.
    if (!values.stream().allMatch(Uri::isValid)
        || urls.stream().anyMatch(url -> allows(asHttps(values), asHttps(url)))) {
      return;
    }
    // Only RFC 9116 says that such a file is not to be trusted.
    notes.add(
        Code.CANONICAL_MISMATCH.finding(
            kind == TxtKind.SECURITY ? Level.ERROR : Level.WARNING,
            listed.get(0).line(),
            "no Canonical field lists " + quote(urls.get(0)),
            "do not trust it; if it is yours, add that URL as a Canonical field"));
  }

  private static List<String> asHttps(List<String> urls) {
    return urls.stream().map(Placement::asHttps).toList();
  }

  private static String asHttps(String url) {
    return url.replaceFirst("(?i)^http:", "https:");
  }
}
