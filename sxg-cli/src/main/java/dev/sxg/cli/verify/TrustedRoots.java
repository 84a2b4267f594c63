package dev.sxg.cli.verify;

import dev.sxg.cert.Certificates;
import dev.sxg.cert.CtLogList;
import dev.sxg.cert.DevCa;
import dev.sxg.cert.TrustPolicy;
import dev.sxg.cli.Context;
import dev.sxg.cli.UsageException;
import dev.sxg.cli.options.IdentityOptions;
import dev.sxg.okhttp.Fetcher;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;

/** Makes the trust policy that the options ask for. */
final class TrustedRoots {
  private TrustedRoots() {}

  /** Files that the options name are read at once, and a CT list at a URL when it is needed. */
  static TrustPolicy policy(
      TrustOptions options, Context context, Fetcher fetcher, List<X509Certificate> trusted)
      throws IOException {
    List<X509Certificate> named = new ArrayList<>(trusted);
    Path dev = context.path(IdentityOptions.DEV_FOLDER);
    String logs = options.ctLogs;
    if (options.dev) {
      if (!Files.exists(dev)) {
        throw new UsageException(
            context.name(dev) + ": no development CA is here; `sxg sign --dev` makes one");
      }
      TrustPolicy own = DevCa.readTrust(dev);
      if (trusted.isEmpty() && logs == null && !options.skipCt) {
        return own;
      }
      named.addAll(Certificates.read(dev.resolve("root.pem")));
    }
    TrustPolicy.Roots roots =
        named.isEmpty() ? TrustPolicy.systemRoots() : TrustPolicy.roots(named);
    if (logs != null) {
      return Context.isUrl(logs)
          ? roots.requireTransparencyFrom(() -> fetcher.ctLogs(logs))
          : roots.requireTransparency(CtLogList.read(context.path(logs)));
    } else if (options.skipCt) {
      return roots.skipTransparency();
    } else if (options.dev) {
      return roots.requireTransparency(CtLogList.read(dev.resolve("ct-logs.json")));
    }
    return named.isEmpty()
        ? roots.transparencyUnavailable(
            "a public certificate needs SCTs, and no list of CT logs was given")
        : roots.skipTransparency();
  }
}
