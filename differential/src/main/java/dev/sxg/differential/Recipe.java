package dev.sxg.differential;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** How to make a case. A variation gets the same values alone as it does among others. */
record Recipe(long seed, int number, String id, List<Variation> variations) {
  /** A case that is made, with a line that shows its variations and their values. */
  record Made(Recipe recipe, Specimen specimen, String values) {}

  /** Makes the case, less any variation that finds no field to change after the earlier ones. */
  Made make(Instant now) {
    try {
      Draft draft = new Draft(id, now);
      Map<String, Dice> thrown = new LinkedHashMap<>();
      for (Variation variation : variations) {
        Dice dice =
            new Dice((seed * 1_000_003 + number) * 0x1_0000_0001L + variation.name().hashCode());
        variation.change().accept(draft, dice);
        thrown.put(variation.name(), dice);
      }
      // Edits may throw the dice as late as this.
      Specimen specimen = Assembly.of(draft);
      return new Made(
          this,
          specimen,
          thrown.entrySet().stream()
              .map(each -> each.getKey() + each.getValue().notes)
              .collect(Collectors.joining(" ")));
    } catch (RuntimeException e) {
      if (variations.size() <= 1) {
        throw new IllegalStateException("case " + number + " cannot be made: " + names(), e);
      }
      return new Recipe(seed, number, id, variations.subList(0, variations.size() - 1)).make(now);
    }
  }

  /** Returns a recipe for each variation alone. */
  List<Recipe> singles() {
    return IntStream.range(0, variations.size())
        .mapToObj(
            i ->
                new Recipe(
                    seed, number, "case" + number + "n" + i + "x", List.of(variations.get(i))))
        .toList();
  }

  String names() {
    return variations.stream().map(Variation::name).sorted().collect(Collectors.joining(" + "));
  }
}
