package dev.sxg.cli.securitytxt;

import dev.sxg.cli.ExitCode;
import dev.sxg.cli.SxgCommand;
import dev.sxg.cli.findings.Stdin;
import dev.sxg.cli.options.Overwrites;
import dev.sxg.cli.options.PassphraseOption;
import dev.sxg.disclosure.txt.TxtChecker;
import dev.sxg.disclosure.txt.TxtException;
import dev.sxg.disclosure.txt.TxtKind;
import dev.sxg.disclosure.txt.TxtSigner;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "sign",
    description = "Check a file, then give it an OpenPGP cleartext signature.",
    sortOptions = false,
    footer = {
      "%nExamples:",
      "  gpg --armor --export-secret-keys security@example.com > secret.asc",
      "  sxg securitytxt sign security.txt --key secret.asc -o signed.txt"
    })
final class ClearSignCommand extends SxgCommand {
  @Parameters(paramLabel = "FILE", description = "The unsigned file.")
  private Path file;

  @Option(
      names = "--key",
      paramLabel = "SECRET",
      required = true,
      description = "An OpenPGP secret key, armoured or binary.")
  private Path keyFile;

  @Option(
      names = "--signer",
      paramLabel = "FINGERPRINT",
      description = "Which key to use, if the key file holds several.")
  private @Nullable String fingerprint;

  @Mixin private PassphraseOption passphrase;
  @Mixin private KindOption kind;
  @Mixin private OutputOption output;

  @Override
  protected int run() throws IOException {
    Stdin.requireOneReader(List.of(file, keyFile));
    Overwrites.refuse(output.path(), keyFile, "the key");
    passphrase.protect(output.path());
    output.requireFree();
    byte[] unsigned = context().read(file, TxtChecker.MAX_BYTES);
    TxtKind rules = kind.of(file, output.path());
    Instant now = context().clock().instant();
    try (InputStream in = context().open(keyFile)) {
      TxtSigner signer = TxtSigner.read(in, this::askPassphrase);
      if (fingerprint != null) {
        signer = signer.using(fingerprint);
      }
      byte[] signed = signer.sign(unsigned, rules, now);
      output.write(context(), signed);
      TxtChecker checker = TxtChecker.of(rules).signedBy(signer.publicKeys());
      TxtPrinter.warnings(context(), checker.check(signed, now));
      return ExitCode.OK;
    } catch (TxtException e) {
      String subject = "to sign " + context().name(file) + " with " + context().name(keyFile);
      int exitCode = TxtPrinter.refused(context(), subject, e);
      switch (e.code()) {
        case "key.passphrase" -> err().println("Use --passphrase-file or SXG_PASSPHRASE.");
        case "key.ambiguous" -> err().println("Name the key with --signer.");
        default -> {}
      }
      return exitCode;
    }
  }

  private char[] askPassphrase() {
    try {
      return passphrase.passphrase(context()).get().clone();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
