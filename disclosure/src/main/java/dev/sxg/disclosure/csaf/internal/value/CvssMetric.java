package dev.sxg.disclosure.csaf.internal.value;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A CVSS metric, as a vector writes it and as the JSON property does.
 *
 * @param key its abbreviation in a vector
 * @param property its JSON property
 * @param values the property's value for each abbreviation
 */
public record CvssMetric(String key, String property, Map<String, String> values) {
  public static final String NOT_DEFINED = "NOT_DEFINED";

  static final List<CvssMetric> VERSION_2 = version2();
  static final List<CvssMetric> VERSION_3 = version3();

  /** Whether every vector must have it. Only the others can be left undefined. */
  public boolean isBase() {
    return !values.containsValue(NOT_DEFINED);
  }

  private static List<CvssMetric> version2() {
    String impact = "NONE PARTIAL COMPLETE";
    String requirement = "LOW MEDIUM HIGH ND=NOT_DEFINED";
    return List.of(
        of("AV", "accessVector", "NETWORK ADJACENT_NETWORK LOCAL"),
        of("AC", "accessComplexity", "HIGH MEDIUM LOW"),
        of("Au", "authentication", "MULTIPLE SINGLE NONE"),
        of("C", "confidentialityImpact", impact),
        of("I", "integrityImpact", impact),
        of("A", "availabilityImpact", impact),
        of("E", "exploitability", "UNPROVEN POC=PROOF_OF_CONCEPT FUNCTIONAL HIGH ND=NOT_DEFINED"),
        of(
            "RL",
            "remediationLevel",
            "OF=OFFICIAL_FIX TF=TEMPORARY_FIX WORKAROUND UNAVAILABLE ND=NOT_DEFINED"),
        of("RC", "reportConfidence", "UC=UNCONFIRMED UR=UNCORROBORATED CONFIRMED ND=NOT_DEFINED"),
        of(
            "CDP",
            "collateralDamagePotential",
            "NONE LOW LM=LOW_MEDIUM MH=MEDIUM_HIGH HIGH ND=NOT_DEFINED"),
        of("TD", "targetDistribution", "NONE " + requirement),
        of("CR", "confidentialityRequirement", requirement),
        of("IR", "integrityRequirement", requirement),
        of("AR", "availabilityRequirement", requirement));
  }

  private static List<CvssMetric> version3() {
    String impact = "NONE LOW HIGH";
    String requirement = "LOW MEDIUM HIGH X=NOT_DEFINED";
    List<CvssMetric> metrics =
        new ArrayList<>(
            List.of(
                of("AV", "attackVector", "NETWORK ADJACENT_NETWORK LOCAL PHYSICAL"),
                of("AC", "attackComplexity", "HIGH LOW"),
                of("PR", "privilegesRequired", "HIGH LOW NONE"),
                of("UI", "userInteraction", "NONE REQUIRED"),
                of("S", "scope", "UNCHANGED CHANGED"),
                of("C", "confidentialityImpact", impact),
                of("I", "integrityImpact", impact),
                of("A", "availabilityImpact", impact),
                of(
                    "E",
                    "exploitCodeMaturity",
                    "UNPROVEN PROOF_OF_CONCEPT FUNCTIONAL HIGH X=NOT_DEFINED"),
                of(
                    "RL",
                    "remediationLevel",
                    "OFFICIAL_FIX TEMPORARY_FIX WORKAROUND UNAVAILABLE X=NOT_DEFINED"),
                of("RC", "reportConfidence", "UNKNOWN REASONABLE CONFIRMED X=NOT_DEFINED"),
                of("CR", "confidentialityRequirement", requirement),
                of("IR", "integrityRequirement", requirement),
                of("AR", "availabilityRequirement", requirement)));
    metrics.addAll(metrics.stream().filter(CvssMetric::isBase).map(CvssMetric::modified).toList());
    return List.copyOf(metrics);
  }

  private CvssMetric modified() {
    Map<String, String> more = new LinkedHashMap<>(values);
    more.put("X", NOT_DEFINED);
    String name = "modified" + Character.toUpperCase(property.charAt(0)) + property.substring(1);
    return new CvssMetric("M" + key, name, Collections.unmodifiableMap(more));
  }

  /** A value is abbreviated by its first letter, unless it is written {@code SHORT=VALUE}. */
  private static CvssMetric of(String key, String property, String words) {
    Map<String, String> values = new LinkedHashMap<>();
    for (String word : words.split(" ", -1)) {
      int equals = word.indexOf('=');
      values.put(word.substring(0, Math.max(equals, 1)), word.substring(equals + 1));
    }
    return new CvssMetric(key, property, Collections.unmodifiableMap(values));
  }
}
