package dev.sxg.cli.serve;

import dev.sxg.cli.Context;
import dev.sxg.cli.UsageException;
import dev.sxg.cli.verify.TrustOptions;
import dev.sxg.jetty.site.SiteServer;
import dev.sxg.report.internal.support.Terminal;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code sxg serve --verify}, and the options that go with it. */
final class VerifyingOptions {
  @Option(names = "--verify", description = "Serve only what verifies, under the trust options.")
  private boolean verify;

  @Option(
      names = "--url",
      paramLabel = "URL",
      description = "With --verify, the site's base. Default: the folder's one origin.")
  private @Nullable String url;

  @Mixin private TrustOptions trust = new TrustOptions();

  /** Refuses options that would have no effect, as they would suggest a check that is not made. */
  void check(boolean serving) {
    if (verify && !serving) {
      throw new UsageException(
          "only sxg's own server can verify; drop --verify, or print no configuration");
    }
    if (!verify && (url != null || trust.areGiven())) {
      throw new UsageException("--url and the trust options are for --verify; add it");
    }
  }

  void applyTo(SiteServer.Builder site, Context context) throws IOException {
    if (verify) {
      site.verifier(trust.load(context, url == null ? List.of() : List.of(url)).forServing(), url);
    }
  }

  void announce(SiteServer server, Context context) {
    if (verify) {
      context
          .err()
          .println(
              Terminal.safe(
                  "Showing only what verifies as signed by "
                      + (url != null ? url : server.origin().orElse(""))));
      if (trust.isAtSigning()) {
        context.warn(
            "each exchange is judged as of its own date, which proves neither that it is still current nor that its key was still safe when it was signed");
      }
    }
  }
}
