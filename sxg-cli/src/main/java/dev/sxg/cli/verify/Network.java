package dev.sxg.cli.verify;

import dev.sxg.cli.UsageException;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.okhttp.Fetcher;
import java.security.cert.X509Certificate;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The fetcher of one run, and the URLs that the user typed. */
final class Network {
  private Network() {}

  static WebUrl parse(String url) {
    return WebUrl.parse(url)
        .orElseThrow(
            () ->
                new UsageException("'" + url + "' is not a URL; write it like https://host/path"));
  }

  /** The fetcher loads no HTTP client until it is used. */
  static Fetcher fetcher(TrustOptions options, List<String> typed, List<X509Certificate> roots) {
    Set<String> hosts = new HashSet<>();
    for (String url : typed) {
      hosts.add(parse(url).host());
    }
    return Fetcher.builder()
        .timeout(options.timeout)
        .allowPrivateAddressesFor(host -> options.allowPrivate || hosts.contains(host))
        .tlsRoots(roots)
        .build();
  }
}
