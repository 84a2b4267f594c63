package dev.sxg.cli.findings;

import dev.sxg.cli.Context;
import dev.sxg.cli.ExitCode;
import dev.sxg.cli.options.PassphraseOption;
import dev.sxg.disclosure.txt.TxtException;
import dev.sxg.disclosure.txt.TxtSigner;
import dev.sxg.report.internal.support.Terminal;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What goes with an OpenPGP secret key: which of its keys, and its passphrase. */
public final class PgpKeyOptions {
  @Option(
      names = "--signer",
      paramLabel = "FINGERPRINT",
      description = "Which key to use, if the key file holds several.")
  private @Nullable String fingerprint;

  @Mixin private PassphraseOption passphrase = new PassphraseOption();

  public void protect(Path output) throws IOException {
    passphrase.protect(output);
  }

  public TxtSigner read(Context context, Path keyFile) throws IOException, TxtException {
    try (InputStream in = context.open(keyFile)) {
      TxtSigner signer = TxtSigner.read(in, () -> askPassphrase(context));
      return fingerprint == null ? signer : signer.using(fingerprint);
    }
  }

  /** Explains a refusal on stderr, and returns the exit code. */
  public static int refused(Context context, String subject, TxtException refusal) {
    context.err().println("sxg: refused " + Terminal.safe(subject));
    FindingsPrinter.list(context.err(), refusal.findings());
    switch (refusal.code()) {
      case "key.passphrase" -> context.err().println("Use --passphrase-file or SXG_PASSPHRASE.");
      case "key.ambiguous" -> context.err().println("Name the key with --signer.");
      default -> {}
    }
    return ExitCode.INVALID;
  }

  private char[] askPassphrase(Context context) {
    try {
      return passphrase.passphrase(context).get().clone();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
