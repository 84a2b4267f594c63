package dev.sxg.disclosure.csaf.internal.structure;

import static dev.sxg.disclosure.csaf.internal.structure.Shape.list;
import static dev.sxg.disclosure.csaf.internal.structure.Shape.oneOf;
import static dev.sxg.disclosure.csaf.internal.structure.StringShapes.LINK;
import static dev.sxg.disclosure.csaf.internal.structure.StringShapes.TIME;

import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.internal.Uri;

/** The structure of a provider's metadata, as its schema has it. */
public final class ProviderStructure {
  private static final Shape METADATA = metadata();

  private ProviderStructure() {}

  public static void checkMetadata(Value root, String code, FindingLog log) {
    METADATA.check(root, code, log);
  }

  private static Shape metadata() {
    Shape json = endingIn(".json");
    Shape feed =
        new ObjectShape()
            .needs("tlp_label", oneOf("UNLABELED WHITE GREEN AMBER RED"))
            .needs("url", json)
            .may("summary", Shape.text("a string", text -> true));
    Shape rolie =
        new ObjectShape()
            .needs("feeds", list(feed).unique())
            .may("categories", list(json).unique())
            .may("services", list(json).unique());
    Shape key =
        new ObjectShape()
            .needs("url", LINK)
            .may(
                "fingerprint",
                Shape.matching("40 or more hexadecimal digits", "\\p{XDigit}{40,}+"));
    Shape flag =
        (value, code, log) -> {
          if (!value.json().isBoolean()) {
            log.error(
                code,
                value,
                "found " + value + ", expected true or false",
                "write it with no quotes");
          }
        };
    return new ObjectShape()
        .needs("canonical_url", endingIn("/provider-metadata.json"))
        .needs("last_updated", TIME)
        .needs("list_on_CSAF_aggregators", flag)
        .needs("mirror_on_CSAF_aggregators", flag)
        .needs("metadata_version", oneOf("2.0"))
        .needs("publisher", Structure.finalPublisher())
        .needs("role", oneOf("csaf_publisher csaf_provider csaf_trusted_provider"))
        .may(
            "distributions",
            list(new ObjectShape().notEmpty().may("directory_url", LINK).may("rolie", rolie))
                .unique())
        .may("public_openpgp_keys", list(key, 0));
  }

  private static Shape endingIn(String end) {
    return Shape.text("a URL that ends in " + end, text -> Uri.isValid(text) && text.endsWith(end));
  }
}
