package dev.sxg.cli.cert;

import dev.sxg.acme.AcmeChallenge;
import dev.sxg.acme.CertificateInUse;
import dev.sxg.acme.CertificateRenewer;
import dev.sxg.cert.Certificates;
import dev.sxg.cert.Pkcs11;
import dev.sxg.cert.internal.support.Text;
import dev.sxg.cli.Context;
import dev.sxg.cli.ExitCode;
import dev.sxg.cli.Hints;
import dev.sxg.cli.HostPort;
import dev.sxg.cli.SxgCommand;
import dev.sxg.cli.UsageException;
import dev.sxg.report.Reason;
import dev.sxg.report.internal.support.Terminal;
import dev.sxg.site.CaaLookup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "acme",
    description = {
      "Get or renew a signing certificate from an ACME CA.",
      "It does nothing until the certificate is due, so it can run from cron."
    },
    sortOptions = false,
    footer = {
      "%nExamples:",
      "  sxg acme example.org --directory https://ca.example/acme --agree-tos \\",
      "    --state acme --key key.pem --cert chain.pem --webroot /srv/www",
      "  sxg acme '*.example.org' --directory https://ca.example/acme --agree-tos \\",
      "    --state acme --key key.pem --cert chain.pem --dns-hook ./set-txt"
    })
final class AcmeCommand extends SxgCommand {
  private static final int LONGEST_BINDING_KEY = 4096;

  @Parameters(paramLabel = "HOST", arity = "1..*", description = "The hosts to cover.")
  private List<String> hosts = new ArrayList<>();

  @Option(
      names = "--directory",
      paramLabel = "URL",
      required = true,
      description = "The CA's ACME directory.")
  private String directory = "";

  @Option(
      names = "--agree-tos",
      required = true,
      description = "Agree to the CA's terms of service.")
  private boolean agree;

  @Option(
      names = "--state",
      paramLabel = "DIR",
      required = true,
      description = "Where the account and unfinished orders are kept.")
  private Path state;

  @Option(
      names = "--key",
      paramLabel = "FILE",
      required = true,
      description = "Where the new private key goes.")
  private Path key;

  @Option(
      names = "--cert",
      paramLabel = "FILE",
      required = true,
      description = "Where the new chain goes, as PEM.")
  private Path cert;

  @Option(
      names = "--webroot",
      paramLabel = "DIR",
      description = "Answer HTTP-01 from this folder, which port 80 serves.")
  private @Nullable Path webroot;

  @Option(
      names = "--http-listen",
      paramLabel = "HOST:PORT",
      description = "Answer HTTP-01 here, such as 0.0.0.0:80.")
  private @Nullable HostPort listen;

  @Option(
      names = "--dns-hook",
      paramLabel = "PROGRAM",
      description = "Answer DNS-01 by PROGRAM present|cleanup NAME VALUE.")
  private @Nullable String hook;

  @Option(
      names = "--eab-kid",
      paramLabel = "ID",
      description = "The key ID for external account binding.")
  private @Nullable String bindingId;

  @Option(
      names = "--eab-key-file",
      paramLabel = "FILE",
      description = "A file with its key, in base64url.")
  private @Nullable Path bindingKey;

  @Option(
      names = "--email",
      paramLabel = "ADDRESS",
      description = "Where a new account gets the CA's notices.")
  private @Nullable String email;

  @Option(
      names = "--trust",
      paramLabel = "PEM",
      description = "Also trust these roots for the CA's TLS.")
  private List<Path> roots = new ArrayList<>();

  @Option(names = "--skip-caa", description = "Order without checking CAA records.")
  private boolean skipCaa;

  @Mixin private ResolverOption resolver = new ResolverOption();

  @Option(names = "--force", description = "Order even if the certificate is not due.")
  private boolean force;

  @Option(names = "--quiet", description = "Print only failures and warnings.")
  private boolean quiet;

  @Override
  protected int run() throws IOException {
    if (Context.isDash(key) || Context.isDash(cert) || Pkcs11.isUri(context().name(key))) {
      throw new UsageException("--key and --cert must name files, as each renewal writes both");
    }
    CertificateRenewer.Builder builder =
        CertificateRenewer.builder(directory, state).clock(context().clock());
    if (agree) {
      builder.agreeToTerms();
    }
    for (String host : hosts) {
      builder.host(host);
    }
    Optional.ofNullable(email).ifPresent(builder::email);
    challenge().ifPresent(builder::challenge);
    if (bindingId != null && bindingKey != null) {
      builder.externalAccount(
          bindingId, Text.decode(context().read(bindingKey, LONGEST_BINDING_KEY)));
    } else if (bindingId != null || bindingKey != null) {
      throw new UsageException("--eab-kid and --eab-key-file go together; give both");
    }
    List<X509Certificate> trusted = new ArrayList<>();
    for (Path file : roots) {
      trusted.addAll(Certificates.read(file));
    }
    CertificateRenewer renewer =
        (skipCaa ? builder.skipCaa() : builder.caa(resolver.lookup())).tlsRoots(trusted).build();
    CertificateInUse inUse = force ? renewer.renew(key, cert) : renewer.renewIfDue(key, cert);
    inUse.warnings().forEach(context()::warn);
    if (!quiet) {
      out()
          .println(
              Terminal.safe(
                  context().name(cert)
                      + (inUse.isRenewed()
                          ? ": installed a new certificate"
                          : ": not due for renewal")
                      + "; it expires at "
                      + inUse.chain().leaf().getNotAfter().toInstant()));
    }
    return ExitCode.OK;
  }

  @Override
  protected Hints hints() {
    return Hints.COMMON
        .with(CaaLookup.CAA, "or use --skip-caa")
        .with(CaaLookup.UNAVAILABLE, "use --resolver, or --skip-caa")
        .with(
            Reason.OCSP_UNAVAILABLE,
            "the next run installs the certificate once its responder answers")
        .with(CertificateRenewer.CHALLENGE, "see --webroot, --http-listen and --dns-hook");
  }

  private Optional<AcmeChallenge> challenge() throws IOException {
    List<AcmeChallenge> ways = new ArrayList<>();
    Optional.ofNullable(webroot).map(AcmeChallenge::webroot).ifPresent(ways::add);
    Optional.ofNullable(listen)
        .map(HostPort::toSocketAddress)
        .map(AcmeChallenge::listener)
        .ifPresent(ways::add);
    if (hook != null) {
      // A bare name that is no file here is looked for on the PATH.
      Path file = context().path(hook);
      ways.add(AcmeChallenge.dnsHook(Files.exists(file) ? file.toAbsolutePath() : Path.of(hook)));
    }
    if (ways.size() > 1) {
      throw new UsageException("give only one of --webroot, --http-listen and --dns-hook");
    }
    return ways.stream().findFirst();
  }
}
