package dev.sxg.cli.cert;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.CertificateDoctor;
import dev.sxg.cert.Passphrase;
import dev.sxg.cli.Hints;
import dev.sxg.cli.SxgCommand;
import dev.sxg.cli.lint.DiagnosisOptions;
import dev.sxg.cli.options.IdentityOptions;
import dev.sxg.cli.options.PassphraseOption;
import dev.sxg.cli.options.Responder;
import dev.sxg.report.Check;
import dev.sxg.report.Diagnosis;
import dev.sxg.report.Reason;
import dev.sxg.site.CaaLookup;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code sxg doctor}. */
@Command(
    name = "doctor",
    description = {
      "Say whether a certificate and key are fit for signing, rule by rule.",
      "What does not stop this certificate from signing, such as a missing CAA record, is a warning."
    },
    footer = {
      "%nExamples:",
      "  sxg doctor --cert fullchain.pem --key sxg.key",
      "  sxg doctor --cert cert.cbor --host example.org --resolver 192.0.2.53 --strict"
    })
public final class DoctorCommand extends SxgCommand {
  @Option(
      names = "--cert",
      paramLabel = "FILE",
      required = true,
      description = "The chain, as PEM or cert-chain+cbor.")
  private Path cert;

  @Option(names = "--key", paramLabel = "FILE", description = "The private key, or a pkcs11: URI.")
  private @Nullable String key;

  @Option(
      names = "--host",
      paramLabel = "HOST",
      description = "A host that the certificate must cover.")
  private @Nullable String host;

  @Mixin private ResolverOption resolver = new ResolverOption();

  @Option(names = "--offline", description = "Ask neither DNS nor the OCSP responder.")
  private boolean offline;

  @Option(names = "--at", paramLabel = "TIME", description = "Check as of this time. Default: now.")
  private @Nullable Instant at;

  @Mixin private PassphraseOption passphrase;
  @Mixin private DiagnosisOptions output;

  @Override
  protected int run() throws IOException {
    Passphrase secret = passphrase.passphrase(context());
    byte[] content = context().read(cert, CertChain.MAX_BYTES, Reason.CHAIN_TOO_LARGE);
    Instant now = at != null ? at : context().clock().instant();
    CertificateDoctor doctor = CertificateDoctor.parse(content, context().name(cert), secret);
    if (host != null) {
      doctor.host(host);
    }
    String keyName = key;
    if (keyName != null) {
      doctor.key(() -> IdentityOptions.readKey(context(), keyName, secret).publicKey());
    }
    if (offline) {
      doctor.hostAdvice(hosts -> List.of(Check.skipped(CaaLookup.CAA, "DNS was not asked")));
    } else {
      CaaLookup caa = resolver.lookup();
      doctor.responder(new Responder(cert, () -> now)).hostAdvice(caa::check);
    }
    Diagnosis found = doctor.examine(now);
    return output.print(
        out(),
        new Diagnosis(
            hints().addTo(found.report()), found.warnings().stream().map(hints()::addTo).toList()),
        context().name(cert),
        EnumSet.of(Check.Status.SKIPPED, Check.Status.PASSED));
  }

  @Override
  protected Hints hints() {
    return Hints.COMMON
        .with(CertificateDoctor.NEAR_EXPIRY, "`sxg renew` does that")
        .with(CaaLookup.UNAVAILABLE, "use --resolver, or --offline");
  }
}
