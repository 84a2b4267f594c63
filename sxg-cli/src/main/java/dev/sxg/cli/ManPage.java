package dev.sxg.cli;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/** One command's help as roff. */
final class ManPage {
  private final StringBuilder roff = new StringBuilder();

  private ManPage() {}

  static String of(CommandSpec command, String version) {
    ManPage page = new ManPage();
    page.write(command, version);
    return page.roff.toString();
  }

  private void write(CommandSpec command, String version) {
    UsageMessageSpec usage = command.usageMessage();
    String name = command.qualifiedName("-");
    line(".TH " + name.toUpperCase(Locale.ROOT) + " 1 \"\" \"sxg " + version + "\" \"sxg manual\"");
    line(".nh\n.ad l\n.SH NAME");
    line(escape(name + " - " + HelpText.summary(command)));
    line(".SH SYNOPSIS");
    String synopsis = new Help(command, Help.defaultColorScheme(Help.Ansi.OFF)).synopsis(0);
    boolean custom = usage.customSynopsis().length > 0;
    line(escape(custom ? synopsis.strip() : synopsis.strip().replaceAll("\\s+", " ")));
    line(".SH DESCRIPTION");
    line(escape(HelpText.plain(usage.description())));
    arguments("ARGUMENTS", command.positionalParameters());
    arguments("OPTIONS", command.options());
    if (!command.subcommands().isEmpty()) {
      line(".SH COMMANDS");
      for (CommandSpec subcommand : HelpText.subcommands(command)) {
        item(subcommand.qualifiedName("-") + "(1)", HelpText.summary(subcommand));
      }
    }
    if (usage.footer().length > 0) {
      String footer = HelpText.plain(usage.footer()).replaceFirst("^\\s*Examples?:\n", "");
      line(".SH EXAMPLES\n.nf\n" + escape(footer) + "\n.fi");
    }
    line(".SH EXIT STATUS");
    command.root().usageMessage().exitCodeList().forEach(this::item);
    if (command.parent() == null) {
      environment();
    } else {
      line(".SH SEE ALSO\n" + escape(command.parent().qualifiedName("-") + "(1)"));
    }
  }

  private void environment() {
    line(".SH ENVIRONMENT");
    item("JAVA_HOME", "The Java to run on, 17 or later. By default, the one on PATH.");
    item("JAVA_OPTS, SXG_JAVA_OPTS", "Options for the JVM, such as -Xmx64m.");
    item("SXG_DEBUG", "Set to 1 to see the stack trace of a failure.");
    item("XDG_CACHE_HOME", "Holds the folder sxg, which is safe to delete. By default, ~/.cache.");
  }

  private void arguments(String heading, List<? extends ArgSpec> arguments) {
    if (!arguments.isEmpty()) {
      line(".SH " + heading);
    }
    for (ArgSpec argument : arguments) {
      if (!argument.hidden()) {
        item(label(argument), HelpText.plain(argument.description()));
      }
    }
  }

  private static String label(ArgSpec argument) {
    if (argument instanceof OptionSpec option) {
      String value = option.arity().max() > 0 ? " " + option.paramLabel() : "";
      return String.join(", ", option.names()) + value;
    }
    return argument.paramLabel();
  }

  private void item(String term, String text) {
    line(".TP\n\\fB" + escape(term) + "\\fR\n" + escape(text));
  }

  private void line(String text) {
    roff.append(text).append('\n');
  }

  /** Keeps the text from being read as requests, and its quotes and hyphens fit to paste. */
  private static String escape(String text) {
    return text.lines()
        .map(line -> line.codePoints().mapToObj(ManPage::glyph).collect(Collectors.joining()))
        .map(line -> line.startsWith(".") ? "\\&" + line : line)
        .collect(Collectors.joining("\n.br\n"));
  }

  private static String glyph(int point) {
    return switch (point) {
      case '\\' -> "\\e";
      case '-' -> "\\-";
      case '\'' -> "\\(aq";
      case '`' -> "\\(ga";
      case '~' -> "\\(ti";
      case '^' -> "\\(ha";
      default -> point < 0x80 ? Character.toString(point) : "\\[u%04X]".formatted(point);
    };
  }
}
