package dev.sxg.cert.internal.path;

import static dev.sxg.cert.internal.path.Shapes.fields;
import static dev.sxg.cert.internal.path.Shapes.require;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sxg.cert.internal.asn1.StrictDer;
import dev.sxg.cert.internal.asn1.UntrustedAsn1;
import dev.sxg.cert.internal.crypto.Der;
import java.io.IOException;
import java.security.cert.X509Certificate;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Parses a certificate as strictly as Chromium does, which the JDK does not. */
public final class BrowserSyntax {
  private static final int UTC_TIME = 0x17;
  private static final int EXTENSIONS = 0xa3;
  private static final byte[] TRUE = {Shapes.BOOLEAN, 1, -1};

  private String part = "encoding";

  private BrowserSyntax() {}

  /** Returns why Chromium can't parse a certificate, as in "in its subject, a list is empty". */
  public static Optional<String> fault(X509Certificate certificate, boolean isLeaf) {
    BrowserSyntax syntax = new BrowserSyntax();
    String problem =
        UntrustedAsn1.orElse(
            "the fields are not the expected ones",
            () -> {
              try {
                syntax.check(StrictDer.sequence(X509.encoded(certificate)), isLeaf);
                return "";
              } catch (IOException e) {
                return String.valueOf(e.getMessage());
              }
            });
    return problem.isEmpty()
        ? Optional.empty()
        : Optional.of("in its " + syntax.part + ", " + problem);
  }

  /** Chromium takes a padded serial number in a chain, but does not find a root that has one. */
  static boolean hasShortestSerial(X509Certificate certificate) {
    return UntrustedAsn1.holds(
        () -> {
          Der signed = Der.of(X509.encoded(certificate)).child(0);
          Der serial = signed.child(signed.startsWith(Der.CONTEXT_0) ? 1 : 0);
          return Arrays.equals(serial.integer().toByteArray(), serial.octets());
        });
  }

  private void check(Der certificate, boolean isLeaf) throws IOException {
    List<Der> signed = Shapes.list(fields(certificate, Der.SEQUENCE, 3, 3).get(0));
    Shapes.bits(certificate.child(2));
    if (signed.get(0).tag() == Der.CONTEXT_0) {
      part = "version";
      Der version = fields(signed.get(0), Der.CONTEXT_0, 1, 1).get(0);
      Shapes.count(version);
      require(version.integer().signum() > 0, "the default is written out");
      signed = signed.subList(1, signed.size());
    }
    part = "issuer";
    name(signed.get(2), isLeaf);
    part = "validity";
    for (Der time : fields(signed.get(3), Der.SEQUENCE, 2, 2)) {
      time(time);
    }
    part = "subject";
    name(signed.get(4), isLeaf);
    part = "last fields";
    for (Der field : Shapes.optional(signed.subList(6, signed.size()), 0x81, 0x82, EXTENSIONS)) {
      if (field.tag() == EXTENSIONS) {
        for (Der extension : Shapes.list(fields(field, EXTENSIONS, 1, 1).get(0))) {
          extension(extension, signed.get(4).children().isEmpty());
        }
      } else {
        Shapes.bits(field);
      }
    }
  }

  private static void name(Der name, boolean isLeaf) throws IOException {
    DistinguishedNames.normalize(name);
    if (isLeaf) {
      DistinguishedNames.requireText(name);
    }
  }

  /** The JDK has checked the digits, but takes offsets, fractions and the 31st of any month. */
  private static void time(Der time) throws IOException {
    String text = new String(time.octets(), ISO_8859_1);
    int month = time.tag() == UTC_TIME ? 2 : 4;
    require(
        text.length() == month + "MMDDhhmmssZ".length() && text.endsWith("Z"),
        "a time is not in whole seconds of UTC");
    // Two digits tell a leap year as well as four do, from 1950 to 2049.
    require(
        YearMonth.of(
                Integer.parseInt(text, 0, month, 10), Integer.parseInt(text, month, month + 2, 10))
            .isValidDay(Integer.parseInt(text, month + 2, month + 4, 10)),
        "a date does not exist");
  }

  private void extension(Der extension, boolean hasNoSubject) throws IOException {
    part = "extensions";
    List<Der> parts = fields(extension, Der.SEQUENCE, 2, 3);
    boolean critical = parts.size() == 3;
    require(
        !critical || Arrays.equals(parts.get(1).encoded(), TRUE), "a critical flag is not in DER");
    Der value = parts.get(parts.size() - 1);
    require(value.tag() == Der.OCTET_STRING, "a value is no octet string");
    String id = Shapes.oid(parts.get(0));
    for (ExtensionSyntax known : ExtensionSyntax.values()) {
      if (known.id.equals(id)) {
        part = known.label;
        known.check(value.octets(), critical);
        require(
            critical || !hasNoSubject || known != ExtensionSyntax.SUBJECT_ALT_NAME,
            "the critical flag is missing though the subject is empty");
      }
    }
  }
}
