package dev.sxg.cert.internal.path;

import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.net.IDN;
import java.util.regex.Pattern;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.x509.GeneralName;

/** CertificateHosts as people type them, on their way into a certificate. */
public final class TypedHosts {
  private static final int LONGEST_NAME = 253;
  private static final Pattern DOMAIN =
      Pattern.compile("(\\*\\.(?=.*\\.))?([a-z0-9_-]{1,63}\\.)*[a-z0-9_-]{1,63}");

  /** RFC 5280, 4.2.1.6, keeps these out of certificates, though URLs allow them. */
  private static final Pattern EDGE_HYPHEN = Pattern.compile("(^|\\.)-|-(\\.|$)");

  /** Sharp s, final sigma and the joiners, which the JDK's IDNA and browsers spell differently. */
  private static final Pattern DEVIATIONS =
      Pattern.compile("[\\u00df\\u1e9e\\u03c2\\u200c\\u200d]");

  private TypedHosts() {}

  /** Returns a name, wildcard or address as {@link CertificateHosts#of} would spell it. */
  public static String normalize(String typed) throws SxgException {
    String host = typed.strip();
    if (host.contains("/")) {
      throw junk(typed, "give the host alone, with no scheme or path");
    }
    if (DEVIATIONS.matcher(host).find()) {
      throw junk(typed, "give this name in its xn-- form");
    }
    if (host.contains(":")) {
      return address(typed, host.matches("\\[.*]") ? host : "[" + host + "]");
    }
    try {
      host = CertificateHosts.plain(IDN.toASCII(host, IDN.ALLOW_UNASSIGNED));
    } catch (IllegalArgumentException e) {
      throw junk(typed, "each label must be a valid name of 1 to 63 characters");
    }
    if (host.length() > LONGEST_NAME || !DOMAIN.matcher(host).matches()) {
      throw junk(typed, "give a name such as example.org or *.example.org, or an IP address");
    }
    if (EDGE_HYPHEN.matcher(host).find()) {
      throw junk(typed, "no label may start or end with a hyphen");
    }
    if (CertificateHosts.isAddress(host) && !address(typed, host).equals(host)) {
      throw junk(typed, "write an IPv4 address as four numbers with no leading zeros");
    }
    return host;
  }

  /** Returns the subject alternative name of a normalized host. */
  public static GeneralName generalName(String host) {
    return CertificateHosts.isAddress(host)
        ? new GeneralName(
            GeneralName.iPAddress,
            host.startsWith("[") ? host.substring(1, host.length() - 1) : host)
        : new GeneralName(GeneralName.dNSName, host);
  }

  private static String address(String typed, String host) throws SxgException {
    try {
      return CertificateHosts.address(
          ASN1OctetString.getInstance(generalName(host).getName()).getOctets());
    } catch (IllegalArgumentException e) {
      throw junk(typed, "give a name or a whole IP address, with no port");
    }
  }

  private static SxgException junk(String typed, String cure) {
    return new SxgException(Reason.CERT_HOST, "\"" + typed + "\" is not a host", cure);
  }
}
