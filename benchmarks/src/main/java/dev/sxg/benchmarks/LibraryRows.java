package dev.sxg.benchmarks;

import static dev.sxg.benchmarks.Table.text;

import dev.sxg.benchmarks.Table.Target;
import java.io.IOException;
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

  void small() throws IOException, InterruptedException, RunnerException {
    for (Work work : WORKS) {
      double least = floor.seconds(work.equals(SIGN), KIB);
      for (boolean inline : List.of(false, true)) {
        Cost cost = measure(work, KIB, inline, 1);
        table.add(
            work.title + " 1 KiB" + (inline ? ", chain inside" : ""),
            least / cost.seconds(),
            work.small,
            text(
                "%.1f µs, floor %.1f µs; %,.0f B allocated",
                cost.seconds() * 1e6, least * 1e6, cost.allocated()));
      }
    }
  }

  void large() throws IOException, InterruptedException, RunnerException {
    for (Work work : WORKS) {
      double least = floor.seconds(work.equals(SIGN), 10 * MIB);
      Cost ten = measure(work, 10 * MIB, false, 1);
      table.add(
          work.title + " 10 MiB in memory",
          least / ten.seconds(),
          Target.atLeast(0.70, 0.90, RATIO),
          text(
              "%.2f ms, floor %.2f ms; %,.0f B allocated",
              ten.seconds() * 1e3, least * 1e3, ten.allocated()));
      Cost hundred = measure(work, 100 * MIB, false, 1);
      table.add(
          work.title + " 100 MiB, time per byte against 10",
          hundred.seconds() / ten.seconds() / 10,
          Target.atMost(1.2, 1.2, "%.2f×"),
          text("%.1f ms; %,.0f B allocated", hundred.seconds() * 1e3, hundred.allocated()));
    }
  }

  void threads() throws RunnerException {
    for (Work work : WORKS) {
      double one = 1 / measure(work, KIB, false, 1).seconds();
      double two = 1 / measure(work, KIB, false, 2).seconds();
      table.add(
          work.title + " 1 KiB, two threads against one",
          two / one,
          Target.atLeast(1.7, 1.95, "%.2f×"),
          text("%,.0f a second, against %,.0f", two, one));
    }
  }

  private Cost measure(Work work, int size, boolean inline, int threads) throws RunnerException {
    // Two threads leave the compiler no core of its own.
    int warmups = (quick ? 3 : 5) * threads;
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
                    .measurementIterations(quick ? 1 : 5)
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
