package dev.sxg.cli.securitytxt;

import dev.sxg.disclosure.txt.TxtKind;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which rules apply. */
final class KindOption {
  @Option(
      names = "--kind",
      paramLabel = "KIND",
      description = "security or canary. Default: by the file's name, or else security.")
  private @Nullable TxtKind kind;

  Optional<TxtKind> given() {
    return Optional.ofNullable(kind);
  }

  /** The kind given, or else that of the first name which stands for one. */
  TxtKind of(Object... names) {
    Optional<TxtKind> found = given();
    for (Object name : names) {
      found = found.or(() -> TxtKind.ofName(name.toString()));
    }
    return found.orElse(TxtKind.SECURITY);
  }
}
