package dev.sxg.disclosure.csaf.internal.value;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sxg.disclosure.csaf.internal.json.Value;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * A vector that fits its schema, which lets metrics be left out or repeated.
 *
 * @param version its version of CVSS
 * @param values the abbreviated value of each metric, by the metric's key
 * @param repeated the keys that stand more than once
 */
public record CvssVector(CvssVersion version, Map<String, String> values, Set<String> repeated) {
  public static final List<String> SEVERITIES =
      List.of("NONE", "LOW", "MEDIUM", "HIGH", "CRITICAL");

  /** The three scores of a vector. */
  public record Scores(BigDecimal base, BigDecimal temporal, BigDecimal environmental) {}

  public static Optional<CvssVector> parse(CvssVersion version, String text) {
    if (!text.startsWith(version.prefix())) {
      return Optional.empty();
    }
    Map<String, String> values = new LinkedHashMap<>();
    Set<String> repeated = new TreeSet<>();
    for (int start = version.prefix().length(); start <= text.length(); ) {
      int slash = text.indexOf('/', start);
      int end = slash < 0 ? text.length() : slash;
      int colon = text.indexOf(':', start);
      if (colon < 0 || colon > end) {
        return Optional.empty();
      }
      String key = text.substring(start, colon);
      String value = text.substring(colon + 1, end);
      if (!isMetric(version, key, value)) {
        return Optional.empty();
      }
      if (values.put(key, value) != null) {
        repeated.add(key);
      }
      start = end + 1;
    }
    return Optional.of(new CvssVector(version, values, repeated));
  }

  private static boolean isMetric(CvssVersion version, String key, String value) {
    for (CvssMetric metric : version.metrics()) {
      if (metric.key().equals(key)) {
        return metric.values().containsKey(value);
      }
    }
    return false;
  }

  /** The keys of the base metrics that it lacks. */
  public List<String> missing() {
    return version.metrics().stream()
        .filter(CvssMetric::isBase)
        .map(CvssMetric::key)
        .filter(key -> !values.containsKey(key))
        .toList();
  }

  /** This vector, with the metrics that it leaves undefined taken from the object's properties. */
  public CvssVector completedBy(Value cvss) {
    Map<String, String> all = new LinkedHashMap<>(values);
    for (CvssMetric metric : version.metrics()) {
      String own = values.get(metric.key());
      if (own == null || CvssMetric.NOT_DEFINED.equals(metric.values().get(own))) {
        Value stated = cvss.get(metric.property());
        for (Map.Entry<String, String> value : metric.values().entrySet()) {
          if (stated.is(value.getValue())) {
            all.put(metric.key(), value.getKey());
          }
        }
      }
    }
    return new CvssVector(version, all, repeated);
  }

  /** Computes the scores. No metric may be missing. */
  public Scores scores() {
    return version == CvssVersion.V2_0
        ? CvssFormulas.version2(values)
        : CvssFormulas.version3(values, version);
  }

  /** Whether a value is a number from 0 to 10. */
  public static boolean isScore(JsonNode value) {
    return value.isNumber()
        && value.decimalValue().signum() >= 0
        && value.decimalValue().compareTo(BigDecimal.TEN) <= 0;
  }

  /** The rating that CVSS 3 gives a score. */
  public static String severity(BigDecimal score) {
    double value = score.doubleValue();
    if (value <= 0) {
      return "NONE";
    }
    if (value < 7) {
      return value < 4 ? "LOW" : "MEDIUM";
    }
    return value < 9 ? "HIGH" : "CRITICAL";
  }
}
