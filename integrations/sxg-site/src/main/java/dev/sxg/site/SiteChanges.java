package dev.sxg.site;

import dev.sxg.report.Reason;
import dev.sxg.site.internal.folder.Layout;
import dev.sxg.site.internal.run.FileOutcome;
import dev.sxg.site.internal.run.RunOutcome;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a {@link SiteSigner} did to a signed folder, or what it would do. It is immutable. */
public final class SiteChanges {
  /** What can become of a file. */
  public enum Action {
    SIGNED,
    RENEWED,
    WITHDRAWN,
    UNCHANGED,
    REMOVED,
    SKIPPED,
    REFUSED
  }

  private final RunOutcome run;
  private final List<Entry> files;
  private final List<String> precompressed;

  SiteChanges(RunOutcome run) {
    this(run, Map.of(), List.of());
  }

  SiteChanges(RunOutcome run, Map<String, Reason> skipReasons, List<String> precompressed) {
    this.precompressed = List.copyOf(precompressed);
    this.run = run;
    this.files =
        run.outcomes().stream().map(each -> new Entry(each, skipReasons.get(each.name()))).toList();
  }

  /** Returns what became of each file, in the order of their names. */
  public List<Entry> files() {
    return files;
  }

  /**
   * Returns the .gz, .br and .zst files beside their sources, which are signed like any other
   * unless they are excluded.
   */
  public List<String> precompressedTwins() {
    return precompressed;
  }

  /** Returns how many files had this action. */
  public long count(Action action) {
    return files.stream().filter(file -> file.action() == action).count();
  }

  /** Returns when the first of the folder's exchanges expires. */
  public Optional<Instant> earliestExpiry() {
    return files.stream().flatMap(file -> file.expires().stream()).min(Instant::compareTo);
  }

  /** Returns what the pages will still ask of the origin. Only signing a folder finds that out. */
  public List<OriginRequest> originRequests() {
    return OriginRequest.of(run.shortfall());
  }

  /** Returns when the OCSP answer lapses, if the folder publishes a chain. */
  public Optional<Instant> ocspUntil() {
    return Optional.ofNullable(run.ocspUntil());
  }

  /** What became of one file. */
  public static final class Entry {
    private final FileOutcome outcome;

    private final @Nullable Reason skipReason;

    private Entry(FileOutcome outcome, @Nullable Reason skipReason) {
      this.skipReason = skipReason;
      this.outcome = outcome;
    }

    /** Returns its path below the source or the signed folder, with slashes. */
    public String name() {
      return outcome.name();
    }

    /**
     * Returns the file's name, if this exchange is for one more URL of it, such as with a query.
     */
    public Optional<String> aliasOf() {
      return url()
          .map(url -> Layout.sourceName(name(), url))
          .filter(source -> !source.equals(name()));
    }

    /** Returns what was done. */
    public Action action() {
      return Action.valueOf(outcome.action().name());
    }

    /** Returns the cause in a few words for people, or the empty string. */
    public String why() {
      return outcome.why();
    }

    /** Returns why it was skipped, if a setting would have it signed. */
    public Optional<Reason> skipReason() {
      return Optional.ofNullable(skipReason);
    }

    /** Returns the URL of its exchange, if it has one or had one withdrawn. */
    public Optional<String> url() {
      return Optional.ofNullable(outcome.url());
    }

    /** Returns when its exchange expires, if it has one now. */
    public Optional<Instant> expires() {
      return Optional.ofNullable(outcome.expires());
    }

    /** Returns why it was refused: an {@code SxgException}, or a failure to read or write. */
    public Optional<IOException> problem() {
      return Optional.ofNullable(outcome.problem());
    }

    @Override
    public String toString() {
      return action() + " " + name() + " " + problem().map(IOException::getMessage).orElse(why());
    }
  }
}
