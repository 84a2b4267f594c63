package dev.sxg.site.internal.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.internal.support.RealPaths;
import dev.sxg.cert.internal.support.Sha256;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.site.internal.config.FilePattern;
import dev.sxg.site.internal.config.SiteSettings;
import dev.sxg.site.internal.folder.FileNames;
import dev.sxg.site.internal.folder.Layout;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The files of a site that are to be signed, and those passed over, each by its path. */
public final class SourceTree {
  private static final String WELL_KNOWN = ".well-known";

  /** Links to folders of links to folders multiply without ever forming a loop. */
  private static final int MAX_NESTED_LINKS = 3;

  /** How many folders may lie between the root and a file. */
  private static final int MAX_DEPTH = 100;

  private static final Pattern HOST_FILE = Pattern.compile("_(headers|redirects)(\\.(gz|br|zst))?");
  private static final List<String> COMPRESSED = List.of(".gz", ".br", ".zst");

  private final Path root;
  private final Path output;
  private final SiteSettings settings;
  private @Nullable Path stateFolder;
  private boolean fetched;
  private final int enough;
  private final Set<Path> secrets = new HashSet<>();
  private final Set<Path> entered = new HashSet<>();
  private final List<String> excluded = new ArrayList<>();
  private final Map<String, Path> files = new TreeMap<>();
  private final Map<String, String> skipped = new TreeMap<>();
  private final Map<String, String> fetchedUrls = new HashMap<>();
  private final Set<String> held = new HashSet<>();
  private final Set<String> barred = new HashSet<>();
  private final Map<String, Reason> skipReasons = new TreeMap<>();
  private final Map<String, IOException> unreadable = new TreeMap<>();

  private SourceTree(Path root, Path output, SiteSettings settings, int enough) {
    this.enough = enough;
    this.root = root;
    this.output = output;
    this.settings = settings;
  }

  /**
   * Walks a folder.
   *
   * @throws IllegalArgumentException if the output holds the source, or there is nothing to sign
   */
  public static SourceTree walk(Path source, Path output, SiteSettings settings)
      throws IOException {
    return walk(source, output, settings, Integer.MAX_VALUE);
  }

  private static SourceTree walk(Path source, Path output, SiteSettings settings, int enough)
      throws IOException {
    checkFolders(source, output);
    SourceTree tree = new SourceTree(source.toRealPath(), RealPaths.of(output), settings, enough);
    for (Path secret : settings.secrets) {
      if (Files.isRegularFile(secret)) {
        tree.secrets.add(secret.toRealPath());
      }
    }
    tree.stateFolder = settings.stateFolder == null ? null : RealPaths.of(settings.stateFolder);
    tree.enter(tree.root, "", 0);
    if (tree.files.isEmpty() && tree.unreadable.isEmpty()) {
      throw new IllegalArgumentException(
          "the source has no file to sign (%d skipped), so nothing was changed; check its name and any globs"
              .formatted(tree.skipped.size()));
    }
    return tree;
  }

  /**
   * Starts the tree of a site that is fetched. Its root is no folder, and only tells sites apart.
   */
  public static SourceTree fetched(SiteUrl site, Path output, SiteSettings settings) {
    Path root =
        Path.of("/fetched", HexFormat.of().formatHex(Sha256.of(site.base().getBytes(UTF_8))));
    SourceTree tree = new SourceTree(root, output, settings, Integer.MAX_VALUE);
    tree.fetched = true;
    return tree;
  }

  /** Returns whether the globs let a path be signed. */
  public boolean admits(String path) {
    if (FilePattern.anyMatches(settings.exclude, path)) {
      excluded.add(path);
      return false;
    }
    return settings.include.isEmpty() || FilePattern.anyMatches(settings.include, path);
  }

  /** Adds what was fetched from a URL, under the name of its path or an alias of that. */
  public void add(String name, String path, String url, Path file) {
    files.put(name, file);
    fetchedUrls.put(name, url);
    settings.aliasPaths.put(name, path);
  }

  /** Returns whether each file is the answer for one URL, and so for no other spelling of it. */
  public boolean isFetched() {
    return fetched;
  }

  /** Passes a file over, so that it loses its exchange. */
  public void skip(String name, String why) {
    files.remove(name);
    skipped.put(name, why);
  }

  /** Refuses a file, which loses its exchange. */
  public void bar(String name, SxgException why) {
    barred.add(name);
    unreadable.put(name, why);
  }

  /** Leaves a name's exchange as it is. */
  public void hold(String name) {
    held.add(name);
  }

  boolean hasOutput() {
    return isSigned(output);
  }

  /** Returns the compressed files that lie beside their sources. */
  public List<String> precompressed() {
    List<String> twins = new ArrayList<>();
    for (String name : files.keySet()) {
      for (String suffix : COMPRESSED) {
        if (name.endsWith(suffix)
            && files.containsKey(name.substring(0, name.length() - suffix.length()))) {
          twins.add(name);
        }
      }
    }
    return twins;
  }

  /** Refuses what a walk would, but stops at the first file to sign. */
  public static void check(Path source, Path output, SiteSettings settings) throws IOException {
    walk(source, output, settings, 1);
  }

  /** Refuses a source that lies in the output, or that is a signed folder. */
  private static void checkFolders(Path source, Path output) throws IOException {
    Path root = source.toRealPath();
    if (root.startsWith(RealPaths.of(output))) {
      throw new IllegalArgumentException(
          "the output folder is the source or holds it; give it a folder of its own");
    } else if (isSigned(root)) {
      throw new SxgException(
          SiteReasons.SIGNED_SOURCE,
          "the source is itself a signed folder",
          "sign its sources, or renew it");
    }
  }

  /** Returns the folder's real path. */
  public Path root() {
    return root;
  }

  public Map<String, Path> files() {
    return files;
  }

  /** Returns why each file or folder was passed over, except those that a glob left out. */
  public Map<String, String> skipped() {
    return skipped;
  }

  /** Returns the reason for each skip that a setting would undo. */
  public Map<String, Reason> skipReasons() {
    return skipReasons;
  }

  /** Refuses a path with too many folders. */
  public static void checkDepth(String name) throws SxgException {
    if (name.chars().filter(c -> c == '/').count() > MAX_DEPTH) {
      throw new SxgException(
          SiteReasons.TOO_DEEP,
          "it is more than " + MAX_DEPTH + " folders deep",
          "move it up, or exclude it");
    }
  }

  public Map<String, IOException> unreadable() {
    return unreadable;
  }

  /** Returns the globs that apply to nothing. A mistyped one would publish what it was to hide. */
  public Set<String> idleGlobs() {
    Set<String> idle = new LinkedHashSet<>();
    addIdle(settings.exclude, excluded, idle);
    addIdle(
        settings.choosingGlobs(),
        isFetched() ? settings.aliasPaths.values() : files.keySet(),
        idle);
    return idle;
  }

  private static void addIdle(List<FilePattern> globs, Collection<String> names, Set<String> idle) {
    for (FilePattern glob : globs) {
      if (names.stream().noneMatch(glob::matches)) {
        idle.add(glob.toString());
      }
    }
  }

  /** Returns whether a path is a source still, or may be for all that could be read. */
  public boolean mayHold(String name) {
    if (files.containsKey(name) || held.contains(name)) {
      return true;
    } else if (unreadable.containsKey(name)) {
      return !barred.contains(name);
    } else if (fetched) {
      return false;
    }
    for (int slash = name.indexOf('/'); slash >= 0; slash = name.indexOf('/', slash + 1)) {
      if (unreadable.containsKey(name.substring(0, slash))) {
        return true;
      }
    }
    return false;
  }

  private void enter(Path folder, String prefix, int links) throws IOException {
    List<Path> entries = new ArrayList<>();
    try (DirectoryStream<Path> stream = Files.newDirectoryStream(folder)) {
      stream.forEach(entries::add);
    } catch (DirectoryIteratorException e) {
      throw new IOException(e.getMessage(), e);
    }
    entered.add(folder);
    for (Path entry : entries) {
      if (files.size() >= enough) {
        break;
      }
      Optional<String> last = FileNames.name(entry);
      String name = prefix.concat(last.orElseGet(() -> String.valueOf(entry.getFileName())));
      if (FilePattern.anyMatches(settings.exclude, name)) {
        excluded.add(name);
        continue;
      }
      try {
        String why = last.isEmpty() ? "its name is not UTF-8" : visit(entry, name, links);
        if (why != null) {
          skipped.put(name, why);
        }
      } catch (IOException e) {
        unreadable.put(name, e);
      }
    }
    entered.remove(folder);
  }

  /** Takes a file or enters a folder, or else returns why not. */
  private @Nullable String visit(Path entry, String name, int links) throws IOException {
    if (isHidden(entry)) {
      return "its name starts with a dot";
    } else if (HOST_FILE.matcher(name).matches()) {
      return "it is meant for the web host, and is not published";
    } else if (name.equals(Layout.RESERVED)) {
      return "chains and validity data are published under this name";
    }
    BasicFileAttributes attributes =
        Files.readAttributes(entry, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
    if (!attributes.isSymbolicLink()) {
      return take(entry, attributes, name, links);
    } else if (!Files.exists(entry)) {
      return "a link that leads nowhere, or in a loop";
    }
    Path target = entry.toRealPath();
    if (!target.startsWith(root) && !settings.followLinks) {
      skipReasons.put(name, SiteReasons.LINK_LEAVES);
      return "a link that leaves the folder";
    }
    for (Path part : root.relativize(target)) {
      if (!part.toString().equals("..") && isHidden(part)) {
        return "a link to a name that starts with a dot";
      }
    }
    return take(target, Files.readAttributes(target, BasicFileAttributes.class), name, links + 1);
  }

  private @Nullable String take(Path real, BasicFileAttributes attributes, String name, int links)
      throws IOException {
    if (real.startsWith(output)) {
      return "it is the output";
    } else if (stateFolder != null && real.startsWith(stateFolder)) {
      return "it holds the output's record";
    } else if (secrets.contains(real)) {
      return "it holds the signing key or its passphrase";
    } else if (attributes.isRegularFile()) {
      if (settings.include.isEmpty() || FilePattern.anyMatches(settings.include, name)) {
        files.put(name, real);
      }
      return null;
    } else if (!attributes.isDirectory()) {
      return "a pipe, socket or device";
    } else if (links > 0 && entered.stream().anyMatch(open -> open.startsWith(real))) {
      return "a link that leads in a loop";
    } else if (links > MAX_NESTED_LINKS) {
      return "a link to a folder behind " + MAX_NESTED_LINKS + " others";
    } else if (isSigned(real)) {
      return "a signed folder";
    }
    checkDepth(name + "/");
    enter(real, name.concat("/"), links);
    return null;
  }

  private static boolean isSigned(Path folder) {
    return Layout.hasRecord(folder);
  }

  private static boolean isHidden(Path path) {
    return isHidden(String.valueOf(path.getFileName()));
  }

  /** Returns whether one part of a path keeps it from being published. */
  public static boolean isHidden(String name) {
    return name.startsWith(".") && !name.equals(WELL_KNOWN);
  }

  /** Returns the URL that a file is signed for. */
  public String urlOf(String name, SiteUrl site) {
    String asked = fetchedUrls.get(name);
    return asked != null ? asked : site.of(name, settings.cleanUrls);
  }

  /** Returns whether a file is a server's answer, which holds only for the URL that was asked. */
  public boolean isFetched(String name) {
    return fetchedUrls.containsKey(name);
  }
}
