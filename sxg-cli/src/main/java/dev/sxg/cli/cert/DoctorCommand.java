package dev.sxg.cli.cert;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.Certificates;
import dev.sxg.cert.Passphrase;
import dev.sxg.cert.internal.cbor.CborType;
import dev.sxg.cert.internal.path.HostNames;
import dev.sxg.cli.HostPort;
import dev.sxg.cli.SxgCommand;
import dev.sxg.cli.UsageException;
import dev.sxg.cli.lint.DiagnosisOptions;
import dev.sxg.cli.options.IdentityOptions;
import dev.sxg.cli.options.PassphraseOption;
import dev.sxg.cli.options.Responder;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.site.internal.lint.Caa;
import dev.sxg.site.internal.lint.Doctor;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Instant;
import java.util.EnumSet;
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

  @Option(
      names = "--resolver",
      paramLabel = "HOST[:PORT]",
      description = "The DNS resolver to ask for CAA. Default: the system's.")
  private @Nullable String resolver;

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
    CertChain packed = CborType.ARRAY.starts(content) ? CertChain.parse(content) : null;
    Instant now = at != null ? at : context().clock().instant();
    Doctor doctor =
        new Doctor(
            packed != null
                ? packed.certificates()
                : Certificates.parse(content, context().name(cert), secret),
            host == null ? null : HostNames.normalize(host),
            now);
    checkKey(doctor, secret);
    doctor.checkOcsp(packed, offline ? null : new Responder(cert, () -> now));
    doctor.checkCaa(offline ? null : new Caa(resolver == null ? null : address(resolver)));
    return output.print(
        out(),
        doctor.diagnosis(),
        context().name(cert),
        EnumSet.of(Check.Status.SKIPPED, Check.Status.PASSED));
  }

  private void checkKey(Doctor doctor, Passphrase secret) throws IOException {
    if (key == null) {
      doctor.add(Check.skipped(Reason.KEY_MISMATCH, "no --key was given"));
      return;
    }
    try {
      doctor.checkKey(IdentityOptions.readKey(context(), key, secret).publicKey());
    } catch (SxgException e) {
      e.report().failures().forEach(doctor::add);
    }
  }

  private static InetSocketAddress address(String text) {
    boolean bareIpv6 = !text.startsWith("[") && text.indexOf(':') != text.lastIndexOf(':');
    String withHost = bareIpv6 ? "[" + text + "]" : text;
    try {
      HostPort parsed = HostPort.parse(withHost.matches(".*:\\d+") ? withHost : withHost + ":53");
      InetSocketAddress address = parsed.toSocketAddress();
      if (!address.isUnresolved()) {
        return address;
      }
    } catch (IllegalArgumentException e) {
      throw new UsageException("--resolver: " + e.getMessage());
    }
    throw new UsageException("--resolver: " + text + " has no address; give an IP address");
  }
}
