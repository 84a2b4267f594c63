package dev.sxg.disclosure.csaf.internal.rules;

import dev.sxg.disclosure.csaf.internal.catalogue.BuiltInWeaknesses;
import dev.sxg.disclosure.csaf.internal.catalogue.CweCatalogue;
import dev.sxg.disclosure.csaf.internal.catalogue.CweName;
import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Test 6.1.11. */
final class CweRules {
  private static final String TEST = "6.1.11";

  private CweRules() {}

  /** Without a catalogue, the built-in list decides. */
  static void check(Value root, @Nullable CweCatalogue catalogue, FindingLog log) {
    for (Value vulnerability : root.items("vulnerabilities")) {
      Value id = vulnerability.get("cwe").get("id");
      Value name = vulnerability.get("cwe").get("name");
      if (!CweCatalogue.isId(id.text()) || name.text().isEmpty()) {
        continue;
      }
      if (catalogue == null) {
        checkByBuiltInList(id, name, log);
      } else {
        checkByCatalogue(id, name, catalogue, log);
      }
    }
  }

  private static void checkByCatalogue(
      Value id, Value name, CweCatalogue catalogue, FindingLog log) {
    Optional<CweName> known = catalogue.name(id.text());
    if (known.isEmpty()) {
      log.error(
          TEST,
          id,
          "the catalogue has no weakness " + id,
          "use the ID of a weakness, not of a category or a view; or give a fuller catalogue");
    } else if (!known.get().matches(name.text())) {
      log.error(
          TEST, name, nameIs(id, known.get(), name), "use the catalogue's name, or correct the ID");
    }
  }

  /** MITRE adds and renames entries, so what one edition lacks may be right in another. */
  private static void checkByBuiltInList(Value id, Value name, FindingLog log) {
    Optional<CweName> known = BuiltInWeaknesses.name(id.text());
    if (known.isPresent() && known.get().matches(name.text())) {
      return;
    }
    Optional<String> other = BuiltInWeaknesses.id(name.text()).filter(owner -> !id.is(owner));
    // A duplicate that was deprecated once had the name of the entry that remains.
    boolean formerName = known.isPresent() && known.get().matches("DEPRECATED: " + name.text());
    if (other.isPresent() && !formerName) {
      log.error(
          TEST,
          name,
          name + " is the name of " + other.get() + ", not of " + id,
          "change the ID to "
              + other.get()
              + known.map(right -> ", or the name to \"" + right.plain() + "\"").orElse(""));
    } else if (known.isPresent()) {
      log.warning(
          TEST,
          name,
          "in " + BuiltInWeaknesses.TITLE + ", " + nameIs(id, known.get(), name),
          "use that name; if the entry was renamed, give a CWE catalogue");
    } else {
      log.warning(
          TEST,
          id,
          BuiltInWeaknesses.TITLE + " has no weakness " + id,
          "use the ID of a weakness, not of a category or a view; if it is newer, give a CWE catalogue");
    }
  }

  private static String nameIs(Value id, CweName known, Value given) {
    return "the name of " + id + " is \"" + known.plain() + "\", not " + given;
  }
}
