package dev.sxg.cert.internal.path;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sxg.cert.internal.asn1.UntrustedAsn1;
import dev.sxg.cert.internal.crypto.Der;
import java.nio.ByteBuffer;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/** The hosts of a certificate, which only its subject alternative names give. */
public final class CertificateHosts {
  private static final int DNS_NAME_TAG = 0x82;
  private static final int IP_ADDRESS_TAG = 0x87;
  private static final int IPV4_LENGTH = 4;
  private static final int IPV6_LENGTH = 16;

  private CertificateHosts() {}

  /** Returns the names and addresses, spelled as URLs spell hosts. */
  public static List<String> of(X509Certificate certificate) {
    return UntrustedAsn1.orElse(
        List.of(),
        () -> {
          List<String> hosts = new ArrayList<>();
          for (Der name : X509.extension(certificate, X509.SUBJECT_ALT_NAME).children()) {
            byte[] value = name.octets();
            if (name.tag() == DNS_NAME_TAG) {
              String domain = plain(new String(value, ISO_8859_1));
              // An address counts only in the form of an address.
              if (!domain.isEmpty() && !isAddress(domain)) {
                hosts.add(domain);
              }
            } else if (name.tag() == IP_ADDRESS_TAG
                && (value.length == IPV4_LENGTH || value.length == IPV6_LENGTH)) {
              hosts.add(address(value));
            }
          }
          return List.copyOf(hosts);
        });
  }

  /** Returns whether any of a certificate's hosts stands for a URL's host. */
  public static boolean cover(List<String> hosts, String urlHost) {
    String host = plain(urlHost);
    int firstDot = host.indexOf('.');
    // As in browsers, a wildcard never spans a top-level domain.
    boolean mayMatchWildcard =
        firstDot > 0 && host.indexOf('.', firstDot + 1) > 0 && !isAddress(host);
    return hosts.contains(host)
        || (mayMatchWildcard && hosts.contains("*".concat(host.substring(firstDot))));
  }

  /** Spells 4 or 16 bytes as the URL Standard does. */
  public static String address(byte[] bytes) {
    if (bytes.length == IPV4_LENGTH) {
      StringJoiner dotted = new StringJoiner(".");
      for (byte part : bytes) {
        dotted.add(Integer.toString(part & 0xff));
      }
      return dotted.toString();
    }
    StringJoiner groups = new StringJoiner(":", ":", ":");
    for (ByteBuffer rest = ByteBuffer.wrap(bytes); rest.hasRemaining(); ) {
      groups.add(Integer.toHexString(rest.getChar()));
    }
    String text = groups.toString();
    for (int zeros = IPV6_LENGTH / 2; zeros >= 2; zeros--) {
      String run = ":0".repeat(zeros) + ":";
      int at = text.indexOf(run);
      if (at >= 0) {
        text = text.substring(0, at) + "::" + text.substring(at + run.length());
        break;
      }
    }
    int start = text.startsWith("::") ? 0 : 1;
    int end = text.length() - (text.endsWith("::") ? 0 : 1);
    return "[" + text.substring(start, end) + "]";
  }

  /** Returns whether a URL would read this host as an address. */
  public static boolean isAddress(String host) {
    if (host.startsWith("[")) {
      return true;
    }
    int last = host.lastIndexOf('.') + 1;
    for (int i = last; i < host.length(); i++) {
      if (host.charAt(i) < '0' || host.charAt(i) > '9') {
        return false;
      }
    }
    return last < host.length();
  }

  static String plain(String host) {
    String lower = host.toLowerCase(Locale.ROOT);
    return lower.endsWith(".") ? lower.substring(0, lower.length() - 1) : lower;
  }
}
