package dev.sxg.jetty.site.internal;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.internal.support.SmallFiles;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Reason;
import dev.sxg.site.SignedFolder;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/**
 * Finds the files of a signed folder by URL. It follows changes to the folder, and yields nothing
 * that is hidden or outside it. All paths are canonical. Thread-safe.
 */
public final class Catalog {
  static final String INDEX = "index.html";
  private static final long REST_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** Misses cause scans, which may take up a tenth of the time at most. */
  private static final int REST_PER_SCAN = 10;

  /**
   * An exchange in the folder.
   *
   * @param name the path of its file from the folder, starting with a slash
   * @param url the URL that it is signed for
   */
  public record Listed(String name, WebUrl url) {
    public String path() {
      return UrlPaths.canonical(url.path());
    }

    String spelling() {
      return target(url.path(), url.query());
    }

    /** Returns whether a path is its own, or that of the page's file. */
    boolean isAt(String asked) {
      return List.of(path(), path() + INDEX, path() + ".html").contains(asked);
    }
  }

  private record Scan(
      List<Listed> all,
      Map<String, Listed> byTarget,
      Map<String, Listed> bySpelling,
      String base,
      long restsUntil) {}

  private final Path folder;
  private volatile Scan scan;

  public Catalog(Path folder) throws IOException {
    this.folder = SignedFolder.open(folder).path().toAbsolutePath();
    this.scan = scan();
  }

  /** Returns the folder, absolute but with its links kept, as a deploy may switch one. */
  public Path folder() {
    return folder;
  }

  /** Returns the exchanges as of the last scan, sorted by file. */
  public List<Listed> all() {
    return scan.all();
  }

  /** Returns the path that the site is signed under, with a slash at each end. */
  public String base() {
    return scan.base();
  }

  /** Returns the path at which an exchange's own file is served. */
  public String pathOfFile(Listed listed) {
    return base() + listed.name().substring(1);
  }

  /** Finds a file by its path under the site's base or, failing that, under the root. */
  public Optional<Path> file(String path) {
    return underBase(path).flatMap(this::named).or(() -> named(path));
  }

  /** Finds an exchange that is signed for a path and query, however the path is escaped. */
  public Optional<Listed> signedFor(String path, Optional<String> query) {
    String target = target(path, query);
    List<String> names = new ArrayList<>();
    sourcesAt(path).forEach(source -> names.add(source + SignedFolder.SUFFIX));
    Optional.ofNullable(scan.byTarget().get(target)).ifPresent(known -> names.add(known.name()));
    return names.stream()
        .flatMap(name -> read(name).stream())
        .filter(listed -> target(listed.path(), listed.url().query()).equals(target))
        .findFirst();
  }

  /** Finds the exchange that is signed for exactly this path and query, escapes included. */
  public Optional<Listed> signedAs(String spelling) {
    String path = UrlPaths.canonical(spelling.split("\\?", 2)[0]);
    List<String> names = new ArrayList<>();
    for (String source : sourcesAt(path)) {
      names.add(source + SignedFolder.SUFFIX);
      scan.all().stream()
          .limit(1)
          .forEach(any -> names.add(SignedFolder.aliasFile(source, any.url().origin() + spelling)));
    }
    Optional.ofNullable(scan.bySpelling().get(spelling))
        .ifPresent(known -> names.add(known.name()));
    return names.stream()
        .flatMap(name -> read(name).stream())
        .filter(listed -> listed.spelling().equals(spelling))
        .findFirst();
  }

  /** Finds the exchange for exactly this URL. */
  public Optional<Listed> signedFor(String url) {
    return WebUrl.parse(url)
        .flatMap(
            wanted ->
                signedAs(target(wanted.path(), wanted.query()))
                    .filter(listed -> listed.url().origin().equals(wanted.origin())));
  }

  private List<String> sourcesAt(String path) {
    return underBase(path)
        .map(name -> List.of(name.endsWith("/") ? name + INDEX : name, name + ".html"))
        .orElse(List.of());
  }

  /** Finds the exchange of the source file at a path, whatever URL it is signed for. */
  public Optional<Listed> madeFrom(String path) {
    return underBase(path).flatMap(name -> read(name + SignedFolder.SUFFIX));
  }

  /** Opens an exchange. */
  public StoredExchange open(Listed listed) throws IOException {
    return StoredExchange.open(
        named(listed.name()).orElseThrow(() -> new NoSuchFileException(listed.name())));
  }

  /** Returns the head of an exchange. */
  public ExchangeHead head(Listed listed) throws IOException {
    try (StoredExchange exchange = open(listed)) {
      return exchange.head();
    }
  }

  /** Returns the chain of an exchange's first signature, if it is published in the folder. */
  public Optional<CertChain> chainOf(ExchangeHead head) {
    return head.signatures()
        .get(0)
        .certUrl()
        .flatMap(WebUrl::parse)
        .flatMap(url -> chain(UrlPaths.canonical(url.path())));
  }

  /** Returns the chain at a path, unless there is no file or it holds something else. */
  public Optional<CertChain> chain(String path) {
    Optional<Path> file = file(path);
    try {
      return file.isEmpty()
          ? Optional.empty()
          : Optional.of(
              CertChain.parse(
                  SmallFiles.read(file.get(), CertChain.MAX_BYTES, Reason.CHAIN_TOO_LARGE)));
    } catch (IOException notAChain) {
      return Optional.empty();
    }
  }

  /** Scans the folder again unless that was just done, and returns whether it did. */
  public boolean rescan() throws IOException {
    Scan seen = scan;
    if (!seen.all().isEmpty() && System.nanoTime() - seen.restsUntil() < 0) {
      return false;
    }
    synchronized (this) {
      if (scan.restsUntil() == seen.restsUntil()) {
        scan = scan();
      }
    }
    return true;
  }

  private Scan scan() throws IOException {
    long start = System.nanoTime();
    List<Listed> all = new ArrayList<>();
    Map<String, Listed> byTarget = new HashMap<>();
    Path real = folder.toRealPath();
    for (Path file : SignedFolder.open(real).exchanges()) {
      read(nameOf(real, file)).ifPresent(all::add);
    }
    all.forEach(
        listed -> byTarget.putIfAbsent(target(listed.path(), listed.url().query()), listed));
    Map<String, Listed> bySpelling = new HashMap<>();
    all.forEach(listed -> bySpelling.putIfAbsent(listed.spelling(), listed));
    long end = System.nanoTime();
    long rest = Math.max(REST_NANOS, (end - start) * REST_PER_SCAN);
    return new Scan(List.copyOf(all), byTarget, bySpelling, commonBase(all), end + rest);
  }

  /** The base is what is left of most URLs once their files' folders are taken off the end. */
  private static String commonBase(List<Listed> all) {
    Map<String, Integer> votes = new TreeMap<>();
    for (Listed listed : all) {
      String signed = UrlPaths.folderOf(listed.path());
      String stored = UrlPaths.folderOf(listed.name());
      if (signed.endsWith(stored)) {
        votes.merge(signed.substring(0, signed.length() - stored.length() + 1), 1, Integer::sum);
      }
    }
    return votes.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse("/");
  }

  private Optional<String> underBase(String path) {
    String base = base();
    return path.startsWith(base)
        ? Optional.of(path.substring(base.length() - 1))
        : Optional.empty();
  }

  /** A file that is no exchange has no URL; asking for it by its own name shows why. */
  private Optional<Listed> read(String name) {
    Optional<Path> file = named(name);
    try {
      return file.isEmpty()
          ? Optional.empty()
          : WebUrl.parse(ExchangeHead.read(file.get()).url()).map(url -> new Listed(name, url));
    } catch (IOException unreadable) {
      return Optional.empty();
    }
  }

  /** Goes by way of file URIs, which carry a name's bytes under any locale. */
  private Optional<Path> named(String name) {
    if (!UrlPaths.isServable(name) || name.endsWith("/")) {
      return Optional.empty();
    }
    try {
      Path real = folder.toRealPath();
      Path file = Path.of(URI.create(real.toUri() + name.substring(1))).toRealPath();
      return file.startsWith(real)
              && Files.isRegularFile(file)
              && UrlPaths.isServable(nameOf(real, file))
          ? Optional.of(file)
          : Optional.empty();
    } catch (IOException | IllegalArgumentException noSuchFile) {
      return Optional.empty();
    }
  }

  private static String nameOf(Path folder, Path file) {
    int prefix = folder.toUri().getRawPath().length() - 1;
    return UrlPaths.canonical(file.toUri().getRawPath().substring(prefix));
  }

  private static String target(String path, Optional<String> query) {
    return path + query.map("?"::concat).orElse("");
  }
}
