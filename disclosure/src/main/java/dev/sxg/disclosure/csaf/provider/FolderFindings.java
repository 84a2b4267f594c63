package dev.sxg.disclosure.csaf.provider;

import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Collects findings by the file that they are about. Thread-safe. */
final class FolderFindings {
  private final Map<Path, FindingLog> logs = new TreeMap<>();

  /** Returns a file's log, which one thread uses at a time. */
  synchronized FindingLog of(Path file) {
    return logs.computeIfAbsent(file, unused -> new FindingLog());
  }

  void add(Path file, Level level, String code, String message, String cure) {
    of(file).add(level, code, () -> "", message, cure);
  }

  void error(Path file, String code, String message, String cure) {
    add(file, Level.ERROR, code, message, cure);
  }

  /** Returns all findings, with each advisory's own first. */
  synchronized SortedMap<Path, Findings> with(Collection<AdvisoryFacts> advisories) {
    SortedMap<Path, Findings> all = new TreeMap<>();
    advisories.forEach(advisory -> all.put(advisory.file(), advisory.report().findings()));
    logs.forEach(
        (file, log) ->
            all.merge(
                file,
                log.findings(),
                (own, more) ->
                    new Findings(Stream.concat(own.all().stream(), more.all().stream()).toList())));
    return Collections.unmodifiableSortedMap(all);
  }
}
