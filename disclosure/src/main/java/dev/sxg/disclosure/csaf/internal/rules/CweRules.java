package dev.sxg.disclosure.csaf.internal.rules;

import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.csaf.internal.catalogue.CweCatalogue;
import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Test 6.1.11. */
final class CweRules {
  private static final String TEST = "6.1.11";

  private CweRules() {}

  static void check(Value root, @Nullable CweCatalogue catalogue, FindingLog log) {
    List<Value> weaknesses =
        root.items("vulnerabilities").stream()
            .map(item -> item.get("cwe"))
            .filter(
                cwe -> CweCatalogue.isId(cwe.get("id").text()) && !cwe.get("name").text().isEmpty())
            .toList();
    if (catalogue != null) {
      weaknesses.forEach(cwe -> check(cwe.get("id"), cwe.get("name"), catalogue, log));
    } else if (!weaknesses.isEmpty()) {
      String others = weaknesses.size() == 1 ? "" : " and " + (weaknesses.size() - 1) + " more";
      log.add(
          Level.NOT_CHECKED,
          TEST,
          weaknesses.get(0),
          "the ID and name of " + weaknesses.get(0).get("id") + others + " were not checked",
          "give a CWE catalogue");
    }
  }

  private static void check(Value id, Value name, CweCatalogue catalogue, FindingLog log) {
    Optional<String> known = catalogue.name(id.text());
    if (known.isEmpty()) {
      log.error(
          TEST,
          id,
          "the catalogue has no weakness " + id,
          "use the ID of a weakness, not of a category or a view; or give a fuller catalogue");
    } else if (!name.is(known.get())) {
      log.error(
          TEST,
          name,
          "the name of " + id + " is \"" + known.get() + "\", not " + name,
          "use the catalogue's name, or correct the ID");
    }
  }
}
