package dev.sxg.cli.securitytxt;

import dev.sxg.cert.Passphrase;
import dev.sxg.cert.internal.io.Text;
import dev.sxg.cli.Context;
import dev.sxg.cli.UsageException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A passphrase from a file, the environment or a person, and never from the command line. */
final class PassphraseOption {
  private static final int MAX_BYTES = 64 * 1024;

  @Option(
      names = "--passphrase-file",
      paramLabel = "FILE",
      description = "Its first line unlocks the key. Default: SXG_PASSPHRASE, or a prompt.")
  private @Nullable Path file;

  Passphrase source(Context context) {
    return () -> read(context);
  }

  private char[] read(Context context) throws IOException {
    if (file != null) {
      byte[] content = context.read(file, MAX_BYTES);
      if (content.length > MAX_BYTES) {
        throw new UsageException(
            context.name(file) + " is too large to be a passphrase; name another file");
      }
      return Text.decode(content).lines().findFirst().orElse("").toCharArray();
    }
    Optional<char[]> fromEnvironment = context.env("SXG_PASSPHRASE").map(String::toCharArray);
    return fromEnvironment
        .or(() -> context.console().map(console -> console.readPassword("Passphrase: ")))
        .orElse(new char[0]);
  }
}
