package dev.sxg.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Builds the picocli model of {@code sxg} with some or all of its commands. */
final class CommandTree {
  private CommandTree() {}

  /** Loads these commands, given by name and class name. */
  static CommandLine of(Map<String, String> classes, Context context) {
    CommandLine root = new CommandLine(rootSpec());
    for (Map.Entry<String, String> command : classes.entrySet()) {
      root.addSubcommand(command.getKey(), new CommandLine(load(command.getValue())));
    }
    addHelpOptions(root);
    Converter.registerAll(root, context);
    return root.setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setUsageHelpLongOptionsMaxWidth(26);
  }

  static String version() throws IOException {
    try (InputStream in = CommandTree.class.getResourceAsStream("version.txt")) {
      return new String(Objects.requireNonNull(in).readAllBytes(), UTF_8).strip();
    }
  }

  private static CommandSpec rootSpec() {
    CommandSpec spec = CommandSpec.create().name("sxg");
    spec.usageMessage()
        .synopsisSubcommandLabel("COMMAND")
        .description("Sign, verify and serve Signed HTTP Exchanges.")
        .commandListHeading("%nCommands:%n")
        .exitCodeListHeading("%nExit codes:%n")
        .exitCodeList(
            CommandLine.Model.UsageMessageSpec.keyValuesMap(
                "0:Done, or valid.",
                "1:Invalid, or refused.",
                "2:Wrong usage, or a file that can't be read or written.",
                "3:Undetermined: something needed for a verdict could not be had."))
        .footerHeading("%nExamples:%n")
        .footer(
            "  sxg sign site --url https://example.org/ --dev -o out",
            "  sxg verify out --dev --offline",
            "  sxg sign --help");
    return spec;
  }

  private static Class<?> load(String name) {
    try {
      return Class.forName(name);
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException("this build lacks " + name, e);
    }
  }

  private static void addHelpOptions(CommandLine command) {
    CommandSpec spec = command.getCommandSpec();
    if (!spec.optionsMap().containsKey("--help")) {
      spec.addOption(
          OptionSpec.builder("-h", "--help")
              .usageHelp(true)
              .description("Show this help.")
              .build());
    }
    if (!spec.optionsMap().containsKey("--version")) {
      spec.addOption(
          OptionSpec.builder("--version")
              .versionHelp(true)
              .description("Show the version.")
              .build());
    }
    for (CommandLine subcommand : command.getSubcommands().values()) {
      addHelpOptions(subcommand);
    }
  }
}
