package dev.sxg.disclosure.csaf.internal.rules;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.csaf.internal.structure.Structure;
import dev.sxg.disclosure.csaf.internal.value.AdvisoryFileName;
import dev.sxg.disclosure.csaf.internal.value.LanguageTag;
import dev.sxg.disclosure.internal.Quotes;
import dev.sxg.disclosure.internal.Timestamp;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Tests 6.2.4 to 6.2.6 and 6.2.10 to 6.2.15: what a document says of itself, and its key order. */
final class OptionalDocumentRules {
  private record Dated(Timestamp time, Value value) {
    static Optional<Dated> of(Value value) {
      return Timestamp.parse(value.text()).map(time -> new Dated(time, value));
    }
  }

  private final FindingLog log;

  OptionalDocumentRules(FindingLog log) {
    this.log = log;
  }

  void check(Value root) {
    Value document = root.get("document");
    checkHistory(document.get("tracking"));
    Value label = document.get("distribution").get("tlp").get("label");
    if (!Structure.TLP_LABELS.contains(label.text())) {
      log.warning(
          "6.2.10",
          label,
          label.exists() ? label + " is not a TLP label of CSAF 2.0" : "there is no TLP label",
          "give one of " + String.join(", ", Structure.TLP_LABELS));
    }
    checkCanonicalUrl(document);
    Value language = document.get("lang");
    if (language.text().isEmpty()) {
      log.warning("6.2.12", language, "the document names no language", "give a tag such as en");
    }
    checkLanguage(language);
    checkLanguage(document.get("source_lang"));
    checkSorting(root);
  }

  private void checkHistory(Value tracking) {
    List<Dated> dates = new ArrayList<>();
    for (Value revision : tracking.items("revision_history")) {
      Value number = revision.get("number");
      if (number.text().contains("+")) {
        log.warning(
            "6.2.4",
            number,
            "the revision " + number + " has build metadata",
            "remove the + and what follows it");
      }
      Dated.of(revision.get("date")).ifPresent(dates::add);
    }
    if (!dates.isEmpty()) {
      Comparator<Dated> byTime = Comparator.comparing(Dated::time);
      Value initial = tracking.get("initial_release_date");
      needNotBefore("6.2.5", initial, Collections.min(dates, byTime), "oldest");
      Value current = tracking.get("current_release_date");
      needNotBefore("6.2.6", current, Collections.max(dates, byTime), "newest");
    }
  }

  private void needNotBefore(String test, Value release, Dated revision, String which) {
    if (Dated.of(release).filter(date -> date.time().compareTo(revision.time()) < 0).isPresent()) {
      log.warning(
          test,
          release,
          "the release date %s is before that of the %s revision, %s"
              .formatted(release, which, revision.value()),
          "correct one of the two dates");
    }
  }

  private void checkCanonicalUrl(Value document) {
    String name = AdvisoryFileName.of(document.get("tracking").get("id").text());
    Value references = document.get("references");
    if (references.items().stream()
        .filter(reference -> reference.get("category").is("self"))
        .map(reference -> reference.get("url").text())
        .noneMatch(url -> url.startsWith("https://") && url.endsWith(name))) {
      log.warning(
          "6.2.11",
          references,
          "the document has no canonical URL",
          "add a reference of the category self whose https URL ends in " + Quotes.quote(name));
    }
  }

  private void checkLanguage(Value tag) {
    String cure = "name the language of the text, with a tag such as en or en-US";
    if (LanguageTag.hasPrivateUse(tag.text())) {
      log.warning("6.2.14", tag, tag + " has a subtag that is reserved for private use", cure);
    }
    if (tag.text().equalsIgnoreCase("i-default")) {
      log.warning("6.2.15", tag, tag + " names no particular language", cure);
    }
  }

  // The reader's limit on depth bounds this recursion.
  private void checkSorting(Value value) {
    value.items().forEach(this::checkSorting);
    String previous = "";
    boolean reported = false;
    for (Map.Entry<String, JsonNode> property : value.json().properties()) {
      String key = property.getKey();
      if (!reported && key.compareTo(previous) < 0) {
        reported = true;
        log.warning(
            "6.2.13",
            value.get(key),
            "the key " + Quotes.quote(key) + " stands after " + Quotes.quote(previous),
            "sort the keys of this object alphabetically");
      }
      previous = key;
      if (property.getValue().isContainerNode()) {
        checkSorting(value.get(key));
      }
    }
  }
}
