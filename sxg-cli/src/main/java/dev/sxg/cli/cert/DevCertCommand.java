package dev.sxg.cli.cert;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.DevCa;
import dev.sxg.cli.ExitCode;
import dev.sxg.cli.SxgCommand;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sxg dev-cert}. */
@Command(
    name = "dev-cert",
    description = {
      "Make a development CA and a signing certificate.",
      "It writes root.pem, cert.pem, key.pem, ocsp.der, cert.cbor and ct-logs.json. Run again, it keeps the CA and renews what has run out."
    },
    footer = {
      "%nExamples:",
      "  sxg dev-cert example.org '*.example.org' -o certs",
      "  sxg sign site --url https://example.org/ -o out \\",
      "      --key certs/key.pem --cert certs/cert.cbor",
      "  sxg verify out --trust certs/root.pem --ct-logs certs/ct-logs.json"
    })
public final class DevCertCommand extends SxgCommand {
  @Parameters(
      paramLabel = "HOST",
      arity = "1..*",
      description = "The names, wildcards or addresses to cover.")
  private List<String> hosts;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      required = true,
      description = "The CA's folder.")
  private Path folder;

  @Option(names = "--date", paramLabel = "TIME", description = "Take this time for now.")
  private @Nullable Instant date;

  @Mixin private ChainSummary summary;

  @Override
  protected int run() throws IOException {
    // A mistyped host should leave no folder behind.
    DevCa.normalizeHosts(hosts.toArray(String[]::new));
    InstantSource clock = date == null ? context().clock() : InstantSource.fixed(date);
    CertChain chain = DevCa.open(folder, clock).issue(hosts.toArray(String[]::new)).chain();
    summary.print(context(), folder, chain);
    err().println("For development only: no browser trusts this CA until you give it root.pem.");
    return ExitCode.OK;
  }
}
