package dev.sxg.cli.csaf;

import picocli.CommandLine.Command;

/** {@code sxg csaf}. */
@Command(
    name = "csaf",
    description = "Check, upgrade, render and publish CSAF security advisories.",
    subcommands = {
      CsafCheckCommand.class,
      UpgradeCommand.class,
      RenderCommand.class,
      PublishCommand.class
    },
    footer = {
      "%nExamples:",
      "  sxg csaf check advisory.json",
      "  sxg csaf render advisory.json -o advisory.html",
      "  sxg csaf upgrade --help"
    })
public final class CsafCommand {}
