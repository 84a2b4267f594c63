package dev.sxg.cli;

import picocli.CommandLine.Model.CommandSpec;

/** Shows the whole command line's model to tests in other packages. */
public final class CommandModel {
  private CommandModel() {}

  public static CommandSpec whole() {
    return CommandTree.of(Main.COMMANDS, Context.ofProcess()).getCommandSpec();
  }
}
