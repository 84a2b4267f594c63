package dev.sxg.disclosure.csaf.provider;

import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.internal.Quotes;
import dev.sxg.disclosure.internal.Timestamp;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Requirements 15 to 17: the ROLIE documents agree with the files. */
final class FeedRules {
  private static final String CODE = "7.1.15";
  private static final String PUBLISH = "publish the folder again";

  private final ProviderPlaces places;
  private final Map<Path, AdvisoryFacts> advisories = new TreeMap<>();
  private final FolderFindings findings;
  private final FindingLog metadataLog;
  private final Set<Path> listed = new HashSet<>();

  FeedRules(
      ProviderPlaces places,
      List<AdvisoryFacts> all,
      FolderFindings findings,
      FindingLog metadataLog) {
    this.places = places;
    this.findings = findings;
    this.metadataLog = metadataLog;
    all.forEach(advisory -> advisories.put(advisory.file(), advisory));
  }

  void check(List<Value> rolies) throws IOException {
    Set<String> labels = new HashSet<>();
    Set<String> unread = new HashSet<>();
    for (Value rolie : rolies) {
      for (Value feed : rolie.items("feeds")) {
        String label = feed.get("tlp_label").text();
        labels.add(label);
        if (!document(
            feed.get("url"), CODE, "feed", (content, log) -> checkFeed(content, label, log))) {
          unread.add(label);
        }
      }
      for (Value url : rolie.items("services")) {
        document(url, "7.1.16", "service", this::checkService);
      }
      for (Value url : rolie.items("categories")) {
        document(
            url,
            "7.1.17",
            "categories",
            (content, log) -> require(content, "7.1.17", log, "category"));
      }
    }
    if (Collections.disjoint(labels, List.of("WHITE", "GREEN", AdvisoryFacts.UNLABELED))) {
      metadataLog.error(
          CODE,
          rolies.get(0),
          "there is no feed for TLP:WHITE, TLP:GREEN or unlabeled advisories",
          PUBLISH);
    }
    for (AdvisoryFacts advisory : advisories.values()) {
      if (!listed.contains(advisory.file())
          && !unread.contains(advisory.label())
          && !advisory.id().isEmpty()) {
        findings.error(
            advisory.file(), CODE, "no feed for " + advisory.label() + " lists it", PUBLISH);
      }
    }
  }

  /** Checks the object under a document's one key, and returns whether it could be read. */
  private boolean document(Value url, String code, String key, BiConsumer<Value, FindingLog> rules)
      throws IOException {
    Path file = places.existing(url, code, metadataLog).filter(Files::isRegularFile).orElse(null);
    if (file == null) {
      return false;
    }
    FindingLog log = findings.of(file);
    Value root = ProviderFiles.json(ProviderFiles.read(file), log).orElse(null);
    boolean readable = root != null && require(root, code, log, key);
    if (root != null && readable) {
      rules.accept(root.get(key), log);
    }
    return readable;
  }

  private void checkService(Value service, FindingLog log) {
    require(service, "7.1.16", log, "workspace");
    for (Value workspace : service.items("workspace")) {
      workspace
          .items("collection")
          .forEach(feed -> places.existing(feed.get("href"), "7.1.16", log));
    }
  }

  private void checkFeed(Value feed, String label, FindingLog log) {
    require(feed, CODE, log, "id", "title", "updated");
    for (Value entry : feed.items("entry")) {
      if (require(entry, CODE, log, "id", "title", "updated", "content")) {
        places
            .existing(entry.get("content").get("src"), CODE, log)
            .ifPresent(file -> checkEntry(entry, file, label, log));
      }
    }
  }

  private void checkEntry(Value entry, Path file, String label, FindingLog log) {
    AdvisoryFacts advisory = advisories.get(file);
    String name = ProviderFiles.relative(places.root(), file);
    if (advisory == null) {
      log.error(CODE, entry, name + " is no advisory", PUBLISH);
      return;
    } else if (advisory.id().isEmpty()) {
      return;
    } else if (advisory.label().equals(label)) {
      listed.add(file);
    } else {
      log.error(
          CODE,
          entry,
          name + " is " + advisory.label() + ", and this feed is for " + label,
          PUBLISH);
    }
    Optional<Timestamp> stated = Timestamp.parse(entry.get("updated").text());
    if (stated.isEmpty()
        || Timestamp.parse(advisory.updated())
            .filter(own -> own.compareTo(stated.get()) > 0)
            .isPresent()) {
      log.error(
          CODE, entry.get("updated"), name + " has a release of " + advisory.updated(), PUBLISH);
    }
    Set<String> linked = new HashSet<>();
    for (Value link : entry.items("link")) {
      if (link.get("rel").is("hash")
          || link.get("rel").is("signature")
          || link.get("rel").is("self")) {
        places
            .existing(link.get("href"), CODE, log)
            .ifPresent(target -> linked.add(link.get("rel").text() + " " + target));
      }
    }
    for (String ending :
        Stream.concat(
                ProviderFiles.HASHES.keySet().stream().sorted(), Stream.of(ProviderFiles.SIGNATURE))
            .toList()) {
      Path beside = ProviderFiles.beside(file, ending);
      String rel = ending.equals(ProviderFiles.SIGNATURE) ? "signature" : "hash";
      if (!linked.contains(rel + " " + beside) && Files.exists(beside)) {
        log.error(
            CODE, entry.get("link"), "there is no " + rel + " link to " + name + ending, PUBLISH);
      }
    }
  }

  private static boolean require(Value object, String code, FindingLog log, String... names) {
    List<String> missing = Stream.of(names).filter(name -> !object.has(name)).toList();
    missing.forEach(
        name ->
            log.error(
                code,
                object.get(name),
                "the required property " + Quotes.quote(name) + " is missing",
                PUBLISH));
    return missing.isEmpty();
  }
}
