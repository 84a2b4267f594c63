package dev.sxg.disclosure.csaf.internal.rules;

import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.csaf.internal.value.CvssMetric;
import dev.sxg.disclosure.csaf.internal.value.CvssVector;
import dev.sxg.disclosure.csaf.internal.value.CvssVersion;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Tests 6.1.7, 6.1.9 and 6.1.10. */
final class CvssRules {
  private final FindingLog log;

  CvssRules(FindingLog log) {
    this.log = log;
  }

  void check(Value root) {
    for (Value vulnerability : root.items("vulnerabilities")) {
      Map<CvssVersion, Repeats> scored = new HashMap<>();
      for (Value score : vulnerability.items("scores")) {
        check(score, score.get("cvss_v2"), CvssVersion.V2_0, scored);
        check(score, score.get("cvss_v3"), CvssVersion.ofVersion3(score.get("cvss_v3")), scored);
      }
    }
  }

  private void check(
      Value score, Value cvss, CvssVersion version, Map<CvssVersion, Repeats> scored) {
    if (!cvss.json().isObject()) {
      return;
    }
    Repeats products =
        scored.computeIfAbsent(
            version,
            unused ->
                new Repeats(
                    "6.1.7",
                    "a CVSS " + version.number() + " score for",
                    "give each product one score of each CVSS version",
                    log));
    Set<String> inThisScore = new HashSet<>();
    score.texts("products").stream()
        .filter(id -> inThisScore.add(id.text()))
        .forEach(products::add);
    CvssVector.parse(version, cvss.get("vectorString").text())
        .ifPresent(
            vector -> {
              checkScores(cvss, vector);
              checkProperties(cvss, vector);
            });
  }

  private void checkScores(Value cvss, CvssVector vector) {
    List<String> missing = vector.missing();
    if (!missing.isEmpty() || !vector.repeated().isEmpty()) {
      String fault =
          missing.isEmpty()
              ? "repeats " + String.join(", ", vector.repeated())
              : "lacks " + String.join(", ", missing);
      log.error(
          "6.1.9",
          cvss.get("vectorString"),
          "the vector " + fault + ", so it has no score",
          "give every base metric, and no metric twice");
      return;
    }
    CvssVector.Scores scores = vector.scores();
    checkScore(cvss, vector, "base", scores.base());
    checkScore(cvss, vector, "temporal", scores.temporal());
    checkScore(cvss, vector, "environmental", scores.environmental());
  }

  private void checkScore(Value cvss, CvssVector vector, String kind, BigDecimal computed) {
    Value score = cvss.get(kind + "Score");
    // A value that no score or severity can have is a fault of test 6.1.8.
    if (CvssVector.isScore(score.json()) && score.json().decimalValue().compareTo(computed) != 0) {
      log.error(
          "6.1.9",
          score,
          "the " + kind + " score is " + score + ", but the vector gives " + computed,
          "write " + computed + ", or correct the vector");
    }
    Value severity = cvss.get(kind + "Severity");
    String rating = CvssVector.severity(computed);
    if (vector.version() != CvssVersion.V2_0
        && CvssVector.SEVERITIES.contains(severity.text())
        && !severity.is(rating)) {
      log.error(
          "6.1.9",
          severity,
          "the " + kind + " severity is " + severity + ", but the vector gives " + rating,
          "write " + rating + ", or correct the vector");
    }
  }

  private void checkProperties(Value cvss, CvssVector vector) {
    for (CvssMetric metric : vector.version().metrics()) {
      Value stated = cvss.get(metric.property());
      if (!metric.values().containsValue(stated.text())) {
        continue;
      }
      String letters = vector.values().get(metric.key());
      if (letters == null) {
        if (!metric.isBase() && !stated.is(CvssMetric.NOT_DEFINED)) {
          log.warning(
              "6.1.10",
              stated,
              metric.property()
                  + " is "
                  + stated
                  + ", but the vector leaves "
                  + metric.key()
                  + " out",
              "add the metric to the vector, from which the scores are computed");
        }
      } else if (!stated.text().equals(metric.values().get(letters))) {
        log.error(
            "6.1.10",
            stated,
            metric.property()
                + " is "
                + stated
                + ", but the vector says "
                + metric.key()
                + ":"
                + letters,
            "write " + metric.values().get(letters) + ", or correct the vector");
      }
    }
  }
}
