package dev.sxg.cli.cert;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.Ocsp;
import dev.sxg.cert.internal.support.SmallFiles;
import dev.sxg.cli.ExitCode;
import dev.sxg.cli.SxgCommand;
import dev.sxg.cli.options.IdentityOptions;
import dev.sxg.cli.options.Overwrites;
import dev.sxg.cli.options.PassphraseOption;
import dev.sxg.cli.options.Responder;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code sxg chain}. */
@Command(
    name = "chain",
    description = {
      "Pack certificates, OCSP and SCTs as application/cert-chain+cbor.",
      "An OCSP answer that fails a check is never packed."
    },
    footer = {
      "%nExamples:",
      "  sxg chain --cert fullchain.pem -o cert.cbor",
      "  sxg chain --cert fullchain.pem --ocsp ocsp.der --sct log1.sct -o cert.cbor"
    })
public final class ChainCommand extends SxgCommand {
  @Option(
      names = "--cert",
      paramLabel = "PEM",
      required = true,
      description = "The certificate and its issuers, in any order.")
  private Path cert;

  @Option(
      names = "--ocsp",
      paramLabel = "DER",
      description = "An OCSP answer. Default: ask the certificate's responder.")
  private @Nullable Path ocsp;

  @Option(
      names = "--sct",
      paramLabel = "FILE",
      description = "An SCT or a list of them, in binary. May be repeated.")
  private List<Path> scts = new ArrayList<>();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      required = true,
      description = "Where to write the chain.")
  private Path output;

  @Option(names = "--date", paramLabel = "TIME", description = "Take this time for now.")
  private @Nullable Instant date;

  @Mixin private PassphraseOption passphrase;
  @Mixin private ChainSummary summary;

  @Override
  protected int run() throws IOException {
    Instant now = date != null ? date : context().clock().instant();
    CertChain chain = IdentityOptions.readChain(context(), cert, passphrase.passphrase(context()));
    keepSources(chain);
    refuseUnfit(chain, now);
    if (!scts.isEmpty()) {
      CertChain bare = chain;
      List<byte[]> contents = new ArrayList<>();
      for (Path file : scts) {
        byte[] content = context().read(file, CertChain.MAX_BYTES, Reason.SCT_MALFORMED);
        SmallFiles.naming(context().name(file), () -> bare.withScts(List.of(content)));
        contents.add(content);
      }
      chain = chain.withScts(contents);
    }
    if (ocsp == null) {
      InstantSource clock = date != null ? () -> now : context().clock();
      chain = Ocsp.staple(chain, new Responder(cert, clock), clock);
    } else {
      chain = IdentityOptions.withOcsp(context(), chain, ocsp);
      SxgException.throwIfFailed(chain.checkOcsp(now));
    }

    context().write(output, chain.encoded());
    summary.print(context(), output, chain);
    return ExitCode.OK;
  }

  /** A chain may be made ready before its certificate begins. */
  private void refuseUnfit(CertChain chain, Instant now) throws SxgException {
    List<Check> checks = new ArrayList<>();
    for (Check check : chain.checkForSigning(null, now)) {
      if (check.isFailed() && check.reason().equals(Reason.CERT_NOT_YET_VALID)) {
        context().warn(hints().addTo(check).toString());
      } else {
        checks.add(check);
      }
    }
    SxgException.throwIfFailed(checks);
  }

  /** A chain may be refreshed in place, but a PEM file may hold the only copy of a key. */
  private void keepSources(CertChain chain) throws IOException {
    if (Overwrites.isSame(output, cert)
        && !Arrays.equals(context().read(cert, CertChain.MAX_BYTES), chain.encoded())) {
      Overwrites.refuse(output, cert, "the certificate");
    }
    Overwrites.refuse(output, ocsp, "the OCSP answer");
    for (Path sct : scts) {
      Overwrites.refuse(output, sct, "an SCT");
    }
    passphrase.protect(output);
  }
}
