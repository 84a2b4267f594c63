package dev.sxg.differential;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Chooses each case's variations from the seed and the case's number alone. */
final class Generator {
  private Generator() {}

  static Map<String, List<Variation>> areas() {
    Map<String, List<Variation>> areas = new LinkedHashMap<>();
    areas.put("certificate", CertificateVariations.all());
    areas.put("ocsp", OcspVariations.all());
    areas.put("head", HeadVariations.all());
    areas.put("url", UrlVariations.all());
    areas.put("framing", FramingVariations.all());
    return areas;
  }

  /**
   * Returns the variations of an area, those whose names start with a word, or all if it is empty.
   */
  static List<Variation> variations(String area) {
    Map<String, List<Variation>> areas = areas();
    List<Variation> chosen =
        areas.getOrDefault(
            area,
            areas.values().stream()
                .flatMap(List::stream)
                .filter(each -> each.name().startsWith(area))
                .toList());
    if (chosen.isEmpty()) {
      throw new IllegalArgumentException(
          area + " is neither a variation nor one of " + areas.keySet());
    }
    return chosen;
  }

  static Recipe recipe(long seed, int number, List<Variation> variations) {
    Dice dice = new Dice(seed * 1_000_003 + number);
    List<Variation> shuffled = new ArrayList<>(variations);
    Collections.shuffle(shuffled, dice);
    // Most cases have one, as a refusal for one variation hides what the others would show.
    int count = Math.min(dice.pick(1, 1, 1, 2, 2, 3), shuffled.size());
    return new Recipe(seed, number, "case" + number + "x", List.copyOf(shuffled.subList(0, count)));
  }
}
