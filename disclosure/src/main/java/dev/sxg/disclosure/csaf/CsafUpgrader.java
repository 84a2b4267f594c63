package dev.sxg.disclosure.csaf;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sxg.disclosure.Finding;
import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.JsonReader;
import dev.sxg.disclosure.csaf.internal.json.JsonWriter;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.csaf.internal.structure.OtherVersion;
import dev.sxg.disclosure.csaf.internal.upgrade.FinalLayout;
import dev.sxg.disclosure.csaf.internal.upgrade.RawHtml;
import dev.sxg.disclosure.csaf.internal.upgrade.Repairs;
import dev.sxg.disclosure.internal.Quotes;
import dev.sxg.disclosure.internal.Uri;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Turns a document of the November 2020 draft into final CSAF 2.0. It invents nothing and drops
 * nothing silently: changes of content are warnings, and what only the publisher can settle is an
 * error. Immutable and thread-safe.
 */
public final class CsafUpgrader {
  private static final Map<String, String> CURES =
      Map.of(
          "/document/publisher/name", "give the publisher's name",
          "/document/publisher/namespace", "give a URL that the publisher controls");

  private final CsafChecker checker;
  private final @Nullable String name;
  private final @Nullable String namespace;
  private final boolean remediateFixed;

  private CsafUpgrader(
      CsafChecker checker,
      @Nullable String name,
      @Nullable String namespace,
      boolean remediateFixed) {
    this.checker = checker;
    this.name = name;
    this.namespace = namespace;
    this.remediateFixed = remediateFixed;
  }

  /** An upgrader whose results the given checker judges. */
  public static CsafUpgrader create(CsafChecker checker) {
    return new CsafUpgrader(checker, null, null, false);
  }

  /**
   * Sets the name of the publisher, which the draft lacks and the standard requires.
   *
   * @throws IllegalArgumentException if it is blank
   */
  public CsafUpgrader withPublisherName(String name) {
    if (name.isBlank()) {
      throw new IllegalArgumentException(
          "the publisher's name is empty; give the name of the issuing party");
    }
    return new CsafUpgrader(checker, name, namespace, remediateFixed);
  }

  /**
   * Sets the URL that identifies the publisher, which the draft lacks and the standard requires.
   *
   * @throws IllegalArgumentException if it is not an absolute URI
   */
  public CsafUpgrader withPublisherNamespace(String namespace) {
    if (!Uri.isValid(namespace)) {
      throw new IllegalArgumentException(
          "the publisher's namespace "
              + Quotes.quote(namespace)
              + " is not an absolute URI in ASCII; write it like https://example.com");
    }
    return new CsafUpgrader(checker, name, namespace, remediateFixed);
  }

  /**
   * Says that a remediation which names no product is for the fixed products, where its
   * vulnerability lists no affected ones. By default that case is an error.
   */
  public CsafUpgrader withRemediationsForFixedProducts() {
    return new CsafUpgrader(checker, name, namespace, true);
  }

  /** Upgrades a file. The findings point into the result; a final document keeps its content. */
  public CsafOutput upgrade(Path file) throws IOException {
    return upgrade(AdvisorySource.of(file));
  }

  /** Upgrades what a stream holds, and leaves it open. */
  public CsafOutput upgrade(InputStream in) throws IOException {
    return upgrade(AdvisorySource.of(in));
  }

  private CsafOutput upgrade(AdvisorySource input) throws IOException {
    FindingLog log = new FindingLog();
    Optional<JsonNode> result = input.convert(log, root -> upgrade(root, log));
    List<Finding> findings = log.findings().all().stream().map(CsafUpgrader::withOwnCure).toList();
    return new CsafOutput(
        new Findings(findings),
        result.<CsafOutput.Content>map(json -> out -> JsonWriter.write(json, out)).orElse(null));
  }

  private JsonNode upgrade(Value root, FindingLog log) {
    // The findings are about the result, which is plain UTF-8.
    log.forget(JsonReader.ENCODING);
    log.forget(JsonReader.BYTE_ORDER_MARK);
    if (OtherVersion.report(root, log)) {
      return root.json();
    }
    if (Dialect.of(root) == Dialect.DRAFT_2020_11) {
      FinalLayout.convert(root, log);
      Repairs repairs = new Repairs(log);
      repairs.publisher(root, name, namespace);
      repairs.content(root, remediateFixed);
      RawHtml.report(root, log);
    } else {
      log.add(
          Level.INFO,
          "upgrade.not-a-draft",
          root,
          "this is not a draft document, so its content is unchanged",
          "");
    }
    checker.checkFinal(root, log);
    Value id = root.get("document").get("tracking").get("id");
    if (!id.text().isEmpty()) {
      // Section 5.1 of the standard.
      String file = id.text().toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9+-]++", "_") + ".json";
      log.add(
          Level.INFO,
          "upgrade.file-name",
          id,
          "by its ID, the document is to be published as " + Quotes.quote(file),
          "");
    }
    return root.json();
  }

  private static Finding withOwnCure(Finding finding) {
    String cure =
        finding.code().equals("6.1.29") && !finding.cure().isEmpty()
            ? finding.cure() + "; if it is for the fixed products, say so"
            : finding.cure();
    if (finding.level() == Level.ERROR) {
      cure = CURES.getOrDefault(finding.location().toString(), cure);
    }
    return new Finding(
        finding.code(), finding.level(), finding.location(), finding.message(), cure);
  }
}
