package dev.sxg.disclosure.txt;

import static dev.sxg.disclosure.txt.internal.notes.Notes.NO_LINE;

import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.txt.internal.notes.Code;
import dev.sxg.disclosure.txt.internal.notes.Notes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the files that apply to a folder, as a site's root or by canary.txt's scope (3.1). */
final class FolderScope {
  private static final String WELL_KNOWN = ".well-known";

  private final TxtChecker checker;
  private final TxtKind kind;
  private final Instant at;
  private final Map<Path, TxtReport> reports = new LinkedHashMap<>();

  FolderScope(TxtChecker checker, TxtKind kind, Instant at) {
    this.checker = checker;
    this.kind = kind;
    this.at = at;
  }

  Map<Path, TxtReport> check(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      throw new NotDirectoryException(folder.toString());
    }
    if (kind == TxtKind.SECURITY) {
      checkSite(folder);
    } else {
      checkTree(folder);
    }
    return Collections.unmodifiableMap(reports);
  }

  private void checkSite(Path folder) throws IOException {
    Optional<Path> wellKnown = fileIn(folder.resolve(WELL_KNOWN));
    Optional<Path> top = fileIn(folder);
    Notes notes = new Notes();
    if (wellKnown.isPresent()) {
      if (top.isPresent() && Files.mismatch(top.get(), wellKnown.get()) >= 0) {
        notes.warning(
            Code.LOCATION_SHADOWED,
            NO_LINE,
            top.get() + " differs from this file, and readers must ignore it",
            "remove it, or make it a copy");
      }
      report(wellKnown.get(), notes);
    } else if (top.isPresent()) {
      if (!folder.toRealPath().endsWith(WELL_KNOWN)) {
        Placement.notePath(Level.WARNING, top.get().toString(), kind, notes);
      }
      report(top.get(), notes);
    } else {
      missing(folder, "the folder has no security.txt", "put one in its .well-known folder");
    }
  }

  private void checkTree(Path folder) throws IOException {
    Optional<Path> own = fileIn(folder);
    Optional<Path> published = fileIn(folder.resolve(WELL_KNOWN));
    Optional<Path> applying = own.isPresent() || published.isEmpty() ? nearest(folder) : published;
    if (applying.isEmpty()) {
      missing(
          folder,
          "no canary.txt applies: there is none in the folder or above it",
          "put one in the folder; one in a subfolder or a sibling does not cover it");
    } else {
      reportScope(applying.get());
    }
    for (Path file : below(folder)) {
      if (!reports.containsKey(file)) {
        reportScope(file);
      }
    }
  }

  /** Links are resolved first: what counts is where the folder really lies. */
  private Optional<Path> nearest(Path folder) throws IOException {
    Optional<Path> found = fileIn(folder);
    Path above = folder.toRealPath().getParent();
    while (found.isEmpty() && above != null) {
      found = fileIn(above);
      above = above.getParent();
    }
    return found;
  }

  private List<Path> below(Path folder) throws IOException {
    Path real = folder.toRealPath();
    try (Stream<Path> paths = Files.walk(real)) {
      return paths
          .filter(path -> path.endsWith(kind.fileName()) && Files.isRegularFile(path))
          .map(path -> folder.resolve(real.relativize(path)))
          .sorted()
          .toList();
    } catch (UncheckedIOException e) {
      throw Objects.requireNonNull(e.getCause());
    }
  }

  private Optional<Path> fileIn(Path folder) {
    return Optional.of(folder.resolve(kind.fileName())).filter(Files::isRegularFile);
  }

  private void reportScope(Path file) throws IOException {
    Notes notes = new Notes();
    Path folder = file.resolveSibling("").toAbsolutePath().normalize();
    notes.info(
        Code.SCOPE_FOLDER,
        NO_LINE,
        "on a file system it applies to " + folder + " and its subfolders, and to no other",
        "");
    report(file, notes);
  }

  private void report(Path file, Notes notes) throws IOException {
    reports.put(file, checker.check(TxtChecker.read(file), at, List.of(), notes));
  }

  private void missing(Path folder, String message, String cure) {
    Notes notes = new Notes();
    notes.error(Code.FILE_MISSING, NO_LINE, message, cure);
    reports.put(folder, checker.unread(notes));
  }
}
