package dev.sxg.core.internal.rules;

import dev.sxg.core.internal.http.Tokens;
import dev.sxg.core.internal.url.DataUrl;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;

/** The URLs that the draft allows and browsers do not load. */
public final class UrlRules {
  private static final String CHARSET = "charset=";

  /** The Fetch Standard's bad ports, but for 4190 and 6679, which Chromium does not block. */
  private static final Set<Integer> BAD_PORTS =
      Set.of(
          0, 1, 7, 9, 11, 13, 15, 17, 19, 20, 21, 22, 23, 25, 37, 42, 43, 53, 69, 77, 79, 87, 95,
          101, 102, 103, 104, 109, 110, 111, 113, 115, 117, 119, 123, 135, 137, 139, 143, 161, 179,
          389, 427, 465, 512, 513, 514, 515, 526, 530, 531, 532, 540, 548, 554, 556, 563, 587, 601,
          636, 989, 990, 993, 995, 1719, 1720, 1723, 2049, 3659, 4045, 5060, 5061, 6000, 6566, 6665,
          6666, 6667, 6668, 6669, 6697, 10080);

  private UrlRules() {}

  /** Checks the exchange's URL, both as it is written and as it is parsed. */
  public static void checkFallback(byte[] written, WebUrl url, List<Check> checks) {
    checks.add(checkCredentials(url));
    // The parser escapes all but ASCII in a path or query, and refuses these in a host.
    if (url.toString().indexOf('%') >= 0
        && new String(written, StandardCharsets.UTF_8)
            .codePoints()
            .anyMatch(UrlRules::isNoncharacter)) {
      checks.add(
          Check.failed(
              Reason.URL_NONCHARACTER,
              "the URL holds a Unicode noncharacter, which Chromium does not take for UTF-8",
              "percent-encode it"));
    }
  }

  private static boolean isNoncharacter(int c) {
    return (c >= 0xFDD0 && c <= 0xFDEF) || (c & 0xFFFE) == 0xFFFE;
  }

  private static Check checkCharset(String dataUrl) {
    String label = Tokens.lowerCase(dataUrl.substring(0, Math.max(0, dataUrl.indexOf(','))));
    for (String parameter : label.split(";", -1)) {
      String written = parameter.strip();
      if (written.startsWith(CHARSET)
          && !written.equals(CHARSET)
          && !Tokens.isToken(written.substring(CHARSET.length()))) {
        return Check.failed(
            Reason.SIGNATURE_CERT_URL_CHARSET,
            "the data: URL in cert-url has a charset that Chromium cannot read",
            "leave the charset out");
      }
    }
    return Check.passed(Reason.SIGNATURE_CERT_URL_CHARSET);
  }

  /**
   * A browser goes there as by a redirect, which may not add credentials. Any port will do, as
   * Chromium opens no connection.
   */
  private static Check checkCredentials(WebUrl url) {
    if (url.hasCredentials()) {
      return Check.failed(
          Reason.URL_CREDENTIALS,
          "the URL holds a user name or password",
          "sign the response for the URL without them");
    }
    return Check.passed(Reason.URL_CREDENTIALS);
  }

  /** Takes a cert-url that is known to be well formed. */
  public static Check checkCertUrl(String certUrl) {
    if (DataUrl.isData(certUrl)) {
      return checkCharset(certUrl);
    }
    // A port needs a second colon, so nearly every URL is spared the parser.
    if (certUrl.indexOf(':') == certUrl.lastIndexOf(':')) {
      return Check.passed(Reason.SIGNATURE_CERT_URL_BLOCKED);
    }
    int port = WebUrl.parse(certUrl).orElseThrow().port();
    return BAD_PORTS.contains(port)
        ? Check.failed(
                Reason.SIGNATURE_CERT_URL_BLOCKED,
                "cert-url is on port " + port + ", which browsers block",
                "use another port, such as 443 or 8443")
            .with("port", port)
        : Check.passed(Reason.SIGNATURE_CERT_URL_BLOCKED);
  }
}
