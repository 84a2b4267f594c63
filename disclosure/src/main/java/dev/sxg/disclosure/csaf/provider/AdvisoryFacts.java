package dev.sxg.disclosure.csaf.provider;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.sxg.disclosure.csaf.CsafChecker;
import dev.sxg.disclosure.csaf.CsafProbe;
import dev.sxg.disclosure.csaf.CsafReport;
import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.JsonReader;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.csaf.internal.value.AdvisoryFileName;
import dev.sxg.disclosure.internal.Timestamp;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;

/**
 * What names, folders and indexes need to know of an advisory. A fact that it lacks is empty.
 *
 * @param label the TLP label, or {@code UNLABELED}
 * @param sha512 of the file as it was checked
 */
record AdvisoryFacts(
    Path file,
    CsafReport report,
    String id,
    String title,
    String label,
    String published,
    String updated,
    JsonNode publisher,
    String sha512) {
  static final String UNLABELED = "UNLABELED";

  /**
   * Reads and checks a file. Sound JSON that is no advisory gives nothing, unless one is expected.
   */
  static Optional<AdvisoryFacts> read(Path file, CsafChecker checker, boolean expected)
      throws IOException {
    if (Files.size(file) > JsonReader.MAX_BYTES) {
      return Optional.of(of(file, checker.check(file), Value.root(MissingNode.getInstance()), ""));
    }
    byte[] content = Files.readAllBytes(file);
    CsafReport report = checker.check(new ByteArrayInputStream(content));
    Optional<Value> root =
        report.dialect().isEmpty()
            ? Optional.empty()
            : ProviderFiles.json(content, new FindingLog());
    if (!expected
        && !report.findings().has(JsonReader.SYNTAX)
        && !report.findings().isValid()
        && !CsafProbe.isCsaf(file)) {
      return Optional.empty();
    }
    return Optional.of(
        of(
            file,
            report,
            root.orElse(Value.root(MissingNode.getInstance())),
            ProviderFiles.hash("SHA-512", content)));
  }

  private static AdvisoryFacts of(Path file, CsafReport report, Value root, String sha512) {
    Value document = root.get("document");
    Value tracking = document.get("tracking");
    String label = document.get("distribution").get("tlp").get("label").text();
    return new AdvisoryFacts(
        file,
        report,
        tracking.get("id").text(),
        document.get("title").text(),
        label.isEmpty() ? UNLABELED : label,
        tracking.get("initial_release_date").text(),
        tracking.get("current_release_date").text(),
        document.get("publisher").json(),
        sha512);
  }

  /** Section 5.1. */
  String fileName() {
    return AdvisoryFileName.of(id);
  }

  String year() {
    return published.substring(0, Math.min(4, published.length()));
  }

  boolean isRestricted() {
    return isRestricted(label);
  }

  static boolean isRestricted(String label) {
    return !label.equals("WHITE") && !label.equals(UNLABELED);
  }

  /** Returns its place below the provider's folder. */
  String place() {
    return label.toLowerCase(Locale.ROOT) + "/" + year() + "/" + fileName();
  }

  /** Returns the time of the current release, for an advisory that is valid. */
  Timestamp updatedAt() {
    return Timestamp.parse(updated).orElseThrow();
  }
}
