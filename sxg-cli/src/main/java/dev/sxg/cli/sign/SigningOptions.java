package dev.sxg.cli.sign;

import dev.sxg.cert.DevCa;
import dev.sxg.cli.Context;
import dev.sxg.cli.UsageException;
import dev.sxg.cli.options.Identity;
import dev.sxg.cli.options.IdentityOptions;
import dev.sxg.site.internal.folder.FileNames;
import dev.sxg.site.internal.sign.Publisher;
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
  private static final Duration BACKDATE = Duration.ofHours(1);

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

  Publisher publisher(Context context, boolean dryRun, String... hosts) throws IOException {
    identity.check();
    InstantSource clock = clock(context, date);
    Path dev = context.path(IdentityOptions.DEV_FOLDER);
    Identity who =
        dryRun && identity.isDev()
            ? IdentityOptions.of(DevCa.openReadOnly(dev, clock), hosts)
            : identity.load(context, clock, hosts);
    return publisher(who, context, date);
  }

  static Publisher publisher(Identity who, Context context, @Nullable Instant date) {
    Duration backdate = date == null ? BACKDATE : Duration.ZERO;
    InstantSource clock = clock(context, date);
    return new Publisher(who.key(), who.chain(), who.responder(clock), clock, backdate);
  }

  /** Refuses to let {@code --dev} write its private keys under a folder that gets published. */
  void keepKeysOutOf(Path signed, Context context) throws IOException {
    Path keys = FileNames.real(context.path(IdentityOptions.DEV_FOLDER));
    if (identity.isDev() && keys.startsWith(FileNames.real(signed))) {
      throw new UsageException(
          "--dev keeps private keys in the working folder, which is inside the signed one;"
              + " run the command from outside it");
    }
  }
}
