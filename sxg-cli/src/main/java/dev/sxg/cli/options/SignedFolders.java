package dev.sxg.cli.options;

import dev.sxg.cli.Context;
import dev.sxg.cli.UsageException;
import dev.sxg.site.SignedFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Signed folders as the command line names them. */
public final class SignedFolders {
  private SignedFolders() {}

  /** Returns the signed folder that holds a file, if one does. Stdin is in none. */
  public static @Nullable SignedFolder around(Path file) throws IOException {
    return Context.isDash(file) ? null : SignedFolder.containing(file).orElse(null);
  }

  /** Lists the exchanges of a folder, and takes one with none for wrong usage. */
  public static List<Path> requireExchanges(Context context, Path folder) throws IOException {
    List<Path> exchanges = SignedFolder.open(folder).exchanges();
    if (exchanges.isEmpty()) {
      throw new UsageException(
          context.name(folder) + " holds no .sxg file; name the folder that sxg sign wrote");
    }
    return exchanges;
  }
}
