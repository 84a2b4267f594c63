package dev.sxg.cli.verify;

import dev.sxg.cert.CtLogList;
import dev.sxg.cert.TrustChoices;
import dev.sxg.cert.TrustPolicy;
import dev.sxg.cli.Context;
import dev.sxg.cli.UsageException;
import dev.sxg.cli.options.IdentityOptions;
import dev.sxg.okhttp.Fetcher;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;

/** Makes the trust policy that the options ask for. */
final class TrustedRoots {
  private TrustedRoots() {}

  /** Files that the options name are read at once, and a CT list at a URL when it is needed. */
  static TrustPolicy policy(
      TrustOptions options, Context context, Fetcher fetcher, List<X509Certificate> trusted)
      throws IOException {
    TrustChoices choices = TrustChoices.create().roots(trusted);
    if (options.dev) {
      Path dev = context.path(IdentityOptions.DEV_FOLDER);
      if (!Files.exists(dev)) {
        throw new UsageException(
            context.name(dev) + ": no development CA is here; `sxg sign --dev` makes one");
      }
      choices.devCa(dev);
    }
    String logs = options.ctLogs;
    if (logs != null && Context.isUrl(logs)) {
      choices.requireTransparencyFrom(() -> fetcher.ctLogs(logs));
    } else if (logs != null) {
      choices.requireTransparency(CtLogList.read(context.path(logs)));
    } else if (options.skipCt) {
      choices.skipTransparency();
    }
    return choices.policy();
  }
}
