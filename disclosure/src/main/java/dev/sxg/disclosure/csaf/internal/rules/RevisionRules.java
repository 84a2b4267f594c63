package dev.sxg.disclosure.csaf.internal.rules;

import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.csaf.internal.value.DocumentVersion;
import dev.sxg.disclosure.internal.Timestamp;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Tests 6.1.14, 6.1.16 to 6.1.22 and 6.1.30: the version and the revision history. */
final class RevisionRules {
  private record Revision(Timestamp date, DocumentVersion version, Value number) {}

  private final Value tracking;
  private final FindingLog log;
  private final Value status;
  private final Value version;
  private final boolean released;

  RevisionRules(Value tracking, FindingLog log) {
    this.tracking = tracking;
    this.log = log;
    status = tracking.get("status");
    version = tracking.get("version");
    released = status.is("final") || status.is("interim");
  }

  void check() {
    Optional<DocumentVersion> current = DocumentVersion.parse(version.text());
    current.ifPresent(this::checkStatus);
    Repeats numbers =
        new Repeats("6.1.22", "the revision number", "give each revision a number of its own", log);
    List<Value> items = tracking.items("revision_history");
    List<Revision> history = new ArrayList<>();
    for (Value item : items) {
      Value number = item.get("number");
      numbers.add(number);
      DocumentVersion.parse(number.text())
          .ifPresent(
              parsed -> {
                checkNumber(number, parsed);

                Timestamp.parse(item.get("date").text())
                    .ifPresent(date -> history.add(new Revision(date, parsed, number)));
              });
    }
    current.ifPresent(parsed -> checkScheme(items, parsed));
    // With an unreadable item there is no order to judge.
    if (!history.isEmpty() && history.size() == items.size()) {
      history.sort(
          Comparator.comparing(Revision::date)
              .thenComparing(Revision::version, DocumentVersion.ORDER));
      checkOrder(history);
      checkGaps(history);
      current.ifPresent(parsed -> checkLatest(parsed, history.get(history.size() - 1)));
    }
  }

  private void checkStatus(DocumentVersion current) {
    if (released && (current.major() == 0 || current.isPreRelease())) {
      log.error(
          "6.1.17",
          status,
          "the status is " + status + ", but version " + version + " is that of a draft",
          "set the status to draft, or release version 1 or later");
    }
    if (released && current.isPreRelease()) {
      log.error(
          "6.1.20",
          version,
          "version " + version + " is a pre-release, but the status is " + status,
          "remove the pre-release part");
    }
  }

  private void checkNumber(Value number, DocumentVersion parsed) {
    if (released && parsed.major() == 0) {
      log.error(
          "6.1.18",
          number,
          "a document with the status " + status + " lists the draft revision " + number,
          "remove the revisions before the first release");
    }
    if (parsed.isPreRelease()) {
      log.error(
          "6.1.19",
          number,
          "the revision " + number + " is a pre-release",
          "list its changes under the release that follows");
    }
  }

  private void checkScheme(List<Value> items, DocumentVersion current) {
    List<Value> others =
        items.stream()
            .map(item -> item.get("number"))
            .filter(
                number ->
                    DocumentVersion.parse(number.text())
                        .filter(parsed -> parsed.isSemantic() != current.isSemantic())
                        .isPresent())
            .toList();
    if (!others.isEmpty()) {
      // If the whole history agrees, the version is the odd one out.
      log.error(
          "6.1.30",
          others.size() == items.size() ? version : others.get(0),
          "the revision %s and the version %s mix integer and semantic versioning"
              .formatted(others.get(0), version),
          "use one of the two throughout");
    }
  }

  private void checkOrder(List<Revision> history) {
    for (int i = 1; i < history.size(); i++) {
      Revision earlier = history.get(i - 1);
      Revision later = history.get(i);
      if (DocumentVersion.ORDER.compare(earlier.version(), later.version()) > 0) {
        log.error(
            "6.1.14",
            later.number(),
            "the revision " + later.number() + " is dated after the revision " + earlier.number(),
            "correct the dates or the numbers");
      }
    }
  }

  private void checkGaps(List<Revision> history) {
    long highest = 0;
    for (Revision revision : history) {
      long major = revision.version().major();
      if (major - 1 > highest) {
        log.error(
            "6.1.21",
            revision.number(),
            "version " + (highest + 1) + " is missing before the revision " + revision.number(),
            "list every version, from 0 or 1 on, in the order of the dates");
      }
      highest = Math.max(highest, major);
    }
  }

  private void checkLatest(DocumentVersion current, Revision latest) {
    boolean same =
        status.is("draft")
            ? current.numbers().equals(latest.version().numbers())
            : current.equals(latest.version());
    if (!same) {
      log.error(
          "6.1.16",
          version,
          "the version is " + version + ", but the latest revision is " + latest.number(),
          "make the two the same");
    }
  }
}
