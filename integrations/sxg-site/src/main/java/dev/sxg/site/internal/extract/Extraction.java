package dev.sxg.site.internal.extract;

import dev.sxg.cert.internal.support.FileFailures;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import dev.sxg.site.internal.folder.FileNames;
import dev.sxg.site.internal.folder.Layout;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One run that writes payloads into a folder. Each waits in a hidden file until all is verified, as
 * only then is it known which URLs lay claim to the same place.
 */
public final class Extraction implements Closeable {
  public static final Reason CONFLICT =
      Reason.of("extract.conflict", "extract", "No other payload is signed for the same place");

  private final Path target;
  private final Path waiting;
  private final AtomicLong count = new AtomicLong();
  private final Queue<Proven> proven = new ConcurrentLinkedQueue<>();
  private final Set<Path> folders = new HashSet<>();

  /** Verifies an exchange, and writes its payload as it is proven. */
  @FunctionalInterface
  public interface Verifying {
    Report into(OutputStream payload) throws IOException;
  }

  private record Proven(
      Path exchange, Path payload, String url, String digest, String place, boolean isPage) {
    boolean hasQuery() {
      return url.contains("?");
    }
  }

  public Extraction(Path target) throws IOException {
    if (Files.exists(target) && !Files.isDirectory(target)) {
      throw new NotDirectoryException(target.toString());
    }
    this.target = Files.createDirectories(target).toRealPath();
    this.waiting = Files.createTempDirectory(this.target, ".sxg-extract-");
  }

  /** Verifies one exchange, and holds its payload if it is valid and has a place. Thread-safe. */
  public Report take(
      Path exchange, Optional<ExchangeHead> head, @Nullable String base, Verifying verifying)
      throws IOException {
    Path payload = waiting.resolve(Long.toString(count.incrementAndGet()));
    Report report;
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(payload), 65_536)) {
      report = verifying.into(out);
    }
    if (report.isValid()) {
      ExchangeHead valid = head.orElseThrow();
      try {
        String place =
            Places.of(
                valid,
                base != null ? base : originOf(valid.url()) + "/",
                FileNames.name(exchange).orElse(""));
        proven.add(
            new Proven(
                exchange,
                payload,
                valid.url(),
                valid.headers().getOrDefault("digest", ""),
                place,
                Places.isPage(valid)));
        return report;
      } catch (SxgException e) {
        report = failing(report, e.report().failures());
      }
    }
    Files.delete(payload);
    return report;
  }

  /**
   * Moves the payloads to their places.
   *
   * @param reports gets the refusals
   * @throws IllegalArgumentException if the payloads are of several origins
   */
  public void finish(Map<Path, Report> reports) throws IOException {
    Set<String> origins = new TreeSet<>();
    Map<String, List<Proven>> byPlace = new TreeMap<>();
    for (Proven one : proven) {
      origins.add(originOf(one.url()));
      byPlace.computeIfAbsent(one.place(), place -> new ArrayList<>()).add(one);
    }
    if (origins.size() > 1) {
      throw new IllegalArgumentException(
          "the exchanges are of several origins, such as "
              + String.join(" and ", origins.stream().limit(2).toList())
              + ", so nothing was written; name the site's URL");
    }

    NavigableMap<String, List<Proven>> places = withQueriesApart(byPlace);
    for (Map.Entry<String, List<Proven>> group : places.entrySet()) {
      try {
        place(clearOfFolders(group.getKey(), group.getValue().get(0), places), group.getValue());
      } catch (SxgException e) {
        group
            .getValue()
            .forEach(
                one ->
                    reports.computeIfPresent(
                        one.exchange(), (file, report) -> failing(report, e.report().failures())));
      }
    }
  }

  /** A site can have /a beside /a/b, and a disk can't. */
  private static String clearOfFolders(String place, Proven claim, NavigableMap<String, ?> places) {
    String next = places.ceilingKey(place + "/");
    if (next == null || !next.startsWith(place + "/")) {
      return place;
    }
    return claim.isPage() && !places.containsKey(place + ".html")
        ? place + ".html"
        : Layout.aliasName(place, claim.url());
  }

  /** A query that gives other content than the bare URL does needs a file of its own. */
  private NavigableMap<String, List<Proven>> withQueriesApart(Map<String, List<Proven>> byPlace)
      throws IOException {
    NavigableMap<String, List<Proven>> apart = new TreeMap<>();
    for (List<Proven> rivals : byPlace.values()) {
      Proven bare = rivals.stream().filter(one -> !one.hasQuery()).findFirst().orElse(null);
      boolean shared = bare == null && areAlike(rivals);
      for (Proven one : rivals) {
        boolean stays = shared || !one.hasQuery() || (bare != null && areAlike(List.of(bare, one)));
        apart
            .computeIfAbsent(
                stays ? one.place() : Layout.aliasName(one.place(), one.url()),
                place -> new ArrayList<>())
            .add(one);
      }
    }
    return apart;
  }

  /** One payload has another digest under another record size. */
  private static boolean areAlike(List<Proven> all) throws IOException {
    Proven first = all.get(0);
    for (Proven other : all) {
      if (!other.digest().equals(first.digest())
          && Files.mismatch(first.payload(), other.payload()) >= 0) {
        return false;
      }
    }
    return true;
  }

  private void place(String place, List<Proven> claims) throws IOException {
    if (!areAlike(claims)) {
      throw new SxgException(
          CONFLICT,
          claims.size() + " valid exchanges with different payloads belong at " + place,
          "keep only the version that you want");
    }
    Path file = FileNames.resolve(target, place);
    try {
      makeFolder(Objects.requireNonNull(file.getParent()));
      // A rename replaces a link, and does not write through it.
      Files.move(claims.get(0).payload(), file, StandardCopyOption.ATOMIC_MOVE);
    } catch (FileSystemException e) {
      throw Places.refusal(place + " can't be written: " + FileFailures.causeAndCure(e));
    }
  }

  /** Goes through no link, which could lead out of the target. */
  private void makeFolder(Path folder) throws IOException {
    if (folder.equals(target) || folders.contains(folder)) {
      return;
    }
    Path reached = target;
    for (Path name : target.relativize(folder)) {
      reached = reached.resolve(name);
      if (!Files.isDirectory(reached, LinkOption.NOFOLLOW_LINKS)) {
        Files.createDirectory(reached);
      }
    }
    folders.add(folder);
  }

  private static String originOf(String url) {
    return WebUrl.parse(url).orElseThrow().origin();
  }

  private static Report failing(Report report, List<Check> failures) {
    return Report.of(
        report.url().orElse(null),
        Stream.concat(report.checks().stream(), failures.stream()).toList(),
        report.expiries());
  }

  @Override
  public void close() throws IOException {
    try (DirectoryStream<Path> rest = Files.newDirectoryStream(waiting)) {
      for (Path file : rest) {
        Files.delete(file);
      }
    }
    Files.delete(waiting);
  }
}
