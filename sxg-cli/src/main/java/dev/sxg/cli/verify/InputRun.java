package dev.sxg.cli.verify;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cli.Context;
import dev.sxg.cli.ExitCode;
import dev.sxg.cli.Failures;
import dev.sxg.cli.Output;
import dev.sxg.cli.UsageException;
import dev.sxg.cli.options.Overwrites;
import dev.sxg.report.Check;
import dev.sxg.report.Diagnosis;
import dev.sxg.report.JunitReport;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import dev.sxg.site.SiteReport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Takes a command through its inputs, and gives {@code --junit}. */
public final class InputRun {
  @Option(
      names = "--junit",
      paramLabel = "FILE",
      description = "Also write JUnit XML, with a test for each exchange.")
  private @Nullable Path file;

  private @Nullable JunitReport junit;
  private BiConsumer<String, Report> unjudged = (input, why) -> {};

  /** Judges one input, and returns its exit code. */
  @FunctionalInterface
  public interface Judge {
    int judge(String input) throws IOException;
  }

  public @Nullable Path file() {
    return file;
  }

  public boolean takesStdout() {
    return file != null && Context.isDash(file);
  }

  public void add(String name, Diagnosis found) {
    if (junit != null) {
      junit.add(name, found);
    }
  }

  /** Sets who hears of an input that the judge gave up on. */
  void onUnjudged(BiConsumer<String, Report> listener) {
    unjudged = listener;
  }

  /** Refuses an output that would replace an input, or an exchange in one that is a folder. */
  static void protect(@Nullable Path output, @Nullable Path input) throws IOException {
    Overwrites.refuse(output, input, "the exchange");
    if (output != null
        && input != null
        && output.toString().endsWith(".sxg")
        && Files.isRegularFile(output)
        && Files.isDirectory(input)
        && output.toRealPath().startsWith(input.toRealPath())) {
      throw new UsageException(
          "the output would replace an exchange in the folder; choose another name");
    }
  }

  /** Returns the worst exit code. An input that can't be read does not keep the others from it. */
  public int run(Context context, String command, List<String> inputs, Judge judge)
      throws IOException {
    if (Collections.frequency(inputs, "-") > 1) {
      throw new UsageException("stdin can be read only once; give - once");
    }
    for (String input : inputs) {
      protect(file, Context.isUrl(input) ? null : context.path(input));
    }
    junit = file == null ? null : new JunitReport(command);
    int code = ExitCode.OK;
    try (Output output = file == null ? null : context.create(file)) {
      for (String input : inputs) {
        code = ExitCode.worse(code, judgeOrExplain(context, input, judge));
      }
      if (output != null && junit != null) {
        output.stream().write(junit.toXml().getBytes(UTF_8));
        output.commit();
      }
    }
    return code;
  }

  private int judgeOrExplain(Context context, String input, Judge judge) {
    try {
      return judge.judge(input);
    } catch (SxgException e) {
      giveUp(input, e.report());
      return Failures.explain(context, e);
    } catch (IOException | UsageException e) {
      String why =
          e instanceof IOException io
              ? Failures.describe(context, io)
              : String.valueOf(e.getMessage());
      giveUp(input, Report.of(null, List.of(Check.failed(SiteReport.UNREADABLE, why, ""))));
      return Failures.explain(context, e);
    }
  }

  private void giveUp(String input, Report why) {
    add(input, new Diagnosis(why, List.of()));
    unjudged.accept(input, why);
  }
}
