package dev.sxg.disclosure.csaf.internal.upgrade;

import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.csaf.internal.value.DocumentVersion;
import dev.sxg.disclosure.internal.Quotes;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Turns a draft's versions of one to four numbers into integers, where they fit no final scheme.
 */
final class Numbering {
  private static final String CODE = "upgrade.version";

  private Numbering() {}

  static void convert(Value tracking, FindingLog log) {
    Value version = tracking.get("version");
    List<Value> history = tracking.items("revision_history");
    List<Value> all =
        Stream.concat(Stream.of(version), history.stream().map(item -> item.get("number")))
            .toList();
    boolean readable =
        all.stream().allMatch(number -> DocumentVersion.isDraftVersion(number.text()));
    if (!readable
        || history.isEmpty()
        || allHave(1, all)
        || allHave(3, all)
        || history.stream().anyMatch(item -> item.has("legacy_version"))) {
      return;
    }
    Map<List<String>, String> renumbered = new TreeMap<>(DocumentVersion.NUMBER_ORDER);
    history.forEach(item -> renumbered.put(key(item.get("number")), ""));
    int count = 0;
    for (Map.Entry<List<String>, String> entry : renumbered.entrySet()) {
      entry.setValue(Integer.toString(++count));
    }
    for (Value item : history) {
      Value old = item.get("number");
      Edits.set(item, "number", Objects.requireNonNull(renumbered.get(key(old))));
      Edits.set(item, "legacy_version", old.text());
    }
    log.warning(
        CODE,
        tracking.get("revision_history"),
        "renumbered the revisions from 1 to "
            + count
            + ", as they must be all integers or all semantic versions; the old numbers are in legacy_version",
        "");
    String current = renumbered.get(key(version));
    if (current != null) {
      Edits.set(tracking, "version", current);
      log.warning(CODE, version, "the version " + version + " is now " + Quotes.quote(current), "");
    } else if (DocumentVersion.parse(version.text()).isPresent()) {
      // Any other fails the check of the structure; this one may pass for one of the new numbers.
      log.error(
          CODE,
          version,
          "the version " + version + " matched no revision, so it is left as it was",
          "set it to the number of the latest revision");
    }
  }

  private static boolean allHave(int parts, List<Value> numbers) {
    return numbers.stream().allMatch(number -> number.text().split("\\.", -1).length == parts);
  }

  /** Four numbers, so that 1 and 1.0 are the same version. */
  private static List<String> key(Value number) {
    return List.of((number.text() + ".0.0.0").split("\\.", -1)).subList(0, 4);
  }
}
