package dev.sxg.disclosure.csaf.provider;

import dev.sxg.disclosure.Findings;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.SortedMap;

/** What a {@link CsafPublisher} did. */
public final class Publication {
  private final SortedMap<Path, Findings> findings;
  private final List<Path> written;
  private final List<Path> removed;
  private final int advisories;
  private final String metadataUrl;

  Publication(
      SortedMap<Path, Findings> findings,
      Collection<Path> written,
      Collection<Path> removed,
      int advisories,
      String metadataUrl) {
    this.findings = findings;
    this.written = written.stream().sorted().toList();
    this.removed = removed.stream().sorted().toList();
    this.advisories = advisories;
    this.metadataUrl = metadataUrl;
  }

  /** Returns whether it went ahead. If any file has an error, nothing was changed. */
  public boolean isPublished() {
    return findings.values().stream().allMatch(Findings::isValid);
  }

  /** Returns the findings by file. An advisory that was left out has a warning that says so. */
  public SortedMap<Path, Findings> findings() {
    return findings;
  }

  /** Returns the files that were written. */
  public List<Path> written() {
    return written;
  }

  /** Returns the files that were removed. */
  public List<Path> removed() {
    return removed;
  }

  /** Returns how many advisories the folder now gives out, or 0 if it did not go ahead. */
  public int advisories() {
    return advisories;
  }

  /** Returns the URL of the metadata, which is the value for {@code CSAF} in security.txt. */
  public String metadataUrl() {
    return metadataUrl;
  }
}
