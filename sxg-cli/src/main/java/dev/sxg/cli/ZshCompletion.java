package dev.sxg.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The completion function for zsh, one shell function per command. */
final class ZshCompletion {
  private ZshCompletion() {}

  static String of(CommandSpec root) {
    StringBuilder script = new StringBuilder("#compdef sxg\n");
    function(script, root);
    return script.append("\n").append(name(root)).append(" \"$@\"\n").toString();
  }

  private static void function(StringBuilder script, CommandSpec command) {
    List<CommandSpec> subcommands = HelpText.subcommands(command);
    script.append("\n").append(name(command)).append("() {\n");
    script.append("  local context state state_descr line\n  local -A opt_args\n  _arguments");
    for (OptionSpec option : command.options()) {
      for (String flag : option.hidden() ? new String[0] : option.names()) {
        script.append(" \\\n    ").append(quote(specification(option, flag)));
      }
    }
    if (subcommands.isEmpty()) {
      script.append(" \\\n    '*:file:_files'\n}\n");
      return;
    }
    script.append(" \\\n    '1: :->command' '*:: :->rest'\n  local -a choices=(\n");
    for (CommandSpec subcommand : subcommands) {
      String choice = subcommand.name() + ":" + HelpText.summary(subcommand);
      script.append("    ").append(quote(choice)).append("\n");
    }
    script.append("  )\n  case $state in\n    command) _describe command choices ;;\n");
    String next = name(command) + "_$line[1]";
    script.append("    rest) (( $+functions[" + next + "] )) && " + next + " ;;\n  esac\n}\n");
    subcommands.forEach(subcommand -> function(script, subcommand));
  }

  private static String specification(OptionSpec option, String flag) {
    String help = HelpText.plain(option.description()).lines().findFirst().orElse("");
    String start = (option.isMultiValue() ? "*" : "") + flag;
    String described = "[" + help.replaceAll("[\\[\\]\\\\:]", "\\\\$0") + "]";
    if (option.arity().max() == 0) {
      return start + described;
    }
    String joiner = flag.startsWith("--") ? "=" : "+";
    return start
        + joiner
        + described
        + ":"
        + option.paramLabel().replace(":", "\\:")
        + ":"
        + values(option);
  }

  private static String values(OptionSpec option) {
    if (option.completionCandidates() != null) {
      String words = String.join(" ", option.completionCandidates());
      return "(" + words.toLowerCase(Locale.ROOT) + ")";
    }
    boolean file =
        List.of(option.auxiliaryTypes()).contains(Path.class)
            || option.paramLabel().matches(".*(FILE|DIR).*");
    return file ? "_files" : " ";
  }

  private static String name(CommandSpec command) {
    return "_run_" + command.qualifiedName("_");
  }

  private static String quote(String text) {
    return "'" + text.replace("'", "'\\''") + "'";
  }
}
