package dev.sxg.cli.sign;

import dev.sxg.cert.DevCa;
import dev.sxg.cert.internal.support.RealPaths;
import dev.sxg.cli.Context;
import dev.sxg.cli.UsageException;
import dev.sxg.cli.options.Identity;
import dev.sxg.cli.options.IdentityOptions;
import dev.sxg.site.SiteSigner;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Who signs and when: the options of every command that signs. */
final class SigningOptions {

  @Mixin IdentityOptions identity = new IdentityOptions();

  @Option(
      names = "--date",
      paramLabel = "TIME",
      description = "Act as if it were this time, and do not backdate by an hour.")
  private @Nullable Instant date;

  @Option(
      names = "--lifetime",
      paramLabel = "TIME",
      description =
          "How long a signature holds, such as 12h. The most is 7d, which is the default for a new exchange.")
  @Nullable Duration lifetime;

  @Option(
      names = "--cert-url",
      paramLabel = "URL",
      description = "Where you publish the chain yourself.")
  @Nullable String certUrl;

  private static InstantSource clock(Context context, @Nullable Instant date) {
    return date == null ? context.clock() : InstantSource.fixed(date);
  }

  /** Finishes a signer with these options, except the lifetime. */
  SiteSigner signer(SiteSigner.Builder builder, Context context, boolean dryRun, String... hosts)
      throws IOException {
    identity.check();
    InstantSource clock = clock(context, date);
    Path dev = context.path(IdentityOptions.DEV_FOLDER);
    Identity who =
        dryRun && identity.isDev()
            ? IdentityOptions.of(DevCa.openReadOnly(dev, clock), hosts)
            : identity.load(context, clock, hosts);
    if (certUrl != null) {
      builder.certUrl(certUrl);
    }
    return signer(builder, who, context, date);
  }

  static SiteSigner signer(
      SiteSigner.Builder builder, Identity who, Context context, @Nullable Instant date) {
    if (date != null) {
      builder.backdate(Duration.ZERO);
    }
    InstantSource clock = clock(context, date);
    return builder.key(who.key(), who.chain()).responder(who.responder(clock)).clock(clock).build();
  }

  /** Refuses to let {@code --dev} write its private keys under a folder that gets published. */
  void keepKeysOutOf(Path signed, Context context) throws IOException {
    if (identity.isDev() && RealPaths.isWithin(context.path(IdentityOptions.DEV_FOLDER), signed)) {
      throw new UsageException(
          "--dev keeps private keys in the working folder, which is inside the signed one;"
              + " run the command from outside it");
    }
  }
}
