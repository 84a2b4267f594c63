package dev.sxg.disclosure.csaf;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.sxg.disclosure.csaf.internal.value.CvssMetric;
import dev.sxg.disclosure.csaf.internal.value.CvssVector;
import dev.sxg.disclosure.csaf.internal.value.CvssVersion;
import java.math.BigDecimal;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.metaeffekt.core.security.cvss.MultiScoreCvssVector;
import org.metaeffekt.core.security.cvss.v2.Cvss2;
import org.metaeffekt.core.security.cvss.v3.Cvss3P0;
import org.metaeffekt.core.security.cvss.v3.Cvss3P1;

/** Holds our scores against those of an independent library, and against worked examples. */
class CvssScoresTest {
  private static final int SAMPLES = Integer.getInteger("csaf.vectors", 4000);

  @ParameterizedTest
  @ValueSource(strings = {"V2_0", "V3_0", "V3_1"})
  void seededVectorsScoreAsInTheLibrary(CvssVersion version) {
    Random random = new Random(31);
    for (int i = 0; i < SAMPLES; i++) {
      String text = randomVector(version, random);
      CvssVector.Scores ours = CvssVector.parse(version, text).orElseThrow().scores();
      MultiScoreCvssVector theirs =
          switch (version) {
            case V2_0 -> new Cvss2(text);
            case V3_0 -> new Cvss3P0(text);
            case V3_1 -> new Cvss3P1(text);
          };
      // Before 3.1 the library rounds doubles, and for 2.0 it skips one rounding of the equation.
      double slack = version == CvssVersion.V3_1 ? 0.001 : 0.101;
      assertEquals(theirs.getBaseScore(), ours.base().doubleValue(), 0.001, text);
      assertNear(theirs.getTemporalScore(), ours.temporal(), slack, text);
      assertNear(Math.max(0, theirs.getEnvironmentalScore()), ours.environmental(), slack, text);
    }
  }

  /** The library gives no score for a group of metrics that are all undefined. */
  private static void assertNear(double theirs, BigDecimal ours, double slack, String vector) {
    if (!Double.isNaN(theirs)) {
      assertEquals(theirs, ours.doubleValue(), slack, vector);
    }
  }

  private static String randomVector(CvssVersion version, Random random) {
    StringJoiner text = new StringJoiner("/", version.prefix(), "");
    int density = 1 + random.nextInt(4);
    for (CvssMetric metric : version.metrics()) {
      List<String> letters = List.copyOf(metric.values().keySet());
      if (metric.isBase() || random.nextInt(4) < density) {
        text.add(metric.key() + ":" + letters.get(random.nextInt(letters.size())));
      }
    }
    return text.toString();
  }

  @ParameterizedTest
  @CsvSource({
    "V2_0, AV:N/AC:L/Au:N/C:N/I:N/A:C/E:F/RL:OF/RC:C/CDP:H/TD:H/CR:M/IR:M/AR:H, 7.8, 6.4, 9.2",
    "V2_0, AV:N/AC:L/Au:N/C:C/I:C/A:C/E:F/RL:OF/RC:C/CDP:H/TD:H/CR:M/IR:M/AR:L, 10.0, 8.3, 9.0",
    "V2_0, AV:L/AC:H/Au:N/C:C/I:C/A:C/E:POC/RL:OF/RC:C/CDP:H/TD:H/CR:M/IR:M/AR:M, 6.2, 4.9, 7.5",
    // The adjusted temporal score, 4.1, is rounded before it is used: 4.1 + 5.9 * 0.5 is 7.05.
    "V2_0, AV:A/AC:H/Au:S/C:N/I:C/A:P/E:F/RL:OF/CDP:H, 5.0, 4.1, 7.1",
    // 10 * 0.92 is 9.2 exactly, and is not rounded up.
    "V3_0, CVSS:3.0/AV:N/AC:L/PR:N/UI:N/S:C/C:H/I:H/A:H/RC:U, 10.0, 9.2, 9.2",
    "V3_0, CVSS:3.0/AV:N/AC:L/PR:L/UI:N/S:C/C:H/I:H/A:H, 9.9, 9.9, 9.9",
    "V3_1, CVSS:3.1/AV:N/AC:L/PR:L/UI:N/S:C/C:H/I:H/A:H, 9.9, 9.9, 10.0",
  })
  void workedExamples(
      CvssVersion version,
      String vector,
      BigDecimal base,
      BigDecimal temporal,
      BigDecimal environmental) {
    assertEquals(
        new CvssVector.Scores(base, temporal, environmental),
        CvssVector.parse(version, vector).orElseThrow().scores());
  }

  @ParameterizedTest
  @CsvSource({
    "0.0,NONE",
    "0.1,LOW",
    "3.9,LOW",
    "4.0,MEDIUM",
    "6.9,MEDIUM",
    "7.0,HIGH",
    "8.9,HIGH",
    "9.0,CRITICAL"
  })
  void severityChangesAtItsBounds(BigDecimal score, String severity) {
    assertEquals(severity, CvssVector.severity(score));
  }
}
