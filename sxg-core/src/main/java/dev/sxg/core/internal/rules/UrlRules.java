package dev.sxg.core.internal.rules;

import dev.sxg.core.internal.url.DataUrl;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.util.Set;

/** The URLs that the draft allows and the Fetch Standard keeps browsers from loading. */
public final class UrlRules {
  /** The Fetch Standard's bad ports, but for 4190 and 6679, which Chromium does not block. */
  private static final Set<Integer> BAD_PORTS =
      Set.of(
          0, 1, 7, 9, 11, 13, 15, 17, 19, 20, 21, 22, 23, 25, 37, 42, 43, 53, 69, 77, 79, 87, 95,
          101, 102, 103, 104, 109, 110, 111, 113, 115, 117, 119, 123, 135, 137, 139, 143, 161, 179,
          389, 427, 465, 512, 513, 514, 515, 526, 530, 531, 532, 540, 548, 554, 556, 563, 587, 601,
          636, 989, 990, 993, 995, 1719, 1720, 1723, 2049, 3659, 4045, 5060, 5061, 6000, 6566, 6665,
          6666, 6667, 6668, 6669, 6697, 10080);

  private UrlRules() {}

  /**
   * A browser goes there as by a redirect, which may not add credentials. Any port will do, as
   * Chromium opens no connection.
   */
  public static Check checkFallback(WebUrl url) {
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
    // A port needs a second colon, so nearly every URL is spared the parser.
    if (DataUrl.isData(certUrl) || certUrl.indexOf(':') == certUrl.lastIndexOf(':')) {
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
