package dev.sxg.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.runner.RunnerException;

/** What {@code benchmarks/run} starts. Exits with 1 if a limit that must hold does not. */
public final class Main {
  private static final List<String> GROUPS =
      List.of("small", "large", "threads", "start", "gibibyte", "site");

  private Main() {}

  /** Takes the launcher, an empty folder, and the user's arguments. */
  public static void main(String[] args) throws IOException, InterruptedException, RunnerException {
    List<String> chosen = new ArrayList<>(List.of(args).subList(2, args.length));
    boolean quick = chosen.remove("--quick");
    if (!GROUPS.containsAll(chosen)) {
      System.err.println("Usage: benchmarks/run [--quick] [" + String.join("|", GROUPS) + "]...");
      System.exit(2);
    }
    Shell shell = new Shell(Path.of(args[1]));
    PrintStream out = new PrintStream(System.out, true, UTF_8);
    out.printf(
        "%d cores, Java %s, %s%n",
        Runtime.getRuntime().availableProcessors(),
        System.getProperty("java.version"),
        shell.output(List.of("openssl", "version")));
    Table table = new Table(out);
    LibraryRows library = new LibraryRows(table, new Floor(shell), quick);
    CommandRows commands = new CommandRows(table, shell, args[0], quick);
    for (String group : chosen.isEmpty() ? GROUPS : chosen) {
      switch (group) {
        case "small" -> library.small();
        case "large" -> library.large();
        case "threads" -> library.threads();
        case "start" -> commands.start();
        case "gibibyte" -> commands.gibibyte();
        default -> commands.site();
      }
    }
    System.exit(table.missedAMust() ? 1 : 0);
  }
}
