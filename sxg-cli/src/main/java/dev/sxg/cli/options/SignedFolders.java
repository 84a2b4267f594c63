package dev.sxg.cli.options;

import dev.sxg.cli.Context;
import dev.sxg.cli.UsageException;
import dev.sxg.site.SignedFolder;
import dev.sxg.site.internal.folder.Layout;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Signed folders as the command line names them. */
public final class SignedFolders {
  private SignedFolders() {}

  /** Returns the signed folder that holds a file, if one does. Stdin is in none. */
  public static @Nullable SignedFolder around(Path file) throws IOException {
    return Context.isDash(file) ? null : SignedFolder.containing(file).orElse(null);
  }

  /**
   * Refuses a folder inside or around a signed one, where nobody would find a chain or validity
   * data. A folder of exchanges that were signed one by one passes.
   */
  public static void requireRoot(Context context, Path folder) throws IOException {
    Path real = folder.toRealPath();
    if (Layout.isRoot(real)) {
      return;
    }
    Optional<Path> root = Layout.rootAbove(real);
    String relation = root.isPresent() ? " is inside" : " holds";
    if (root.isEmpty()) {
      root =
          SignedFolder.open(real).exchanges().stream()
              .flatMap(file -> Layout.rootAbove(file).stream())
              .findFirst();
    }
    if (root.isPresent()) {
      throw new UsageException(
          "%s%s the signed folder %s; name that folder"
              .formatted(context.name(folder), relation, context.name(root.get())));
    }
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
