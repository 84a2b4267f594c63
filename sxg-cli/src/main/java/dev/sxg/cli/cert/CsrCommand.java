package dev.sxg.cli.cert;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.sxg.cert.CertificateRequest;
import dev.sxg.cert.Keys;
import dev.sxg.cert.Pkcs11;
import dev.sxg.cert.SigningKey;
import dev.sxg.cli.Context;
import dev.sxg.cli.ExitCode;
import dev.sxg.cli.Output;
import dev.sxg.cli.SxgCommand;
import dev.sxg.cli.options.IdentityOptions;
import dev.sxg.cli.options.Overwrites;
import dev.sxg.cli.options.PassphraseOption;
import dev.sxg.report.internal.support.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.security.KeyPair;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sxg csr}. */
@Command(
    name = "csr",
    description = {
      "Make a key, and a request for a signing certificate.",
      "Use the key for nothing else, and above all not for TLS."
    },
    footer = {"%nExamples:", "  sxg csr example.org www.example.org --key sxg.key -o sxg.csr"})
public final class CsrCommand extends SxgCommand {
  @Parameters(paramLabel = "HOST", arity = "1..*", description = "The names to cover.")
  private List<String> hosts;

  @Option(
      names = "--key",
      paramLabel = "FILE",
      required = true,
      description = "The P-256 key, or a pkcs11: URI. A file that is not there is made.")
  private String key;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      required = true,
      description = "Where to write the request.")
  private Path output;

  @Mixin private PassphraseOption passphrase;

  @Override
  protected int run() throws IOException {
    Path file = Pkcs11.isUri(key) ? Path.of("-") : context().path(key);
    boolean isFile = !Context.isDash(file);
    boolean exists = isFile && Files.exists(file, LinkOption.NOFOLLOW_LINKS);
    Overwrites.refuse(output, file, "the key");
    passphrase.protect(output);
    KeyPair made = isFile && !exists ? Keys.generateP256() : null;
    SigningKey signing =
        made != null
            ? Keys.of(made)
            : IdentityOptions.readKey(context(), key, passphrase.passphrase(context()));
    try (Output request = context().create(output)) {
      byte[] pem = CertificateRequest.create(signing, hosts).getBytes(US_ASCII);
      if (made != null) {
        Keys.write(made, file);
        err()
            .println(
                Terminal.safe(
                    "Made the key "
                        + context().name(file)
                        + ". Keep it secret, and out of the site."));
      }
      request.stream().write(pem);
      request.commit();
    }
    err().println("Send the request to a CA that issues CanSignHttpExchanges certificates.");
    err().println("It will want this in DNS: CAA 0 issue \"THE-CA; cansignhttpexchanges=yes\"");
    return ExitCode.OK;
  }
}
