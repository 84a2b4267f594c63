package dev.sxg.disclosure.csaf.internal.structure;

import static dev.sxg.disclosure.csaf.internal.structure.Shape.list;
import static dev.sxg.disclosure.csaf.internal.structure.Shape.oneOf;
import static dev.sxg.disclosure.csaf.internal.structure.StringShapes.LINK;
import static dev.sxg.disclosure.csaf.internal.structure.StringShapes.TEXT;
import static dev.sxg.disclosure.csaf.internal.structure.StringShapes.TIME;

import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.csaf.internal.value.ProductStatus;
import java.util.List;
import java.util.function.Consumer;

/** The structure of a CSAF document, in the final standard and in the November 2020 draft. */
public final class Structure {
  public static final String CODE = "csaf.structure";
  public static final String UNKNOWN_PROPERTY = "csaf.unknown-property";
  public static final List<String> TLP_LABELS = List.of("AMBER", "GREEN", "RED", "WHITE");

  private static final String PARTIES = "coordinator discoverer other user vendor";
  private static final Shape IDS = list(TEXT).unique();
  private static final Shape FINAL = new Structure(false).root();
  private static final Shape DRAFT = new Structure(true).root();

  private final boolean draft;
  private final String category;

  private Structure(boolean draft) {
    this.draft = draft;
    this.category = draft ? "type" : "category";
  }

  public static void checkFinal(Value root, FindingLog log) {
    FINAL.check(root, CODE, log);
  }

  public static void checkDraft(Value root, FindingLog log) {
    DRAFT.check(root, CODE, log);
  }

  /** Returns the shape of a final document's publisher, which a provider's metadata shares. */
  static Shape finalPublisher() {
    return new Structure(false).publisher();
  }

  /** Visits each property that the final standard does not define. */
  public static void unknownProperties(Value root, Consumer<Value> visitor) {
    checkFinal(
        root,
        new FindingLog(
            (code, at) -> {
              if (code.equals(UNKNOWN_PROPERTY)) {
                visitor.accept(at);
              }
            }));
  }

  private static ObjectShape object() {
    return new ObjectShape();
  }

  private Shape root() {
    return object()
        .needs("document", document())
        .may("product_tree", productTree())
        .may("vulnerabilities", list(vulnerability()));
  }

  private Shape document() {
    Shape language = draft ? StringShapes.DRAFT_LANGUAGE : StringShapes.LANGUAGE;
    Shape tlp = object().needs("label", oneOf(String.join(" ", TLP_LABELS))).may("url", LINK);
    return object()
        .needs(category, draft ? TEXT : StringShapes.CATEGORY)
        .needs("csaf_version", oneOf("2.0"))
        .needs("publisher", publisher())
        .needs("title", TEXT)
        .needs("tracking", tracking())
        .may("acknowledgments", acknowledgments())
        .may("aggregate_severity", object().needs("text", TEXT).may("namespace", LINK))
        .may("distribution", object().notEmpty().may("text", TEXT).may("tlp", tlp))
        .may("lang", language)
        .may("source_lang", language)
        .may("notes", notes())
        .may("references", references());
  }

  private Shape publisher() {
    ObjectShape publisher =
        object()
            .needs(category, oneOf(draft ? PARTIES : PARTIES + " translator"))
            .may("contact_details", TEXT)
            .may("issuing_authority", TEXT);
    return draft
        ? publisher.may("vendor_id", TEXT)
        : publisher.needs("name", TEXT).needs("namespace", LINK);
  }

  private Shape tracking() {
    Shape version = draft ? StringShapes.DRAFT_VERSION : StringShapes.VERSION;
    Shape engine = draft ? TEXT : object().needs("name", TEXT).may("version", TEXT);
    ObjectShape revision =
        object().needs("date", TIME).needs("number", version).needs("summary", TEXT);
    return object()
        .needs("current_release_date", TIME)
        .needs("id", draft ? TEXT : StringShapes.TRACKING_ID)
        .needs("initial_release_date", TIME)
        .needs("revision_history", list(draft ? revision : revision.may("legacy_version", TEXT)))
        .needs("status", oneOf("draft final interim"))
        .needs("version", version)
        .may("aliases", IDS)
        .may("generator", object().needs("engine", engine).may("date", TIME));
  }

  private Shape acknowledgments() {
    ObjectShape item =
        object().notEmpty().may("names", list(TEXT)).may("summary", TEXT).may("urls", list(LINK));
    return list(draft ? item.may("organizations", list(TEXT)) : item.may("organization", TEXT));
  }

  private Shape notes() {
    return list(
        object()
            .needs(
                category, oneOf("description details faq general legal_disclaimer other summary"))
            .needs("text", TEXT)
            .may("audience", TEXT)
            .may("title", TEXT));
  }

  private Shape references() {
    return list(
        object().needs("summary", TEXT).needs("url", LINK).may(category, oneOf("external self")));
  }

  private Shape productTree() {
    Shape members = list(TEXT, 2);
    Shape group =
        object()
            .needs("group_id", TEXT)
            .needs("product_ids", draft ? members : members.unique())
            .may("summary", TEXT);
    return object()
        .notEmpty()
        .may("branches", branches())
        .may("full_product_names", list(product()))
        .may("product_groups", list(group))
        .may("relationships", list(relationship()));
  }

  private Shape branches() {
    String categories =
        "architecture host_name language legacy patch_level product_family product_name"
            + " product_version service_pack specification vendor";
    ObjectShape branch =
        object()
            .sized(
                3,
                3,
                "exactly three properties: name, " + category + ", and either branches or product")
            .needs(category, oneOf(draft ? categories : categories + " product_version_range"))
            .needs("name", TEXT)
            .may("product", product());
    return list(branch.may("branches", list(branch)));
  }

  private Shape relationship() {
    Shape kinds =
        oneOf(
            "default_component_of external_component_of installed_on installed_with"
                + " optional_component_of");
    ObjectShape relationship =
        object().needs("product_reference", TEXT).needs("relates_to_product_reference", TEXT);
    return draft
        ? relationship.needs("relationship_type", kinds).may("full_product_name", product())
        : relationship.needs("category", kinds).needs("full_product_name", product());
  }

  private Shape product() {
    ObjectShape product = object().needs("name", TEXT).needs("product_id", TEXT);
    return draft
        ? product.may("cpe", StringShapes.DRAFT_CPE)
        : product.may("product_identification_helper", identification());
  }

  private static Shape identification() {
    Shape hash = object().needs("algorithm", TEXT).needs("value", StringShapes.HASH);
    return object()
        .notEmpty()
        .may("cpe", StringShapes.CPE)
        .may("hashes", list(object().needs("file_hashes", list(hash)).needs("filename", TEXT)))
        .may("model_numbers", IDS)
        .may("purl", StringShapes.PURL)
        .may("sbom_urls", list(LINK))
        .may("serial_numbers", IDS)
        .may("skus", list(TEXT))
        .may("x_generic_uris", list(object().needs("namespace", LINK).needs("uri", LINK)));
  }

  private Shape vulnerability() {
    Shape id = object().needs("system_name", TEXT).needs("text", TEXT);
    Shape threat =
        statement()
            .needs(category, oneOf("exploit_status impact target_set"))
            .needs("details", TEXT);
    ObjectShape statuses = object().notEmpty();
    for (ProductStatus status : ProductStatus.values()) {
      statuses.may(status.property(), IDS);
    }
    ObjectShape vulnerability =
        object()
            .notEmpty()
            .may("acknowledgments", acknowledgments())
            .may("cve", StringShapes.CVE)
            .may("cwe", object().needs("id", StringShapes.CWE).needs("name", TEXT))
            .may("discovery_date", TIME)
            .may("involvements", involvements())
            .may("notes", notes())
            .may("product_status", statuses)
            .may("references", references())
            .may("release_date", TIME)
            .may("remediations", list(remediation()))
            .may("scores", list(score()))
            .may("threats", list(threat))
            .may("title", TEXT);
    return draft
        ? vulnerability.may("id", id)
        : vulnerability.may("ids", list(id).unique()).may("flags", list(flag()).unique());
  }

  private Shape involvements() {
    String contacted = draft ? "contact_accepted" : "contact_attempted";
    ObjectShape item =
        object()
            .needs("party", oneOf(PARTIES))
            .needs(
                "status",
                oneOf("completed " + contacted + " disputed in_progress not_contacted open"))
            .may("summary", TEXT);
    return draft ? list(item) : list(item.may("date", TIME)).unique();
  }

  /** What flags, remediations and threats have in common. */
  private static ObjectShape statement() {
    return object().may("date", TIME).may("group_ids", IDS).may("product_ids", IDS);
  }

  private static Shape flag() {
    return statement()
        .needs(
            "label",
            oneOf(
                "component_not_present inline_mitigations_already_exist"
                    + " vulnerable_code_cannot_be_controlled_by_adversary"
                    + " vulnerable_code_not_in_execute_path vulnerable_code_not_present"));
  }

  private Shape remediation() {
    Shape restarts =
        oneOf(
            "connected dependencies machine none parent service system vulnerable_component"
                + " zone");
    return statement()
        .needs(category, oneOf("mitigation no_fix_planned none_available vendor_fix workaround"))
        .needs("details", TEXT)
        .may("entitlements", list(TEXT))
        .may("restart_required", object().needs(category, restarts).may("details", TEXT))
        .may("url", LINK);
  }

  private Shape score() {
    ObjectShape score =
        object()
            .needs("products", IDS)
            .may("cvss_v2", CvssShapes.version2(draft))
            .may("cvss_v3", CvssShapes.version3(draft));
    return draft ? score : score.sized(2, Integer.MAX_VALUE, "products, and cvss_v2 or cvss_v3");
  }
}
