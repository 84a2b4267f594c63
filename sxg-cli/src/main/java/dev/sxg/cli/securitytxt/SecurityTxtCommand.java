package dev.sxg.cli.securitytxt;

import picocli.CommandLine.Command;

/** Groups the commands for security.txt and canary.txt. */
@Command(
    name = "securitytxt",
    description = "Check, write and sign security.txt and canary.txt.",
    subcommands = {TxtCheckCommand.class, NewCommand.class, ClearSignCommand.class},
    footer = {
      "%nExamples:",
      "  sxg securitytxt new --contact security@example.com -o security.txt",
      "  sxg securitytxt sign security.txt --key secret.asc -o signed.txt",
      "  sxg securitytxt check signed.txt --key public.asc"
    })
public final class SecurityTxtCommand {}
