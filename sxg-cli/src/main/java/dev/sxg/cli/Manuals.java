package dev.sxg.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** Writes the man pages and shell completions of the release archive. The build runs it. */
public final class Manuals {
  private Manuals() {}

  /** Takes the {@code share} folder to fill. */
  public static void main(String[] args) throws IOException {
    write(CommandTree.of(Main.COMMANDS, Context.ofProcess()), Path.of(args[0]));
  }

  static void write(CommandLine root, Path share) throws IOException {
    write(share.resolve("bash-completion/completions/sxg"), AutoComplete.bash("sxg", root));
    write(share.resolve("zsh/site-functions/_sxg"), ZshCompletion.of(root.getCommandSpec()));
    writePages(root.getCommandSpec(), share.resolve("man/man1"));
  }

  private static void writePages(CommandSpec command, Path folder) throws IOException {
    Path page = folder.resolve(command.qualifiedName("-") + ".1");
    write(page, ManPage.of(command, CommandTree.version()));
    for (CommandSpec subcommand : HelpText.subcommands(command)) {
      writePages(subcommand, folder);
    }
  }

  private static void write(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
  }
}
