package dev.sxg.cli.csaf;

import picocli.CommandLine.Command;

/** {@code sxg csaf}. */
@Command(
    name = "csaf",
    description = "Check, upgrade and render CSAF security advisories.",
    subcommands = {CsafCheckCommand.class, UpgradeCommand.class, RenderCommand.class},
    footer = {
      "%nExamples:",
      "  sxg csaf check advisory.json",
      "  sxg csaf render advisory.json -o advisory.html",
      "  sxg csaf upgrade --help"
    })
public final class CsafCommand {}
