package dev.sxg.cert.internal.path;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sxg.cert.internal.asn1.StrictDer;
import dev.sxg.cert.internal.asn1.UntrustedAsn1;
import dev.sxg.cert.internal.crypto.Der;
import java.io.IOException;
import java.net.URI;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * RFC 5280, 4.2.1.10. The JDK's own matching would take a CA's common name for a host, and skip the
 * names that it can't parse.
 */
final class NameRules {
  static final String NAME_CONSTRAINTS = "2.5.29.30";
  static final int EMAIL = 0x81;
  static final int DNS = 0x82;
  static final int DIRECTORY = 0xa4;
  static final int URI_NAME = 0x86;
  static final int ADDRESS = 0x87;

  /** The forms that Chromium compares. Constraints on the others count only if critical. */
  private static final Set<Integer> COMPARED = Set.of(EMAIL, DNS, DIRECTORY, ADDRESS);

  private static final Pattern PLAIN_MAILBOX =
      Pattern.compile("[\\w!#$%&'*+/=?^`{|}~.-]+@[a-zA-Z0-9.-]+");
  private static final Pattern PLAIN_MAIL_BASE =
      Pattern.compile("([\\w!#$%&'*+/=?^`{|}~.-]+@)?[a-zA-Z0-9.-]+");

  /** Names times subtrees, as in Chromium. */
  private static final int MOST_COMPARISONS = 1 << 20;

  private static final byte[] MINIMUM_OF_ZERO = {(byte) 0x80, 1, 0};

  /** What an issuer's constraints make of the names in a certificate. */
  enum Outcome {
    PERMITTED,
    /** Permitted, but under a constraint that Chromium does not evaluate and so refuses. */
    BEYOND_BROWSERS,
    FORBIDDEN
  }

  /** A name or a subtree's base, decoded once for the many comparisons. */
  private static final class Name {
    final int form;
    final byte[] bytes;
    final String text;
    final List<List<String>> relativeNames;
    final List<String> foldedNames;

    Name(Der name) throws IOException {
      form = name.tag();
      bytes = name.octets();
      String written = new String(bytes, ISO_8859_1);
      text = form == DNS ? CertificateHosts.plain(written) : written;
      relativeNames = form == DIRECTORY ? DistinguishedNames.normalize(name.child(0)) : List.of();
      foldedNames = form == DIRECTORY ? DistinguishedNames.foldUnicode(name.child(0)) : List.of();
    }
  }

  private NameRules() {}

  static Outcome judge(X509Certificate issuer, X509Certificate certificate) {
    return X509.has(issuer, NAME_CONSTRAINTS)
        ? UntrustedAsn1.orElse(Outcome.FORBIDDEN, () -> compare(issuer, certificate))
        : Outcome.PERMITTED;
  }

  private static Outcome compare(X509Certificate issuer, X509Certificate certificate)
      throws IOException {
    boolean critical = X509.criticalExtensions(issuer).contains(NAME_CONSTRAINTS);
    List<Der> names = names(certificate);
    boolean inSubject = !X509.has(certificate, X509.SUBJECT_ALT_NAME);
    Outcome outcome = Outcome.PERMITTED;
    long comparisons = 0;
    for (Der subtrees :
        Shapes.optional(X509.members(issuer, NAME_CONSTRAINTS), Der.CONTEXT_0, Der.CONTEXT_1)) {
      boolean excluded = subtrees.tag() == Der.CONTEXT_1;
      List<Name> bases = new ArrayList<>();
      for (Der subtree : subtrees.children()) {
        Name base = new Name(subtree.child(0));
        Shapes.require(
            isUnbounded(subtree) || names.stream().noneMatch(name -> name.tag() == base.form),
            "a subtree has a minimum or a maximum");
        bases.add(base);
      }
      comparisons += (long) names.size() * bases.size();
      Shapes.require(comparisons <= MOST_COMPARISONS, "there are too many names");
      for (Der encoded : names) {
        List<Name> alike = bases.stream().filter(base -> base.form == encoded.tag()).toList();
        if (alike.isEmpty() || (!critical && !COMPARED.contains(encoded.tag()))) {
          continue;
        }
        Name name = new Name(encoded);
        if (alike.stream().anyMatch(base -> isWithin(name, base, excluded, inSubject))
            == excluded) {
          return Outcome.FORBIDDEN;
        }
        if (!browsersCompare(name, excluded ? alike : List.of())) {
          outcome = Outcome.BEYOND_BROWSERS;
        }
      }
    }
    return outcome;
  }

  /** RFC 5280 has a verifier apply a subtree's distances or refuse. A minimum of 0 says nothing. */
  private static boolean isUnbounded(Der subtree) {
    List<Der> fields = subtree.children();
    return fields.size() == 1
        || (fields.size() == 2 && Arrays.equals(fields.get(1).encoded(), MINIMUM_OF_ZERO));
  }

  private static boolean browsersCompare(Name name, List<Name> exclusions) {
    return name.form == EMAIL
        ? PLAIN_MAILBOX.matcher(name.text).matches()
            && exclusions.stream().allMatch(base -> PLAIN_MAIL_BASE.matcher(base.text).matches())
        : COMPARED.contains(name.form);
  }

  private static List<Der> names(X509Certificate certificate) throws IOException {
    List<Der> names = new ArrayList<>(X509.members(certificate, X509.SUBJECT_ALT_NAME));
    Der subject = Der.of(certificate.getSubjectX500Principal().getEncoded());
    if (names.isEmpty()) {
      for (Der address : DistinguishedNames.emailAddresses(subject)) {
        names.add(Der.of(StrictDer.frame(EMAIL, address.octets())));
      }
    }
    if (!subject.children().isEmpty()) {
      names.add(Der.of(StrictDer.frame(DIRECTORY, subject.encoded())));
    }
    return names;
  }

  private static boolean isWithin(Name name, Name base, boolean excluded, boolean inSubject) {
    int depth = base.relativeNames.size();
    return switch (name.form) {
      case DNS ->
          // A lone dot is no host name, so it permits nothing and excludes all.
          (base.text.isEmpty() && base.bytes.length > 0)
              ? excluded
              : isInDomain(name.text, base.text) || (excluded && reaches(name.text, base.text));
      case EMAIL -> isMailboxIn(name.text, base.text, excluded, inSubject);
      case URI_NAME -> isOnHost(URI.create(name.text).getHost(), base.text);
      case ADDRESS -> isInRange(name.bytes, base.bytes);
      case DIRECTORY ->
          depth <= name.relativeNames.size()
              && (name.relativeNames.subList(0, depth).equals(base.relativeNames)
                  || (excluded && name.foldedNames.subList(0, depth).equals(base.foldedNames)));
      default -> throw new IllegalArgumentException("a critical constraint has an unknown form");
    };
  }

  private static boolean isInDomain(String host, String base) {
    int dot = host.length() - base.length() - 1;
    return base.isEmpty()
        || (host.endsWith(base) && (dot < 0 || base.startsWith(".") || host.charAt(dot) == '.'));
  }

  /** A wildcard is excluded if any one host that it stands for is. */
  private static boolean reaches(String wildcard, String base) {
    int dot = base.indexOf('.');
    return wildcard.startsWith("*.")
        && dot >= 0
        && wildcard.substring(1).equals(base.substring(dot));
  }

  /** The part before the @ keeps its case, except where a subject's address is excluded. */
  private static boolean isMailboxIn(
      String mailbox, String base, boolean excluded, boolean inSubject) {
    int at = mailbox.lastIndexOf('@');
    int baseAt = base.lastIndexOf('@');
    if (at < 0) {
      return excluded;
    }
    return baseAt < 0
        ? isOnHost(mailbox.substring(at + 1), base)
        : mailbox.equalsIgnoreCase(base)
            && ((excluded && inSubject) || mailbox.regionMatches(0, base, 0, at));
  }

  /** For mail and URIs, a base is one host unless it starts with a dot. */
  private static boolean isOnHost(String host, String base) {
    return base.startsWith(".")
        ? host.toLowerCase(Locale.ROOT).endsWith(base.toLowerCase(Locale.ROOT))
        : host.equalsIgnoreCase(base);
  }

  private static boolean isInRange(byte[] address, byte[] range) {
    boolean inside = range.length == 2 * address.length;
    for (int i = 0; inside && i < address.length; i++) {
      inside = ((address[i] ^ range[i]) & range[address.length + i]) == 0;
    }
    return inside;
  }
}
