package dev.sxg.cli.sign;

import dev.sxg.cli.ExitCode;
import dev.sxg.cli.Output;
import dev.sxg.cli.SxgCommand;
import dev.sxg.cli.options.Identity;
import dev.sxg.cli.options.IdentityOptions;
import dev.sxg.cli.options.Overwrites;
import dev.sxg.cli.options.PassphraseOption;
import dev.sxg.cli.options.SignedFolders;
import dev.sxg.cli.options.Spool;
import dev.sxg.cli.verify.Judge;
import dev.sxg.cli.verify.TrustOptions;
import dev.sxg.core.Expect;
import dev.sxg.core.ProvenExchange;
import dev.sxg.core.Signer;
import dev.sxg.core.VerifiedExchange;
import dev.sxg.report.SxgException;
import dev.sxg.site.SignedFolder;
import dev.sxg.site.internal.sign.Preview;
import dev.sxg.site.internal.sign.Publisher;
import dev.sxg.site.internal.sign.Signed;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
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
    if (!IdentityOptions.isToken(key)) {
      Overwrites.refuse(target, context().path(key), "the key");
    }
    Overwrites.refuse(target, cert, "the certificate");
    passphrase.protect(target);
    trust.protect(target, context());
    Instant time = oneTime();
    Signer signer = signer(time);
    SignedFolder folder = SignedFolders.around(file);
    Judge judge = trust.load(context(), url == null ? List.of() : List.of(url)).judge(folder);
    Signed signed;
    try (BufferedInputStream in = new BufferedInputStream(context().open(file))) {
      Preview preview = Preview.of(in);
      try (ProvenExchange exchange =
          judge.open(in, url == null ? Expect.anyUrl() : Expect.url(url))) {
        SxgException.throwIfFailed(preview.checks());
        Instant end = preview.notAfter(time == null ? context().clock().instant() : time);
        signed = write(signer.withNotAfter(end), exchange, target);
      }
    }
    Outputs.report(context(), target, signed, json);
    return ExitCode.OK;
  }

  private Signed write(Signer signer, ProvenExchange exchange, Path target) throws IOException {
    try (Output result = context().create(target)) {
      Signed signed =
          result.channel().isPresent()
              ? add(signer, exchange, result.stream())
              : addThenCopy(signer, exchange, result.stream());
      result.commit();
      if (signer.chain().isEmpty() && exchange instanceof VerifiedExchange) {
        context()
            .warn(
                "browsers refuse an exchange with any Ed25519 signature; verify it with --profile draft");
      }
      return signed;
    }
  }

  /** Lets either of --date and --at stand for both when the other is absent. */
  private @Nullable Instant oneTime() {
    OptionSpec at = Objects.requireNonNull(spec).findOption("--at");
    Instant verifiedAt = at.getValue();
    if (verifiedAt == null && date != null) {
      at.setValue(date);
    }
    return date != null ? date : verifiedAt;
  }

  private Signer signer(@Nullable Instant time) throws IOException {
    Identity who =
        IdentityOptions.read(context(), key, cert, passphrase.passphrase(context()), "--sign-cert");
    Publisher publisher = SigningOptions.publisher(who, context(), time);
    publisher.checkFit(null);
    Signer.Builder builder = publisher.builder(certUrl, context()::warn);
    if (validityUrl != null) {
      builder.validityUrl(validityUrl);
    }
    return (lifetime == null ? builder : builder.lifetime(lifetime)).build();
  }

  private static Signed add(Signer signer, ProvenExchange exchange, OutputStream out)
      throws IOException {
    OutputStream buffered = new BufferedOutputStream(out, 65_536);
    Signed signed = Signed.by(signer, signer.addSignature(exchange, buffered));
    buffered.flush();
    return signed;
  }

  /** A pipe cannot take back a signature whose payload then proves to be broken. */
  private static Signed addThenCopy(Signer signer, ProvenExchange exchange, OutputStream out)
      throws IOException {
    try (Spool spool = Spool.of(InputStream.nullInputStream(), 0)) {
      Signed signed;
      try (OutputStream held = Files.newOutputStream(spool.file())) {
        signed = add(signer, exchange, held);
      }
      Files.copy(spool.file(), out);
      return signed;
    }
  }
}
