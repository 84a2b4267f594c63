package dev.sxg.differential;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The command behind differential/run. It exits with 1 for a finding, and 2 if it cannot ask. */
public final class Differential {
  private static final String USAGE =
      "usage: differential/run [--seed N] [--cases N] [--area NAME] [--case N] [--examples N]";

  private Differential() {}

  /** Runs the cases that the arguments name. */
  public static void main(String[] arguments) {
    int status = 2;
    try {
      status = run(options(arguments));
    } catch (IllegalArgumentException e) {
      System.err.println(e.getMessage() + "\n" + USAGE);
    } catch (IOException | RuntimeException e) {
      System.err.println(e.getMessage() + (e.getCause() == null ? "" : ": " + e.getCause()));
    }
    System.exit(status);
  }

  private static Map<String, String> options(String[] arguments) {
    Map<String, String> options = new HashMap<>();
    for (int i = 0; i < arguments.length; i += 2) {
      if (!arguments[i].matches("--(seed|cases?|area|examples)") || i + 1 == arguments.length) {
        throw new IllegalArgumentException(arguments[i] + " is no option, or has no value");
      }
      options.put(arguments[i], arguments[i + 1]);
    }
    return options;
  }

  private static int run(Map<String, String> options) throws IOException {
    long seed = Long.parseLong(options.getOrDefault("--seed", "1"));
    boolean one = options.containsKey("--case");
    int first = Integer.parseInt(options.getOrDefault("--case", "0"));
    int count = one ? 1 : Integer.parseInt(options.getOrDefault("--cases", "200"));
    int examples = Integer.parseInt(options.getOrDefault("--examples", "3"));
    if (first < 0 || count < 1) {
      throw new IllegalArgumentException("there is no such case");
    }
    List<Variation> variations = Generator.variations(options.getOrDefault("--area", ""));
    Instant start = Instant.now();
    Path scratch = Files.createTempDirectory("sxg");
    List<Outcome> outcomes;
    try {
      outcomes =
          new Comparison(scratch)
              .run(
                  IntStream.range(first, first + count)
                      .mapToObj(number -> Generator.recipe(seed, number, variations))
                      .toList());
    } finally {
      try (Stream<Path> files = Files.walk(scratch)) {
        files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
      }
    }
    Path folder = Path.of(System.getProperty("differential.findings", "findings"), "seed-" + seed);
    List<Outcome> shown = outcomes.stream().filter(each -> one || each.isFinding()).toList();
    for (Outcome outcome : shown) {
      Path files = folder.resolve("case-" + outcome.made().recipe().number());
      outcome.made().specimen().writeTo(files);
      Files.writeString(files.resolve("answers.txt"), outcome.describe() + "\n");
    }
    System.out.print(grouped(shown, examples));
    printTotals(outcomes);
    System.out.printf(
        "seed %d: %d cases from %d variations in %d s%s%n",
        seed,
        count,
        variations.size(),
        Duration.between(start, Instant.now()).toSeconds(),
        shown.isEmpty() ? "" : "; files in " + folder);
    return outcomes.stream().anyMatch(Outcome::isFinding) ? 1 : 0;
  }

  /** Describes outcomes by kind and variation, with some examples of each. */
  static String grouped(List<Outcome> outcomes, int examples) {
    StringBuilder text = new StringBuilder();
    outcomes.stream()
        .collect(
            Collectors.groupingBy(
                each -> words(each.kind()) + ": " + each.made().recipe().names(),
                TreeMap::new,
                Collectors.toList()))
        .forEach(
            (heading, group) -> {
              text.append(heading).append(" (").append(group.size()).append(")\n");
              Set<String> seen = new HashSet<>();
              group.stream()
                  .filter(each -> seen.add(each.made().values()))
                  .limit(examples)
                  .forEach(each -> text.append(each.describe()).append('\n'));
            });
    return text.toString();
  }

  private static void printTotals(List<Outcome> outcomes) {
    for (Outcome.Kind kind : Outcome.Kind.values()) {
      List<Outcome> group = outcomes.stream().filter(each -> each.kind() == kind).toList();
      System.out.printf("%6d %s%n", group.size(), words(kind));
      if (kind == Outcome.Kind.BY_DESIGN) {
        group.stream()
            .flatMap(each -> ByDesign.explaining(each.ours(), each.made().values()).stream())
            .collect(
                Collectors.groupingBy(
                    row -> row.kind() + " (" + row.clause() + ")",
                    TreeMap::new,
                    Collectors.counting()))
            .forEach((row, number) -> System.out.printf("%12d %s%n", number, row));
      }
    }
  }

  private static String words(Outcome.Kind kind) {
    return kind.name().toLowerCase(Locale.ROOT).replace('_', ' ').replace("chromium", "Chromium");
  }
}
