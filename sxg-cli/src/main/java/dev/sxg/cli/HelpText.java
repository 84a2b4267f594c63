package dev.sxg.cli;

import java.util.List;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.CommandSpec;

/** The words of a command's help, free of picocli's markup. */
final class HelpText {
  private HelpText() {}

  static String plain(String... lines) {
    String text =
        Pattern.compile("%[%n]")
            .matcher(String.join("\n", lines))
            .replaceAll(code -> code.group().equals("%n") ? "\n" : "%");
    return Ansi.OFF.string(text);
  }

  /** Returns the first line of the header, or else of the description. */
  static String summary(CommandSpec command) {
    String[] header = command.usageMessage().header();
    String text = plain(header.length > 0 ? header : command.usageMessage().description());
    return text.lines().findFirst().orElse("");
  }

  /** Returns the subcommands that help lists, each once whatever its aliases. */
  static List<CommandSpec> subcommands(CommandSpec command) {
    return command.subcommands().values().stream()
        .map(CommandLine::getCommandSpec)
        .filter(subcommand -> !subcommand.usageMessage().hidden())
        .distinct()
        .toList();
  }
}
