package dev.sxg.okhttp;

import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import okhttp3.HttpUrl;

/** When a fetch may do without TLS. Each rule holds for every redirect too. */
enum Schemes {
  /** Chains and validity data, whose URLs the draft wants to be https. */
  HTTPS,
  /** Section 7.1, but for traffic that never leaves the machine. */
  HTTPS_OR_LOOPBACK,
  /** OCSP, whose answers are signed and whose responders use plain HTTP. */
  ANY;

  void check(HttpUrl url) throws SxgException {
    boolean local = this == HTTPS_OR_LOOPBACK && Addresses.isLoopback(url.host());
    if (this != ANY && !url.isHttps() && !local) {
      throw new SxgException(
          Check.failed(
                  this == HTTPS ? Reason.FETCH_REFUSED : Reason.OUTER_INSECURE,
                  url.host() + " would be reached over plain HTTP",
                  this == HTTPS
                      ? "serve it over https, with no redirect to http"
                      : "use https; only localhost and loopback addresses may do without")
              .with("host", url.host()));
    }
  }
}
