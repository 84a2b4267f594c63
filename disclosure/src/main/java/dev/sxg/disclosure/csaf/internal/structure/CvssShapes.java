package dev.sxg.disclosure.csaf.internal.structure;

import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.csaf.internal.value.CvssMetric;
import dev.sxg.disclosure.csaf.internal.value.CvssVector;
import dev.sxg.disclosure.csaf.internal.value.CvssVersion;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The shapes of FIRST's CVSS objects. Their faults are those of test 6.1.8. */
final class CvssShapes {
  private static final String TEST = "6.1.8";
  private static final Shape SEVERITY = Shape.oneOf(String.join(" ", CvssVector.SEVERITIES));
  private static final Map<CvssVersion, Shape> SHAPES =
      Stream.of(CvssVersion.values()).collect(Collectors.toMap(version -> version, CvssShapes::of));

  private CvssShapes() {}

  static Shape version2(boolean draft) {
    return (value, code, log) -> check(CvssVersion.V2_0, value, draft ? code : TEST, log);
  }

  static Shape version3(boolean draft) {
    return (value, code, log) ->
        check(CvssVersion.ofVersion3(value), value, draft ? code : TEST, log);
  }

  private static void check(CvssVersion version, Value value, String code, FindingLog log) {
    Objects.requireNonNull(SHAPES.get(version)).check(value, code, log);
  }

  private static Shape of(CvssVersion version) {
    String example = version.prefix() + "AV:N/AC:L/...";
    ObjectShape shape =
        new ObjectShape()
            .needs("version", Shape.oneOf(version.number()))
            .needs(
                "vectorString",
                Shape.text(
                    "a CVSS " + version.number() + " vector: " + example,
                    text -> CvssVector.parse(version, text).isPresent()))
            .needs("baseScore", CvssShapes::score)
            .may("temporalScore", CvssShapes::score)
            .may("environmentalScore", CvssShapes::score);
    if (version != CvssVersion.V2_0) {
      shape
          .needs("baseSeverity", SEVERITY)
          .may("temporalSeverity", SEVERITY)
          .may("environmentalSeverity", SEVERITY);
    }
    for (CvssMetric metric : version.metrics()) {
      shape.may(metric.property(), Shape.oneOf(String.join(" ", metric.values().values())));
    }
    return shape;
  }

  private static void score(Value value, String code, FindingLog log) {
    if (!CvssVector.isScore(value.json())) {
      log.error(
          code,
          value,
          "found " + value + ", expected a number from 0 to 10",
          "write the score without quotes, as the vector gives it");
    }
  }
}
