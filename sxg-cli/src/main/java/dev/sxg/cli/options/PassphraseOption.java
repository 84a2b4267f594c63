package dev.sxg.cli.options;

import dev.sxg.cert.Passphrase;
import dev.sxg.cert.internal.support.Text;
import dev.sxg.cli.Context;
import dev.sxg.cli.UsageException;
import dev.sxg.report.internal.support.Terminal;
import java.io.Console;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a passphrase or PIN comes from: a file, the environment, or else a prompt. */
public final class PassphraseOption {
  private static final String VARIABLE = "SXG_PASSPHRASE";
  private static final int MAX_BYTES = 65_536;

  @Option(
      names = "--passphrase-file",
      paramLabel = "FILE",
      description =
          "Read the key's passphrase or PIN from the first line of this file. Default: "
              + VARIABLE
              + ", or else a prompt.")
  private @Nullable Path file;

  private char @Nullable [] known;

  /** Returns the source. It is asked only if a key needs it, and asks the user once at most. */
  public Passphrase passphrase(Context context) {
    return passphrase(context, "the key");
  }

  /** Returns the source, with a prompt that names what it unlocks. */
  public Passphrase passphrase(Context context, String what) {
    return new Passphrase() {
      @Override
      public char[] get() throws IOException {
        if (known == null) {
          known = ask(context, what);
        }
        return known;
      }
    };
  }

  /** Returns the file that holds the passphrase, if one was named. */
  public Optional<Path> file() {
    return Optional.ofNullable(file);
  }

  /** Refuses an output that would replace the passphrase's file. */
  public void protect(Path output) throws IOException {
    Overwrites.refuse(output, file, "the passphrase");
  }

  private char[] ask(Context context, String what) throws IOException {
    if (file != null) {
      byte[] content = context.read(file, MAX_BYTES);
      if (content.length > MAX_BYTES) {
        throw new UsageException(
            context.name(file) + ": too large for a passphrase; name the file that holds it");
      }
      return Text.decode(content).lines().findFirst().orElse("").toCharArray();
    }
    Optional<String> variable = context.env(VARIABLE);
    if (variable.isPresent()) {
      return variable.get().toCharArray();
    }
    Optional<Console> console = context.console();
    if (console.isEmpty()) {
      context.warn(
          "there is no terminal to ask for a passphrase; use --passphrase-file or " + VARIABLE);
      return new char[0];
    }
    char[] typed = console.get().readPassword("Passphrase for %s: ", Terminal.safe(what));
    return typed == null ? new char[0] : typed;
  }
}
