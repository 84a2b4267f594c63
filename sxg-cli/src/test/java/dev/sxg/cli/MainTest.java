package dev.sxg.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

class MainTest {
  @TempDir Path folder;

  @Command(description = "A group.", subcommands = Copy.class)
  static final class Tools {}

  @Command(
      name = "copy",
      description = {"Copies 100%% of a file.", ".dot and back\\slash"},
      footer = {"%nExamples:", "  sxg tools copy 'a b' -o -"})
  static final class Copy extends SxgCommand {
    @Parameters(paramLabel = "FILE")
    Path input;

    @Option(
        names = {"-o", "--output"},
        required = true,
        description = "Where [it's] put.")
    Path output;

    @Option(names = "--at")
    Instant at;

    @Option(names = "--fail")
    String fail = "";

    @Override
    protected int run() throws IOException {
      if (at != null) {
        out().println(at);
      }
      try (InputStream in = context().open(input);
          Output copy = context().create(output)) {
        in.transferTo(copy.stream());
        switch (fail) {
          case "invalid" -> throw new SxgException(Reason.OCSP_EXPIRED, "lapsed", "renew");
          case "wrapped" ->
              throw new UncheckedIOException(new SxgException(Reason.FETCH_FAILED, "down", "wait"));
          case "memory" -> throw new OutOfMemoryError();
          case "bug" -> throw new IllegalStateException("two\nlines");
          default -> copy.commit();
        }
      }
      return ExitCode.OK;
    }
  }

  private Cli cli() {
    return Cli.in(folder).only("tools", Tools.class).stdin("héllo");
  }

  private Run run(String line) {
    return cli().run(line.split(" ", -1));
  }

  @Test
  void dashIsStdinAndStdoutAndPathsFollowTheWorkingFolder() throws IOException {
    run("tools copy - -o @a").succeeded();
    assertEquals("héllo", Files.readString(folder.resolve("@a")));
    Files.writeString(folder.resolve("a"), "--help");
    assertEquals("héllo", run("tools copy @a -o -").succeeded().out());
    assertEquals("héllo", run("tools copy @a -o /dev/stdout").succeeded().out());
  }

  @Test
  void writesThroughALink() throws IOException {
    Path target = Files.writeString(folder.resolve("target"), "old");
    Files.createSymbolicLink(folder.resolve("link"), target);
    run("tools copy - -o link").succeeded();
    assertEquals("héllo", Files.readString(target));
  }

  @Test
  void relativeTimesFollowTheClock() {
    Run run = cli().at(Instant.EPOCH).run("tools", "copy", "-", "-o", "a", "--at", "-1h");
    assertEquals("1969-12-31T23:00:00Z\n", run.succeeded().out());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "tools copy - -o a --fail invalid | 1 | ocsp.expired (section 4): lapsed",
        "tools copy - -o a --fail invalid | 1 | to fix: renew",
        "tools copy - -o a --fail wrapped | 3 | fetch.failed",
        "tools copy - -o a --fail memory | 3 | out of memory",
        "tools copy - -o a --fail bug | 3 | SXG_DEBUG=1",
        "tools copy gone -o a | 2 | sxg: gone: no such file or folder; check",
        "tools copy . -o a | 2 | is a folder",
        "tools copy - -o . | 2 | is a folder",
        "tools copy - -o no/a | 2 | sxg: no/a: its folder does not exist; create",
        "tools copy  -o a | 2 | file name is empty",
        "tools copy - | 2 | Try 'sxg tools copy --help'",
        "tools copy - --outptu a | 2 | did you mean '--output'",
        "tools copy - more -o a | 2 | unexpected argument 'more'",
        "tools copy - -o a --at 03/04/2026 | 2 | write it like",
        "tools cpoy | 2 | did you mean 'copy'",
        "tols | 2 | did you mean 'tools'",
        "other | 2 | lists the commands",
        "--other | 2 | unknown option '--other'",
        "tools | 2 | Usage: sxg tools"
      })
  void explainsAFailureAndLeavesNothing(String line, int exitCode, String words)
      throws IOException {
    Run run = run(line).exitedWith(exitCode);
    assertTrue(run.err().contains(words), run.err());
    assertFalse(run.err().contains("\tat "), run.err());
    assertEquals("", run.out());
    try (Stream<Path> left = Files.list(folder)) {
      assertEquals(List.of(), left.toList());
    }
  }

  @Test
  void showsAStackTraceOnlyOnRequest() {
    String[] args = {"tools", "copy", "-", "-o", "a", "--fail", "bug"};
    assertEquals(1, cli().run(args).err().lines().count());
    assertTrue(cli().env("SXG_DEBUG", "1").run(args).err().contains("\tat "));
  }

  @ParameterizedTest
  @CsvSource({"--help", "--version", "tools copy - -o -"})
  void aFullDiskIsNeverSuccess(String line) throws IOException {
    try (OutputStream full = new FileOutputStream(Needs.file(Path.of("/dev/full")).toFile())) {
      String err = cli().runTo(full, line.split(" ", -1)).exitedWith(2).err();
      assertTrue(err.matches("sxg: stdout: .*\n"), err);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "--help, A group.",
    "help, A group.",
    "tools -h, Usage: sxg tools [",
    "tools copy --help, Usage: sxg tools copy",
    "help tools copy, Usage: sxg tools copy",
    "--version, sxg 1.",
    "tools copy --version, sxg 1."
  })
  void helpAndVersionWorkEverywhere(String line, String words) {
    Run run = run(line).succeeded();
    assertTrue(run.out().contains(words), run.out());
  }

  @Test
  void manualsCoverSubcommandsAndKeepTextAsText() throws IOException {
    var commands = Map.of("tools", Tools.class.getName());
    Manuals.write(CommandTree.of(commands, Context.ofProcess()), folder);
    String page = Files.readString(folder.resolve("man/man1/sxg-tools-copy.1"));
    assertTrue(page.contains("Copies 100% of a file.\n.br\n\\&.dot and back\\eslash"), page);
    assertTrue(page.contains(".nf\n  sxg tools copy \\(aqa b\\(aq \\-o \\-\n.fi"), page);
    String zsh = Files.readString(folder.resolve("zsh/site-functions/_sxg"));
    assertTrue(zsh.contains("'--output=[Where \\[it'\\''s\\] put.]:<output>:_files'"), zsh);
    String complete =
        ". bash-completion/completions/sxg; COMP_WORDS=(sxg tools copy --ou); COMP_CWORD=3;"
            + " COMP_LINE=${COMP_WORDS[*]}; _complete_sxg; echo $COMPREPLY";
    assertEquals("--output\n", Run.in(folder, Needs.program("bash"), "-c", complete).out());
  }
}
