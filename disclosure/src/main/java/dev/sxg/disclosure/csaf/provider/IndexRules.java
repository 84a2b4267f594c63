package dev.sxg.disclosure.csaf.provider;

import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.internal.Quotes;
import dev.sxg.disclosure.internal.Timestamp;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Requirements 11 to 13, for one directory. */
final class IndexRules {
  private static final Pattern ROW = Pattern.compile("(\"?)([^\",]+)\\1\\s*,\\s*(\"?)([^\",]+)\\3");
  private static final String PUBLISH = "publish the folder again";

  private final Path directory;
  private final Map<String, AdvisoryFacts> advisories = new TreeMap<>();
  private final FolderFindings findings;

  IndexRules(Path directory, List<AdvisoryFacts> inside, FolderFindings findings) {
    this.directory = directory;
    this.findings = findings;
    inside.forEach(
        advisory -> advisories.put(ProviderFiles.relative(directory, advisory.file()), advisory));
  }

  void check() throws IOException {
    for (AdvisoryFacts advisory : advisories.values()) {
      if (advisory.year().matches("\\d{4}")
          && !advisory.file().resolveSibling("").endsWith(advisory.year())) {
        findings.error(
            advisory.file(),
            "7.1.11",
            "by its first release, it belongs in the folder " + advisory.year(),
            "publish it again from its source");
      }
    }
    Path index = directory.resolve(ProviderFiles.INDEX);
    if (exists(index, "7.1.12")) {
      compare(index, "7.1.12", lines(index));
    }
    Path changes = directory.resolve(ProviderFiles.CHANGES);
    if (exists(changes, "7.1.13")) {
      compare(changes, "7.1.13", checkChanges(changes));
    }
  }

  /** Returns the names that are listed. */
  private List<String> checkChanges(Path file) throws IOException {
    Map<String, Timestamp> latest = new LinkedHashMap<>();
    Timestamp above = null;
    for (String line : lines(file)) {
      Matcher row = ROW.matcher(line);
      Timestamp time = row.matches() ? Timestamp.parse(row.group(4)).orElse(null) : null;
      if (time == null) {
        findings.error(
            file,
            "7.1.13",
            Quotes.quote(line) + " is not a file's name, a comma and an RFC 3339 time",
            PUBLISH);
        continue;
      } else if (above != null && time.compareTo(above) > 0) {
        findings.error(
            file,
            "7.1.13",
            Quotes.quote(row.group(2)) + " is later than the line above; the latest comes first",
            PUBLISH);
      }
      above = time;
      // The standard's own example lists earlier releases too.
      latest.putIfAbsent(row.group(2), time);
    }
    latest.forEach(
        (name, time) -> {
          AdvisoryFacts advisory = advisories.get(name);
          if (advisory != null
              && Timestamp.parse(advisory.updated())
                  .filter(own -> own.compareTo(time) != 0)
                  .isPresent()) {
            findings.error(
                file,
                "7.1.13",
                "the time of "
                    + Quotes.quote(name)
                    + " is not its current release date, "
                    + advisory.updated(),
                PUBLISH);
          }
        });
    return List.copyOf(latest.keySet());
  }

  private void compare(Path file, String code, List<String> listed) {
    Set<String> missing = new TreeSet<>(advisories.keySet());
    for (String name : listed) {
      if (!advisories.containsKey(name)) {
        findings.error(
            file,
            code,
            "it lists " + Quotes.quote(name) + ", and there is no such advisory",
            PUBLISH);
      }
      missing.remove(name);
    }
    missing.forEach(name -> findings.error(file, code, "it does not list " + name, PUBLISH));
  }

  private boolean exists(Path file, String code) {
    FindingLog log = findings.of(file);
    if (!Files.isRegularFile(file)) {
      log.add(Level.ERROR, code, () -> "", "the file is missing", PUBLISH);
    }
    return Files.isRegularFile(file);
  }

  private static List<String> lines(Path file) throws IOException {
    return ProviderFiles.text(file)
        .lines()
        .map(String::strip)
        .filter(line -> !line.isEmpty())
        .toList();
  }
}
