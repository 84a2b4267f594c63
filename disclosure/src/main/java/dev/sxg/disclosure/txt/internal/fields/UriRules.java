package dev.sxg.disclosure.txt.internal.fields;

import static dev.sxg.disclosure.internal.Quotes.quote;

import dev.sxg.disclosure.internal.Uri;
import dev.sxg.disclosure.txt.internal.notes.Code;
import dev.sxg.disclosure.txt.internal.notes.Notes;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.regex.Pattern;

/** What a field that holds a URI must look like. */
public final class UriRules {
  // A host and its port look like a scheme and a path.
  private static final Pattern SCHEME =
      Pattern.compile("(?![^:.]*+\\.[^:]*+:\\d++(?:/|$))[A-Za-z][A-Za-z0-9+.-]*+:");
  private static final Pattern USUAL_SCHEME =
      Pattern.compile("(?i)https?|mailto|tel|sms|sips?|xmpp|matrix|ircs?|dns|openpgp4fpr|urn|file");
  private static final Pattern ADDRESS = Pattern.compile("(?U)[^\\s@:/<>,]++@[^\\s@:/<>,]++");
  private static final Pattern PHONE = Pattern.compile("\\+[(]?[0-9][0-9 ().-]*+");

  private UriRules() {}

  static void check(Field field, Notes notes) {
    String value = field.value();
    String shown = field.name() + " " + quote(value);
    if (value.startsWith("-----BEGIN")) {
      notes.error(
          Code.URI_INVALID,
          field.line(),
          field.name() + " holds a key, not a URI",
          "publish the key as a file and give its https:// address");
    } else if (!SCHEME.matcher(value).lookingAt()) {
      String repaired = withScheme(value);
      notes.error(
          Code.URI_NO_SCHEME,
          field.line(),
          shown + " is not a URI: it has no scheme",
          repaired.equals(value)
              ? "start it with https://, mailto: or tel:"
              : "write " + quote(repaired));
    } else if (Uri.hasScheme(value, "http")) {
      notes.error(
          Code.URI_NOT_HTTPS,
          field.line(),
          shown + " does not use https",
          "start it with https://");
    } else {
      fault(value)
          .ifPresentOrElse(
              cure -> notes.error(Code.URI_INVALID, field.line(), shown + " is not valid", cure),
              () -> adviseScheme(field, notes));
    }
  }

  static boolean isUsualScheme(String scheme) {
    return USUAL_SCHEME.matcher(scheme).matches();
  }

  /** Any scheme is allowed, but {@code htps:} or {@code email:} reaches nobody. */
  private static void adviseScheme(Field field, Notes notes) {
    String scheme = field.value().substring(0, field.value().indexOf(':'));
    if (!isUsualScheme(scheme)) {
      notes.warning(
          Code.URI_UNKNOWN_SCHEME,
          field.line(),
          field.name() + " has the unusual scheme " + quote(scheme),
          "check its spelling; https, mailto and tel are the usual ones");
    }
  }

  /** Turns a bare e-mail address or international telephone number into its URI. */
  public static String withScheme(String value) {
    if (ADDRESS.matcher(value).matches()) {
      StringBuilder uri = new StringBuilder("mailto:");
      for (byte b : value.getBytes(StandardCharsets.UTF_8)) {
        boolean plain = b > 0 && (Character.isLetterOrDigit(b) || "@.-_~!$'*".indexOf(b) >= 0);
        uri.append(plain ? Character.toString(b) : "%%%02X".formatted(b & 0xff));
      }
      return uri.toString();
    }
    return PHONE.matcher(value).matches() ? "tel:" + value.replaceAll(" +", "-") : value;
  }

  /** The cure, if the value is not a good URI. */
  private static Optional<String> fault(String value) {
    Uri uri = Uri.parse(value).orElse(null);
    if (uri == null) {
      return Optional.of(
          "give one URI and nothing else; percent-encode spaces and characters outside ASCII");
    }
    String path = uri.path();
    if (Uri.hasScheme(value, "https") && Uri.hostOf(value).isEmpty()) {
      return Optional.of("start it with https:// and a host name");
    }
    if (Uri.hasScheme(value, "mailto") && !namesRecipient(uri)) {
      return Optional.of("write mailto:name@example.com, with a field for each URI");
    }
    if (Uri.hasScheme(value, "tel")
        && !path.matches("\\+?[*().-]*+[0-9][0-9A-Fa-f*().-]*+(;.*)?")) {
      return Optional.of("write tel:+1-201-555-0123, with a field for each number");
    }
    return Optional.empty();
  }

  private static boolean namesRecipient(Uri uri) {
    String path = uri.path();
    if (uri.host() != null) {
      return false;
    }
    if (path.isEmpty()) {
      return uri.query().matches("(?i).*[?&]to=[^&].*");
    }
    return Pattern.compile(",")
        .splitAsStream(path + " ")
        .allMatch(address -> ADDRESS.matcher(address.strip()).matches());
  }
}
