package dev.sxg.cli;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code sxg} command. It loads only the command that runs, to start quickly. */
public final class Main {
  /** Class names by command name, in the order of the help. */
  static final Map<String, String> COMMANDS = commands();

  private Main() {}

  private static Map<String, String> commands() {
    Map<String, String> classes = new LinkedHashMap<>();
    classes.put("sign", "dev.sxg.cli.sign.SignCommand");
    classes.put("verify", "dev.sxg.cli.verify.VerifyCommand");
    classes.put("extract", "dev.sxg.cli.verify.ExtractCommand");
    classes.put("inspect", "dev.sxg.cli.inspect.InspectCommand");
    classes.put("lint", "dev.sxg.cli.lint.LintCommand");
    classes.put("renew", "dev.sxg.cli.sign.RenewCommand");
    classes.put("cosign", "dev.sxg.cli.sign.CosignCommand");
    classes.put("withdraw", "dev.sxg.cli.sign.WithdrawCommand");
    classes.put("refresh", "dev.sxg.cli.verify.RefreshCommand");
    classes.put("serve", "dev.sxg.cli.serve.ServeCommand");
    classes.put("gateway", "dev.sxg.cli.serve.GatewayCommand");
    classes.put("cache", "dev.sxg.cli.serve.CacheCommand");
    classes.put("dev-cert", "dev.sxg.cli.cert.DevCertCommand");
    classes.put("dev-failures", "dev.sxg.cli.cert.DevFailuresCommand");
    classes.put("csr", "dev.sxg.cli.cert.CsrCommand");
    classes.put("acme", "dev.sxg.cli.cert.AcmeCommand");
    classes.put("chain", "dev.sxg.cli.cert.ChainCommand");
    classes.put("doctor", "dev.sxg.cli.cert.DoctorCommand");
    classes.put("securitytxt", "dev.sxg.cli.securitytxt.SecurityTxtCommand");
    classes.put("csaf", "dev.sxg.cli.csaf.CsafCommand");
    return Collections.unmodifiableMap(classes);
  }

  public static void main(String[] args) throws InterruptedException {
    Thread preloading = Boolean.getBoolean(Preloading.PROPERTY) ? new Preloading() : null;
    if (preloading != null) {
      preloading.start();
    }
    trimPicocli();
    int exitCode = run(COMMANDS, Context.ofProcess(), args);
    if (preloading != null) {
      // Cut short, it would leave Conscrypt's temporary file behind.
      preloading.join();
    }
    System.exit(exitCode);
  }

  /** Keeps picocli from looking for Groovy, and loading JDBC and java.time, at each start. */
  static void trimPicocli() {
    System.setProperty("picocli.disable.closures", "true");
    System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
  }

  /** Runs one command line, and returns its exit code. */
  static int run(Map<String, String> commands, Context context, String... args) {
    context.answersInJson =
        Arrays.stream(args).takeWhile(arg -> !arg.equals("--")).anyMatch("--json"::equals);
    try {
      int exitCode = dispatch(commands, context, helpAsOption(args));
      context.out().flush();
      return exitCode;
    } catch (ParameterException e) {
      return wrongUsage(context, e);
    } catch (IOException | InterruptedException | RuntimeException | Error e) {
      return Failures.explain(context, e);
    } finally {
      context.err().flush();
    }
  }

  /** Reads {@code sxg help csaf check} as {@code sxg csaf check --help}. */
  private static String[] helpAsOption(String[] args) {
    if (args.length == 0 || !List.of("help", "--help", "-h").contains(args[0])) {
      return args;
    }
    String[] shifted = Arrays.copyOfRange(args, 1, args.length + 1);
    shifted[args.length - 1] = "--help";
    return shifted;
  }

  private static int dispatch(Map<String, String> commands, Context context, String[] args)
      throws IOException, InterruptedException {
    CommandLine root = CommandTree.of(needed(commands, args), context);
    List<CommandLine> chosen = root.parseArgs(args).asCommandLineList();
    CommandLine last = chosen.get(chosen.size() - 1);
    for (CommandLine command : chosen) {
      if (command.isUsageHelpRequested()) {
        context.out().print(last.getUsageMessage(Ansi.OFF));
        return ExitCode.OK;
      }
      if (command.isVersionHelpRequested()) {
        context.out().println("sxg " + CommandTree.version());
        return ExitCode.OK;
      }
    }
    if (last.getCommand() instanceof SxgCommand command) {
      context.answersInJson &= !writesToStdout(last.getCommandSpec());
      return command.runIn(context);
    }
    context.err().print(last.getUsageMessage(Ansi.OFF));
    return ExitCode.USAGE;
  }

  /** Stdout is then for the product alone. With no -o, an input from stdin goes back out. */
  private static boolean writesToStdout(CommandSpec command) {
    for (String flag : List.of("-o", "--payload-out", "--html", "--junit")) {
      OptionSpec option = command.findOption(flag);
      if (option != null) {
        List<String> named = option.stringValues();
        boolean inPlace =
            named.isEmpty() && flag.equals("-o") && !command.positionalParameters().isEmpty();
        if ((inPlace ? command.positionalParameters().get(0).stringValues() : named)
            .stream().anyMatch(List.of("-", "/dev/stdout")::contains)) {
          return true;
        }
      }
    }
    return false;
  }

  private static Map<String, String> needed(Map<String, String> commands, String[] args) {
    if (args.length == 0 || args[0].equals("--help")) {
      return commands;
    }
    String className = commands.get(args[0]);
    if (className != null) {
      return Map.of(args[0], className);
    }
    if (args[0].startsWith("-")) {
      return args.length == 1 ? Map.of() : commands;
    }
    String suggestion = NearMiss.suggestion(args[0], commands.keySet());
    throw new UsageException(
        "unknown command '"
            + args[0]
            + (suggestion.isEmpty() ? "'; 'sxg --help' lists the commands" : "'" + suggestion));
  }

  private static int wrongUsage(Context context, ParameterException problem) {
    CommandSpec spec = problem.getCommandLine().getCommandSpec();
    String message = String.valueOf(problem.getMessage()).replaceFirst("^Error: ", "");
    // A mistyped option is the likelier cause of a missing one, so it is named first.
    List<String> unmatched =
        problem instanceof UnmatchedArgumentException unknown
            ? unknown.getUnmatched()
            : problem instanceof CommandLine.MissingParameterException
                ? problem.getCommandLine().getUnmatchedArguments()
                : List.of();
    if (!unmatched.isEmpty()) {
      message = unknown(spec, unmatched.get(0));
    }
    Failures.say(context, ExitCode.USAGE, message);
    context.err().println("Try '" + spec.qualifiedName() + " --help'.");
    return ExitCode.USAGE;
  }

  private static String unknown(CommandSpec spec, String word) {
    if (word.startsWith("-") && word.length() > 1) {
      // What follows = may be a secret.
      String name = word.split("=", 2)[0];
      return "unknown option '"
          + name
          + "'"
          + NearMiss.suggestion(name, spec.optionsMap().keySet());
    }
    if (spec.subcommands().isEmpty()) {
      return "unexpected argument '" + word + "'";
    }
    return "unknown command '"
        + word
        + "'"
        + NearMiss.suggestion(word, spec.subcommands().keySet());
  }
}
