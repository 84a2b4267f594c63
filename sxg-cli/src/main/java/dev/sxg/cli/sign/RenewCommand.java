package dev.sxg.cli.sign;

import dev.sxg.acme.CertificateRenewer;
import dev.sxg.cert.CertChain;
import dev.sxg.cli.Hints;
import dev.sxg.cli.SxgCommand;
import dev.sxg.cli.UsageException;
import dev.sxg.cli.options.IdentityOptions;
import dev.sxg.cli.options.SignedFolders;
import dev.sxg.report.Reason;
import dev.sxg.site.SiteChanges;
import dev.sxg.site.SiteSigner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PublicKey;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sxg renew}. */
@Command(
    name = "renew",
    header = "Extend the signatures of a signed folder, without its sources.",
    customSynopsis = "sxg renew DIR (--dev | --key FILE --cert FILE) [OPTIONS]",
    description = {
      "",
      "Each exchange is first proven whole and your own; any other is reported and left alone."
          + " Each keeps its lifetime. The chain is published again with a fresh OCSP answer.",
      ""
    },
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  sxg renew out --dev",
      "  sxg renew out --key key.pem --cert chain.pem --within 4d",
      "  sxg renew out --key new.key --cert new.pem --previous-cert old.pem"
    })
public final class RenewCommand extends SxgCommand {
  @Parameters(paramLabel = "DIR", description = "The signed folder.")
  private Path folder = Path.of("");

  @Mixin private SigningOptions signing = new SigningOptions();

  @Option(
      names = "--within",
      paramLabel = "TIME",
      description = "Leave what is up to date and does not expire this soon, such as 3d.")
  private @Nullable Duration within;

  @Option(
      names = "--previous-cert",
      paramLabel = "FILE",
      description =
          "An earlier certificate or public key whose exchanges are yours too. Those that `sxg acme` replaced are known.")
  private List<Path> previous = new ArrayList<>();

  @Option(
      names = "--validity-data",
      negatable = true,
      description = "Publish validity data in the folder, which remembers the choice.")
  private @Nullable Boolean validityData;

  @Option(
      names = "--inline-chain",
      description = "Put the chain into each exchange. One that carries it keeps it anyway.")
  private boolean inlineChain;

  @Option(names = "--dry-run", description = "Show what would change, and change nothing.")
  private boolean dryRun;

  @Mixin private StateOption state = new StateOption();

  @Mixin private SummaryPrinter printer = new SummaryPrinter();

  @Override
  protected Hints hints() {
    return Hints.COMMON
        .with(Reason.EXCHANGE_NOT_OWN, "--previous-cert names an earlier certificate")
        .with(Reason.SIGNATURE_CERT_URL, "see --cert-url");
  }

  @Override
  protected int run() throws IOException {
    signing.identity.check();
    SignedFolders.requireExchanges(context(), folder);
    signing.keepKeysOutOf(folder, context());

    List<PublicKey> earlier = new ArrayList<>();
    for (Path file : previous) {
      earlier.add(signing.identity.readPublic(context(), file));
    }
    Optional<Path> chainFile = signing.identity.chainFile(context());
    if (chainFile.isPresent()) {
      earlier.addAll(CertificateRenewer.previousKeys(chainFile.get()));
    }
    String[] hosts = signing.identity.isDev() ? devHosts(earlier) : new String[0];
    SiteSigner.Builder builder = SiteSigner.builder().inlineChain(inlineChain);
    earlier.forEach(builder::previousKey);
    state.applyTo(builder);
    Optional.ofNullable(within).ifPresent(builder::renewWithin);
    Optional.ofNullable(signing.lifetime).ifPresent(builder::renewalLifetime);
    Optional.ofNullable(validityData).ifPresent(builder::validityData);
    SiteChanges summary;
    try (Progress progress = new Progress(context(), "Renewing", printer.quiet)) {
      SiteSigner signer = signing.signer(builder.listener(progress), context(), dryRun, hosts);
      summary = dryRun ? signer.planRenewal(folder) : signer.renew(folder);
    }
    return printer.print(context(), summary, SiteChanges.Action.RENEWED, dryRun);
  }

  /** The development key never changes, so the exchanges that it signed tell the hosts. */
  private String[] devHosts(List<PublicKey> earlier) throws IOException {
    Path cert = context().path(IdentityOptions.DEV_FOLDER).resolve("cert.pem");
    List<PublicKey> keys = new ArrayList<>(earlier);
    if (Files.exists(cert)) {
      keys.add(signing.identity.readPublic(context(), cert));
    }
    if (keys.isEmpty()) {
      throw new UsageException(
          "there is no "
              + IdentityOptions.DEV_FOLDER
              + " here; run this where the site was signed");
    }
    List<String> hosts = SiteSigner.signedHosts(folder, keys);
    return (hosts.isEmpty() ? CertChain.read(cert).hosts() : hosts).toArray(String[]::new);
  }
}
