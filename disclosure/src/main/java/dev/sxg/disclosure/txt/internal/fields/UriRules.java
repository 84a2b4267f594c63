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

  private static final Pattern KEY_SCHEME = Pattern.compile("(?i)dns|openpgp4fpr|urn");
  private static final String GIVE_HTTPS = "give the https:// address of the document";

  private UriRules() {}

  static void check(Field field, FieldSyntax kind, Notes notes) {
    String value = field.value();
    String shown = field.name() + " " + quote(value);
    if (value.startsWith("-----BEGIN")) {
      notes.error(
          Code.URI_INVALID,
          field.line(),
          field.name() + " holds a key, not a URI",
          "publish the key as a file and give its https:// address");
    } else if (!SCHEME.matcher(value).lookingAt()) {
      notes.error(
          Code.URI_NO_SCHEME,
          field.line(),
          shown + " is not a URI: it has no scheme",
          schemeCure(field));
    } else if (Uri.hasScheme(value, "http")) {
      notes.error(
          Code.URI_NOT_HTTPS,
          field.line(),
          shown + " does not use https",
          "start it with https://");
    } else if (isUsualScheme(scheme(field)) && !suits(field, kind)) {
      if (fault(value).isPresent()) {
        notes.error(Code.URI_INVALID, field.line(), shown + " is not valid", GIVE_HTTPS);
      } else {
        notes.warning(
            Code.URI_UNSUITED_SCHEME,
            field.line(),
            shown + " names nothing that a reader can fetch",
            GIVE_HTTPS);
      }
    } else {
      fault(value)
          .ifPresentOrElse(
              cure -> notes.error(Code.URI_INVALID, field.line(), shown + " is not valid", cure),
              () -> adviseScheme(field, notes));
    }
  }

  private static String scheme(Field field) {
    return field.value().substring(0, field.value().indexOf(':'));
  }

  /** Only Contact names someone to reach. The other fields name a document or a key. */
  private static boolean suits(Field field, FieldSyntax kind) {
    String scheme = scheme(field);
    return field.is(Field.CONTACT)
        || scheme.equalsIgnoreCase("https")
        || (field.is(Field.ENCRYPTION) && KEY_SCHEME.matcher(scheme).matches())
        // A canary.txt may lie in a file system.
        || (kind != FieldSyntax.SECURITY && scheme.equalsIgnoreCase("file"));
  }

  private static String schemeCure(Field field) {
    String value = field.value();
    boolean contact = field.is(Field.CONTACT);
    if (!withScheme(value).equals(value)) {
      return contact ? "write " + quote(withScheme(value)) : GIVE_HTTPS;
    }
    String web = "https://" + value;
    if (Uri.hostOf(web).indexOf('.') > 0) {
      return "write " + quote(web);
    }
    return contact ? "start it with https://, mailto: or tel:" : GIVE_HTTPS;
  }

  static boolean isUsualScheme(String scheme) {
    return USUAL_SCHEME.matcher(scheme).matches();
  }

  /** Any scheme is allowed, but {@code htps:} or {@code email:} reaches nobody. */
  private static void adviseScheme(Field field, Notes notes) {
    String scheme = scheme(field);
    if (!isUsualScheme(scheme)) {
      notes.warning(
          Code.URI_UNKNOWN_SCHEME,
          field.line(),
          field.name() + " has the unusual scheme " + quote(scheme),
          field.is(Field.CONTACT)
              ? "check its spelling; https, mailto and tel are the usual ones"
              : "check its spelling; https is the usual one");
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
