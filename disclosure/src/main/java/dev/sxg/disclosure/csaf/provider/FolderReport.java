package dev.sxg.disclosure.csaf.provider;

import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.csaf.Dialect;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;

/** What was found in a folder of advisories, file by file. */
public final class FolderReport {
  /** The code of the error for a JSON file that could not be opened. */
  public static final String UNREADABLE = "file.unreadable";

  private final SortedMap<Path, Findings> files;
  private final Map<Path, Optional<Dialect>> advisories = new HashMap<>();
  private final boolean provider;

  FolderReport(FolderFindings findings, List<AdvisoryFacts> checked, boolean provider) {
    this.files = findings.with(checked);
    this.provider = provider;
    checked.forEach(advisory -> advisories.put(advisory.file(), advisory.report().dialect()));
  }

  /**
   * Returns the findings of each advisory, index, feed and metadata file, in the order of the
   * paths.
   */
  public SortedMap<Path, Findings> files() {
    return files;
  }

  /** Returns an advisory's dialect. Other files have none. */
  public Optional<Dialect> dialect(Path file) {
    return advisories.getOrDefault(file, Optional.empty());
  }

  /** Returns how many of the files are advisories. */
  public int advisories() {
    return advisories.size();
  }

  /** Returns whether it was also checked as a provider's folder. */
  public boolean isProvider() {
    return provider;
  }

  /** Returns whether no file has an error. */
  public boolean isValid() {
    return files.values().stream().allMatch(Findings::isValid);
  }
}
