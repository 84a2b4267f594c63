package dev.sxg.disclosure.csaf.provider;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** The documents that list a provider's advisories, which come with the latest first. */
record ProviderListings(Path root, String baseUrl) {
  private static final String SCHEMA =
      "https://docs.oasis-open.org/csaf/csaf/v2.0/csaf_json_schema.json";

  static String feedPlace(String label) {
    String name = label.toLowerCase(Locale.ROOT);
    return name + "/csaf-feed-tlp-" + name + ".json";
  }

  static String index(List<AdvisoryFacts> advisories) {
    return advisories.stream()
        .map(each -> inFolder(each) + "\n")
        .sorted(Comparator.reverseOrder())
        .collect(Collectors.joining());
  }

  static String changes(List<AdvisoryFacts> advisories) {
    return advisories.stream()
        .map(each -> "\"" + inFolder(each) + "\",\"" + each.updated() + "\"\n")
        .collect(Collectors.joining());
  }

  JsonNode feed(String label, List<AdvisoryFacts> advisories, String updated) {
    ObjectNode document = JsonNodeFactory.instance.objectNode();
    ObjectNode feed = document.putObject("feed");
    feed.put("id", "csaf-feed-tlp-" + label.toLowerCase(Locale.ROOT)).put("title", summary(label));
    link(feed.putArray("link"), "self", feedPlace(label));
    feed.putArray("category")
        .addObject()
        .put("scheme", "urn:ietf:params:rolie:category:information-type")
        .put("term", "csaf");
    ArrayNode entries = feed.put("updated", updated).putArray("entry");
    advisories.forEach(advisory -> describe(advisory, entries.addObject()));
    return document;
  }

  /** Whether aggregators may list and mirror is the provider's choice, so an edit of that stays. */
  JsonNode metadata(
      JsonNode before,
      JsonNode publisher,
      List<String> labels,
      List<String> keys,
      boolean trusted,
      String updated) {
    ObjectNode metadata =
        JsonNodeFactory.instance
            .objectNode()
            .put("canonical_url", baseUrl + ProviderFiles.METADATA);
    ArrayNode distributions = metadata.putArray("distributions");
    labels.forEach(
        label ->
            distributions
                .addObject()
                .put("directory_url", baseUrl + label.toLowerCase(Locale.ROOT) + "/"));
    ArrayNode feeds = distributions.addObject().putObject("rolie").putArray("feeds");
    labels.forEach(
        label ->
            feeds
                .addObject()
                .put("summary", summary(label))
                .put("tlp_label", label)
                .put("url", baseUrl + feedPlace(label)));
    metadata.put("last_updated", updated).put("metadata_version", "2.0");
    for (String choice : List.of("list_on_CSAF_aggregators", "mirror_on_CSAF_aggregators")) {
      metadata.put(choice, before.path(choice).asBoolean(true));
    }
    for (String key : keys) {
      metadata
          .withArray("public_openpgp_keys")
          .addObject()
          .put("fingerprint", key.replaceAll(".*/|\\.asc", ""))
          .put("url", baseUrl + key);
    }
    metadata.set("publisher", publisher);
    return metadata.put("role", trusted ? "csaf_trusted_provider" : "csaf_provider");
  }

  private void describe(AdvisoryFacts advisory, ObjectNode entry) {
    ArrayNode links =
        entry.put("id", advisory.id()).put("title", advisory.title()).putArray("link");
    link(links, "self", advisory.place());
    for (String ending : new TreeSet<>(ProviderFiles.HASHES.keySet())) {
      linkIfThere(links, "hash", advisory.place() + ending);
    }
    linkIfThere(links, "signature", advisory.place() + ProviderFiles.SIGNATURE);
    entry.put("published", advisory.published()).put("updated", advisory.updated());
    entry
        .putObject("content")
        .put("type", "application/json")
        .put("src", baseUrl + advisory.place());
    entry.putObject("format").put("schema", SCHEMA).put("version", "2.0");
  }

  private void linkIfThere(ArrayNode links, String rel, String place) {
    if (Files.exists(root.resolve(place))) {
      link(links, rel, place);
    }
  }

  private void link(ArrayNode links, String rel, String place) {
    links.addObject().put("rel", rel).put("href", baseUrl + place);
  }

  private static String inFolder(AdvisoryFacts advisory) {
    return advisory.year() + "/" + advisory.fileName();
  }

  private static String summary(String label) {
    return label.equals(AdvisoryFacts.UNLABELED)
        ? "Advisories with no TLP label"
        : "TLP:" + label + " advisories";
  }
}
