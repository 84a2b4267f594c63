package dev.sxg.cli.sign;

import dev.sxg.cert.Pkcs11;
import dev.sxg.cli.ExitCode;
import dev.sxg.cli.SxgCommand;
import dev.sxg.cli.options.Identity;
import dev.sxg.cli.options.IdentityOptions;
import dev.sxg.cli.options.Overwrites;
import dev.sxg.cli.options.PassphraseOption;
import dev.sxg.cli.options.SignedFolders;
import dev.sxg.cli.options.StagedOutput;
import dev.sxg.cli.verify.TrustOptions;
import dev.sxg.core.Expect;
import dev.sxg.site.SignedFile;
import dev.sxg.site.SignedFolder;
import dev.sxg.site.SiteSigner;
import dev.sxg.site.SiteVerifier;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code sxg cosign}. */
@Command(
    name = "cosign",
    header = "Verify an exchange, then add a signature to it.",
    customSynopsis = "sxg cosign FILE --sign-key FILE [--sign-cert FILE] [-o FILE] [OPTIONS]",
    description = {
      "",
      "--sign-key and --sign-cert say who signs. --dev, --trust, --key and the like say whom"
          + " to trust, as in sxg verify. Nothing is written unless the whole exchange is valid."
          + " Browsers check only the first signature, and refuse an exchange with any by Ed25519.",
      ""
    },
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  sxg cosign page.sxg --sign-key ed25519.pem --dev -o both.sxg",
      "  sxg cosign page.sxg --sign-key auditor.key --sign-cert auditor.pem"
    })
public final class CosignCommand extends SxgCommand {
  @Parameters(paramLabel = "FILE", description = "The exchange, or - for stdin.")
  private Path file = Path.of("");

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write here, and not in place of FILE.")
  private @Nullable Path output;

  @Option(
      names = "--sign-key",
      required = true,
      paramLabel = "FILE",
      description = "The private key to sign with: P-256, Ed25519, or a pkcs11: URI.")
  private String key = "";

  @Option(
      names = "--sign-cert",
      paramLabel = "FILE",
      description = "The chain of a P-256 key: the publisher's, or a third party's.")
  private @Nullable Path cert;

  @Mixin private PassphraseOption passphrase = new PassphraseOption();

  @Option(
      names = "--cert-url",
      paramLabel = "URL",
      description = "Where you publish that chain. By default the exchange carries it.")
  private @Nullable String certUrl;

  @Option(names = "--validity-url", paramLabel = "URL", description = "The new validity URL.")
  private @Nullable String validityUrl;

  @Option(names = "--lifetime", paramLabel = "TIME", description = "The default and most: 7d.")
  private @Nullable Duration lifetime;

  @Option(
      names = "--date",
      paramLabel = "TIME",
      description = "Act as if it were this time, and do not backdate by an hour.")
  private @Nullable Instant date;

  @Option(names = "--url", paramLabel = "URL", description = "The URL that it must be for.")
  private @Nullable String url;

  @Mixin private TrustOptions trust = new TrustOptions();

  @Option(names = "--json", description = "Print the result as one JSON object.")
  private boolean json;

  @Spec private @Nullable CommandSpec spec;

  @Override
  protected int run() throws IOException {
    Path target = output == null ? file : output;
    if (!Pkcs11.isUri(key)) {
      Overwrites.refuse(target, context().path(key), "the key");
    }
    Overwrites.refuse(target, cert, "the certificate");
    passphrase.protect(target);
    trust.protect(target, context());
    Identity who =
        IdentityOptions.read(context(), key, cert, passphrase.passphrase(context()), "--sign-cert");
    SiteSigner signer = signer(who, oneTime());
    SignedFolder folder = SignedFolders.around(file);
    SiteVerifier verifier =
        trust.load(context(), url == null ? List.of() : List.of(url)).forPassingOn(folder);
    Expect expect = url == null ? Expect.anyUrl() : Expect.url(url);

    SignedFile signed;
    try (InputStream in = context().open(file);
        StagedOutput result = new StagedOutput(context(), target)) {
      signed = signer.cosign(in, verifier, expect, result.stream());
      result.commit();
    }
    if (who.chain() == null && trustsCertificates()) {
      context()
          .warn(
              "browsers refuse an exchange with any Ed25519 signature; verify it with --profile draft");
    }
    Outputs.report(context(), target, signed, json);
    return ExitCode.OK;
  }

  /** An exchange that is trusted by a bare key was never one for browsers. */
  private boolean trustsCertificates() {
    List<Path> keys = Objects.requireNonNull(spec).findOption("--key").getValue();
    return keys.isEmpty();
  }

  /** Lets either of --date and --at stand for both when the other is absent. */
  private @Nullable Instant oneTime() {
    if (date != null) {
      trust.defaultTime(date);
      return date;
    }
    return trust.time(context()).orElse(null);
  }

  private SiteSigner signer(Identity who, @Nullable Instant time) {
    SiteSigner.Builder builder = SiteSigner.builder().listener(new Progress(context(), "Signing"));
    Optional.ofNullable(certUrl).ifPresent(builder::certUrl);
    Optional.ofNullable(validityUrl).ifPresent(builder::validityUrl);
    Optional.ofNullable(lifetime).ifPresent(builder::lifetime);
    return SigningOptions.signer(builder, who, context(), time);
  }
}
