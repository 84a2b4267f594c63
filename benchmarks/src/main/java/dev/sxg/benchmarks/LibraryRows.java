package dev.sxg.benchmarks;

import static dev.sxg.benchmarks.Table.text;

import dev.sxg.benchmarks.Table.Target;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The rows that JMH measures, each in a JVM of its own with no options. */
record LibraryRows(Table table, Floor floor, boolean quick) {
  private static final int KIB = 1024;
  private static final int MIB = KIB * KIB;
  private static final String RATIO = "%.2f";
  private static final Work SIGN = new Work("Sign", "sign", Target.atLeast(0.80, 0.95, RATIO));
  private static final List<Work> WORKS =
      List.of(SIGN, new Work("Verify", "verify", Target.atLeast(0.85, 1.0, RATIO)));

  private record Work(String title, String method, Target small) {}

  private record Cost(double seconds, double allocated) {}

  /** A cost, and the seconds that it is compared with, measured just before it. */
  private record Pair(double base, Cost cost) {
    double speedUp() {
      return base / cost.seconds();
    }
  }

  private interface Round {
    Pair measure() throws IOException, InterruptedException, RunnerException;
  }

  void small() throws IOException, InterruptedException, RunnerException {
    for (Work work : WORKS) {
      for (boolean inline : List.of(false, true)) {
        Pair pair = againstFloor(work, KIB, inline);
        table.add(
            work.title + " 1 KiB" + (inline ? ", chain inside" : ""),
            pair.speedUp(),
            work.small,
            text(
                "%.1f µs, floor %.1f µs; %,.0f B allocated",
                pair.cost.seconds * 1e6, pair.base * 1e6, pair.cost.allocated));
      }
    }
  }

  void large() throws IOException, InterruptedException, RunnerException {
    for (Work work : WORKS) {
      Pair ten = againstFloor(work, 10 * MIB, false);
      table.add(
          work.title + " 10 MiB in memory",
          ten.speedUp(),
          Target.atLeast(0.70, 0.90, RATIO),
          text(
              "%.2f ms, floor %.2f ms; %,.0f B allocated",
              ten.cost.seconds * 1e3, ten.base * 1e3, ten.cost.allocated));
      Pair hundred =
          median(
              () ->
                  new Pair(
                      measure(work, 10 * MIB, false, 1).seconds,
                      measure(work, 100 * MIB, false, 1)));
      table.add(
          work.title + " 100 MiB, time per byte against 10",
          1 / hundred.speedUp() / 10,
          Target.atMost(1.2, 1.2, "%.2f×"),
          text("%.1f ms; %,.0f B allocated", hundred.cost.seconds * 1e3, hundred.cost.allocated));
    }
  }

  void threads() throws IOException, InterruptedException, RunnerException {
    for (Work work : WORKS) {
      Pair pair =
          median(
              () -> new Pair(measure(work, KIB, false, 1).seconds, measure(work, KIB, false, 2)));
      table.add(
          work.title + " 1 KiB, two threads against one",
          pair.speedUp(),
          Target.atLeast(1.7, 1.95, "%.2f×"),
          text("%,.0f a second, against %,.0f", 1 / pair.cost.seconds, 1 / pair.base));
    }
  }

  private Pair againstFloor(Work work, int size, boolean inline)
      throws IOException, InterruptedException, RunnerException {
    return median(
        () -> new Pair(floor.seconds(work.equals(SIGN), size), measure(work, size, inline, 1)));
  }

  /** A shared machine changes speed from minute to minute, so one pair may mislead. */
  private Pair median(Round round) throws IOException, InterruptedException, RunnerException {
    List<Pair> pairs = new ArrayList<>();
    for (int i = 0; i < (quick ? 1 : 3); i++) {
      pairs.add(round.measure());
    }
    pairs.sort(Comparator.comparingDouble(Pair::speedUp));
    return pairs.get(pairs.size() / 2);
  }

  private Cost measure(Work work, int size, boolean inline, int threads) throws RunnerException {
    // Two threads leave the compiler no core of its own. Large results grow the heap for seconds.
    int warmups = (size > KIB && work.equals(SIGN) ? 7 : 4) * threads;
    RunResult result =
        new Runner(
                new OptionsBuilder()
                    .include(Library.class.getName() + "." + work.method)
                    .param("size", Integer.toString(size))
                    .param("inline", Boolean.toString(inline))
                    .threads(threads)
                    .forks(1)
                    .warmupIterations(warmups)
                    .warmupTime(TimeValue.seconds(1))
                    .measurementIterations(quick ? 1 : 3)
                    .measurementTime(TimeValue.seconds(1))
                    .addProfiler(GCProfiler.class)
                    .shouldFailOnError(true)
                    .verbosity(VerboseMode.SILENT)
                    .build())
            .runSingle();
    return new Cost(
        1 / result.getPrimaryResult().getStatistics().getPercentile(50),
        Objects.requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm")).getScore());
  }
}
