package dev.sxg.cli.securitytxt;

import dev.sxg.cli.ExitCode;
import dev.sxg.cli.SxgCommand;
import dev.sxg.cli.findings.PgpKeyOptions;
import dev.sxg.cli.findings.Stdin;
import dev.sxg.cli.options.Overwrites;
import dev.sxg.disclosure.txt.TxtChecker;
import dev.sxg.disclosure.txt.TxtException;
import dev.sxg.disclosure.txt.TxtKind;
import dev.sxg.disclosure.txt.TxtSigner;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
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

  @Mixin private PgpKeyOptions key;
  @Mixin private KindOption kind;
  @Mixin private OutputOption output;

  @Override
  protected int run() throws IOException {
    Stdin.requireOneReader(List.of(file, keyFile));
    Overwrites.refuse(output.path(), keyFile, "the key");
    key.protect(output.path());
    output.requireFree();
    byte[] unsigned = context().read(file, TxtChecker.MAX_BYTES);
    TxtKind rules = kind.of(file, output.path());
    Instant now = context().clock().instant();
    try {
      TxtSigner signer = key.read(context(), keyFile);
      byte[] signed = signer.sign(unsigned, rules, now);
      output.write(context(), signed);
      TxtChecker checker = TxtChecker.of(rules).signedBy(signer.publicKeys());
      TxtPrinter.warnings(context(), checker.check(signed, now));
      return ExitCode.OK;
    } catch (TxtException e) {
      String subject = "to sign " + context().name(file) + " with " + context().name(keyFile);
      return PgpKeyOptions.refused(context(), subject, e);
    }
  }
}
