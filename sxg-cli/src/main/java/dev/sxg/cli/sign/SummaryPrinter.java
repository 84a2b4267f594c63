package dev.sxg.cli.sign;

import static dev.sxg.cli.ReportPrinter.word;

import dev.sxg.cli.Context;
import dev.sxg.cli.ExitCode;
import dev.sxg.cli.Failures;
import dev.sxg.cli.OriginRequestPrinter;
import dev.sxg.cli.ReportPrinter;
import dev.sxg.report.Check;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import dev.sxg.report.internal.support.Json;
import dev.sxg.report.internal.support.Terminal;
import dev.sxg.site.OriginRequest;
import dev.sxg.site.SigningReasons;
import dev.sxg.site.SiteChanges;
import dev.sxg.site.SiteChanges.Action;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Says what became of a folder, with the options that choose how. */
final class SummaryPrinter {
  private static final int TWINS_NAMED = 3;

  @Option(names = "--json", description = "Print one JSON object for each file, then a summary.")
  boolean json;

  @Option(
      names = {"-v", "--verbose"},
      description =
          "Name each exchange that is written, and why, and all that pages still ask of the origin.")
  boolean verbose;

  @Option(
      names = {"-q", "--quiet"},
      description = "Print only failures and warnings, as suits cron.")
  boolean quiet;

  /**
   * Prints a run's outcomes, and returns its exit code.
   *
   * @param main the action that the summary counts even if no file had it
   */
  int print(Context context, SiteChanges summary, Action main, boolean dryRun) throws IOException {
    int exitCode = ExitCode.OK;
    for (SiteChanges.Entry outcome : summary.files()) {
      if (outcome.problem().isPresent()) {
        exitCode =
            ExitCode.worse(
                exitCode,
                outcome.problem().orElse(null) instanceof SxgException
                    ? ExitCode.INVALID
                    : ExitCode.USAGE);
      }
      if (quiet && outcome.action() != Action.REFUSED) {
        continue;
      }
      if (json) {
        context.out().println(Json.line(fields(context, outcome)));
      } else {
        text(context, outcome, verbose || dryRun);
      }
    }
    if (quiet) {
      return exitCode;
    }
    nameTwins(context, summary.precompressedTwins());
    if (json) {
      context.out().println(Json.line(fields(summary, dryRun)));
    } else {
      OriginRequestPrinter.print(context.err(), summary.originRequests(), verbose);
      context.out().println(totals(summary, main, dryRun));
    }
    return exitCode;
  }

  /** The globs name both extensions, so that they spare a download such as data.tar.gz. */
  private static void nameTwins(Context context, List<String> twins) {
    Set<String> flags = new TreeSet<>();
    for (String twin : twins) {
      String name = twin.substring(twin.lastIndexOf('/') + 1);
      int dot = name.lastIndexOf('.', name.lastIndexOf('.') - 1);
      String glob = dot < 0 ? "/" + twin : "*" + name.substring(dot);
      flags.add("--exclude '" + glob.replace("'", "?") + "'");
    }
    if (!twins.isEmpty()) {
      context.warn(
          "precompressed twins are signed as files of their own: %s%s; to leave them out, give %s"
              .formatted(
                  String.join(", ", twins.subList(0, Math.min(twins.size(), TWINS_NAMED))),
                  twins.size() > TWINS_NAMED
                      ? " and " + (twins.size() - TWINS_NAMED) + " more"
                      : "",
                  String.join(" ", flags)));
    }
  }

  private static void text(Context context, SiteChanges.Entry outcome, boolean all) {
    Action action = outcome.action();
    boolean routine = action == Action.SIGNED || action == Action.RENEWED;
    if (action == Action.UNCHANGED || (routine && !all)) {
      return;
    }
    String why = why(context, outcome);
    String name =
        outcome
            .aliasOf()
            .map(source -> source + " as " + outcome.url().orElse(""))
            .orElse(outcome.name());
    String line = word(action) + " " + name + (why.isEmpty() ? "" : ": " + why);
    boolean aside = action == Action.SKIPPED || action == Action.REFUSED;
    (aside ? context.err() : context.out()).println(Terminal.safe(line));
    if (outcome.problem().orElse(null) instanceof SxgException refusal) {
      ReportPrinter.checks(
          context.err(), context.hints().addTo(refusal.report()), Check.Status.FAILED);
    }
  }

  private static String totals(SiteChanges summary, Action main, boolean dryRun) {
    StringJoiner counts = new StringJoiner(", ", dryRun ? "dry run: " : "", "");
    for (Action action : Action.values()) {
      long count = summary.count(action);
      if (count > 0 || action == main) {
        long aliases =
            summary.files().stream()
                .filter(file -> file.action() == action && file.aliasOf().isPresent())
                .count();
        counts.add(
            count
                + " "
                + word(action)
                + (aliases == 0 ? "" : " (" + aliases + " for other URLs of the files)"));
      }
    }
    return counts
        + summary.earliestExpiry().map(first -> "; earliest expiry " + first).orElse("")
        + summary.ocspUntil().map(end -> "; OCSP holds until " + end).orElse("");
  }

  private static Map<String, @Nullable Object> fields(Context context, SiteChanges.Entry outcome) {
    Map<String, @Nullable Object> line = new LinkedHashMap<>();
    line.put("action", word(outcome.action()));
    line.put("file", outcome.name());
    outcome.aliasOf().ifPresent(source -> line.put("aliasOf", source));
    line.put("why", why(context, outcome));
    line.put("expires", text(outcome.expires().orElse(null)));
    if (outcome.problem().orElse(null) instanceof SxgException refusal) {
      Report report = context.hints().addTo(refusal.report());
      line.putAll(Report.of(report.url().orElse(null), report.failures()).toMap());
    } else {
      line.put("url", outcome.url().orElse(null));
    }
    return line;
  }

  private static Map<String, @Nullable Object> fields(SiteChanges summary, boolean dryRun) {
    Map<String, @Nullable Object> line = new LinkedHashMap<>();
    line.put("action", "summary");
    line.put("dryRun", dryRun);
    for (Action action : Action.values()) {
      line.put(word(action), summary.count(action));
    }
    line.put("earliestExpiry", text(summary.earliestExpiry().orElse(null)));
    line.put("ocspUntil", text(summary.ocspUntil().orElse(null)));
    List<OriginRequest> requests = summary.originRequests();
    if (!requests.isEmpty()) {
      line.put("originRequests", OriginRequestPrinter.fields(requests));
    }
    return line;
  }

  private static String why(Context context, SiteChanges.Entry outcome) {
    if (outcome.skipReason().equals(Optional.of(SigningReasons.LINK_LEAVES))) {
      return outcome.why() + " (--follow-links signs what it leads to)";
    }
    IOException problem = outcome.problem().orElse(null);
    return problem == null || problem instanceof SxgException
        ? outcome.why()
        : Failures.describe(context, problem);
  }

  private static @Nullable String text(@Nullable Object value) {
    return Objects.toString(value, null);
  }
}
