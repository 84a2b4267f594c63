package dev.sxg.disclosure.csaf.internal.value;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The equations of CVSS, in decimal arithmetic. With doubles, 10 times 0.92 rounds up to 9.3, and a
 * correct advisory would fail.
 */
final class CvssFormulas {
  private static final BigDecimal ZERO = BigDecimal.valueOf(0, 1);

  private CvssFormulas() {}

  static CvssVector.Scores version2(Map<String, String> metrics) {
    String impacts = "N=0 P=.275 C=.66";
    BigDecimal time =
        product(
            weight(metrics.get("E"), "U=.85 POC=.9 F=.95"),
            weight(metrics.get("RL"), "OF=.87 TF=.9 W=.95"),
            weight(metrics.get("RC"), "UC=.9 UR=.95"));
    BigDecimal base = base2(metrics, times("10.41", impact(metrics, impacts, "")));
    BigDecimal adjustedImpact =
        times("10.41", impact(metrics, impacts, "L=.5 H=1.51")).min(BigDecimal.TEN);
    BigDecimal adjusted = round(base2(metrics, adjustedImpact).multiply(time));
    BigDecimal damage = weight(metrics.getOrDefault("CDP", "ND"), "ND=0 N=0 L=.1 LM=.3 MH=.4 H=.5");
    BigDecimal environmental =
        adjusted
            .add(BigDecimal.TEN.subtract(adjusted).multiply(damage))
            .multiply(weight(metrics.get("TD"), "N=0 L=.25 M=.75"));
    return new CvssVector.Scores(base, round(base.multiply(time)), round(environmental.max(ZERO)));
  }

  private static BigDecimal base2(Map<String, String> metrics, BigDecimal impact) {
    BigDecimal exploitability =
        times(
            "20",
            product(
                weight(metrics.get("AV"), "L=.395 A=.646"),
                weight(metrics.get("AC"), "H=.35 M=.61 L=.71"),
                weight(metrics.get("Au"), "M=.45 S=.56 N=.704")));
    BigDecimal sum = times(".6", impact).add(times(".4", exploitability));
    return impact.signum() == 0 ? ZERO : round(times("1.176", minus(sum, "1.5")));
  }

  static CvssVector.Scores version3(Map<String, String> metrics, CvssVersion version) {
    String impacts = "N=0 L=.22 H=.56";
    BigDecimal time =
        product(
            weight(metrics.get("E"), "U=.91 P=.94 F=.97"),
            weight(metrics.get("RL"), "O=.95 T=.96 W=.97"),
            weight(metrics.get("RC"), "U=.92 R=.96"));
    Map<String, String> modified = new HashMap<>(metrics);
    metrics.forEach(
        (key, value) -> {
          if (key.startsWith("M") && !value.equals("X")) {
            modified.put(key.substring(1), value);
          }
        });
    BigDecimal base = base3(metrics, impact(metrics, impacts, ""), false);
    BigDecimal modifiedImpact = impact(modified, impacts, "L=.5 H=1.5").min(new BigDecimal(".915"));
    BigDecimal modifiedBase = base3(modified, modifiedImpact, version == CvssVersion.V3_1);
    return new CvssVector.Scores(
        base, roundUp(base.multiply(time)), roundUp(modifiedBase.multiply(time)));
  }

  /** With {@code revised}, a changed scope follows the curve that 3.1 has for modified impact. */
  private static BigDecimal base3(
      Map<String, String> metrics, BigDecimal subScore, boolean revised) {
    boolean changed = "C".equals(metrics.get("S"));
    BigDecimal impact = times("6.42", subScore);
    if (changed) {
      BigDecimal curve =
          revised ? minus(times(".9731", subScore), ".02").pow(13) : minus(subScore, ".02").pow(15);
      impact = times("7.52", minus(subScore, ".029")).subtract(times("3.25", curve));
    }
    BigDecimal exploitability =
        times(
            "8.22",
            product(
                weight(metrics.get("AV"), "N=.85 A=.62 L=.55 P=.2"),
                weight(metrics.get("AC"), "L=.77 H=.44"),
                weight(metrics.get("PR"), changed ? "N=.85 L=.68 H=.5" : "N=.85 L=.62 H=.27"),
                weight(metrics.get("UI"), "N=.85 R=.62")));
    BigDecimal sum = times(changed ? "1.08" : "1", impact.add(exploitability));
    return impact.signum() <= 0 ? ZERO : roundUp(sum.min(BigDecimal.TEN));
  }

  /** Combines the impacts on confidentiality, integrity and availability. */
  private static BigDecimal impact(
      Map<String, String> metrics, String impacts, String requirements) {
    BigDecimal spared = BigDecimal.ONE;
    for (String key : List.of("C", "I", "A")) {
      BigDecimal lost =
          weight(metrics.get(key), impacts).multiply(weight(metrics.get(key + "R"), requirements));
      spared = spared.multiply(BigDecimal.ONE.subtract(lost));
    }
    return BigDecimal.ONE.subtract(spared);
  }

  /** Looks a value up in a table such as {@code L=.5 H=1.51}. Any other, or none, weighs 1. */
  private static BigDecimal weight(@Nullable String value, String table) {
    String prefix = value + "=";
    for (String entry : table.split(" ", -1)) {
      if (entry.startsWith(prefix)) {
        return new BigDecimal(entry.substring(prefix.length()));
      }
    }
    return BigDecimal.ONE;
  }

  private static BigDecimal product(BigDecimal... factors) {
    return Stream.of(factors).reduce(BigDecimal.ONE, BigDecimal::multiply);
  }

  private static BigDecimal times(String constant, BigDecimal value) {
    return new BigDecimal(constant).multiply(value);
  }

  private static BigDecimal minus(BigDecimal value, String constant) {
    return value.subtract(new BigDecimal(constant));
  }

  private static BigDecimal round(BigDecimal score) {
    return score.setScale(1, RoundingMode.HALF_UP);
  }

  private static BigDecimal roundUp(BigDecimal score) {
    return score.setScale(1, RoundingMode.CEILING);
  }
}
