package dev.sxg.site.internal.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.internal.support.AtomicFile;
import dev.sxg.cert.internal.support.Sha256;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/** The names in a signed folder. */
public final class Layout {
  public static final String SUFFIX = ".sxg";
  public static final String STATE = ".sxg-state";
  public static final String LOCK = ".sxg-lock";

  static final String JOURNAL = ".sxg-journal";

  /** An empty file that marks a signed folder whose record is in a state folder. */
  static final String APART = ".sxg-apart";

  /** The folder of chains and validity data. */
  public static final String RESERVED = ".well-known/sxg";

  /**
   * What a folder holds.
   *
   * @param exchanges sorted, with the links to files among them
   * @param leftovers the temporary files of a run that was killed
   */
  public record Listing(List<Path> exchanges, List<Path> leftovers) {}

  private static final String ALIAS_MARK = ".~";
  private static final int ALIAS_DIGITS = 16;

  private Layout() {}

  /** Returns the name under which a file is signed for one more URL, such as one with a query. */
  public static String aliasName(String source, String url) {
    return source
        + ALIAS_MARK
        + HexFormat.of().formatHex(Sha256.of(url.getBytes(UTF_8)), 0, ALIAS_DIGITS / 2);
  }

  /** Returns the file that a name is an alias of for this URL, or else the name itself. */
  public static String sourceName(String name, String url) {
    String source =
        name.substring(0, Math.max(0, name.length() - ALIAS_MARK.length() - ALIAS_DIGITS));
    return name.startsWith(ALIAS_MARK, source.length()) && aliasName(source, url).equals(name)
        ? source
        : name;
  }

  /** Returns whether a folder was signed as a site. */
  public static boolean isRoot(Path folder) {
    return Files.isDirectory(folder.resolve(RESERVED)) || hasRecord(folder);
  }

  /** Returns whether a folder has a record, in it or in a state folder. */
  public static boolean hasRecord(Path folder) {
    return Files.exists(folder.resolve(STATE)) || Files.exists(folder.resolve(APART));
  }

  /** Returns the nearest folder above a path that was signed as a site. */
  public static Optional<Path> rootAbove(Path path) {
    Path above = path.toAbsolutePath().normalize().getParent();
    while (above != null && !isRoot(above)) {
      above = above.getParent();
    }
    return Optional.ofNullable(above);
  }

  /**
   * Refuses a folder inside or around a signed one, where nobody would find a chain or validity
   * data. A folder of exchanges that were signed one by one passes.
   */
  public static void requireRoot(Path folder) throws IOException {
    Path real = folder.toRealPath();
    if (isRoot(real)) {
      return;
    }
    List<Path> exchanges = list(real).exchanges();
    Optional<Path> above = rootAbove(real);
    Optional<Path> root =
        above.or(() -> exchanges.stream().flatMap(file -> rootAbove(file).stream()).findFirst());
    if (root.isPresent()) {
      throw new FileSystemException(
          folder.toString(),
          root.get().toString(),
          "%s the signed folder %s; name that folder"
              .formatted(above.isPresent() ? "is inside" : "holds", root.get()));
    } else if (exchanges.isEmpty()) {
      throw new FileSystemException(
          folder.toString(), null, "holds no .sxg file; name the signed folder");
    }
  }

  /** Lists a folder, and follows no link to another. */
  public static Listing list(Path folder) throws IOException {
    Listing listing = new Listing(new ArrayList<>(), new ArrayList<>());
    Path real = folder.toRealPath();
    Files.walkFileTree(
        real,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            String name = String.valueOf(file.getFileName());
            Path named = real.equals(folder) ? file : folder.resolve(real.relativize(file));
            if (attributes.isRegularFile() && AtomicFile.isTemporary(file)) {
              listing.leftovers().add(named);
            } else if (name.regionMatches(
                    true, name.length() - SUFFIX.length(), SUFFIX, 0, SUFFIX.length())
                && (attributes.isRegularFile() || Files.isRegularFile(file))) {
              listing.exchanges().add(named);
            }
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException e) throws IOException {
            // A run that is signing the folder renames its temporary files away.
            if (e instanceof NoSuchFileException) {
              return FileVisitResult.CONTINUE;
            }
            throw e;
          }
        });
    listing.exchanges().sort(null);
    return listing;
  }
}
