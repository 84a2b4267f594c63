package dev.sxg.cli.lint;

import dev.sxg.cli.Cause;
import dev.sxg.cli.Context;
import dev.sxg.cli.ExitCode;
import dev.sxg.cli.Hints;
import dev.sxg.cli.OriginRequestPrinter;
import dev.sxg.cli.ReportPrinter;
import dev.sxg.cli.SxgCommand;
import dev.sxg.cli.UsageException;
import dev.sxg.cli.options.SignedFolders;
import dev.sxg.cli.verify.InputRun;
import dev.sxg.cli.verify.RemoteExchange;
import dev.sxg.cli.verify.Trust;
import dev.sxg.cli.verify.TrustOptions;
import dev.sxg.okhttp.Fetcher;
import dev.sxg.report.Check;
import dev.sxg.report.Diagnosis;
import dev.sxg.report.internal.support.Terminal;
import dev.sxg.site.SiteLinter;
import dev.sxg.site.SiteReport;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sxg lint}. */
@Command(
    name = "lint",
    description = {
      "Check exchanges against the rules of large caches.",
      "With an option that says whom to trust, such as --dev, it also verifies them."
    },
    footer = {
      "%nExamples:",
      "  sxg lint out",
      "  sxg lint out/index.html.sxg --json",
      "  sxg lint https://example.org/"
    })
public final class LintCommand extends SxgCommand {
  private static final String FOR_CACHES = "for a cache, sign without --preloads all";

  @Parameters(
      paramLabel = "FILE|DIR|URL",
      arity = "1..*",
      description = "Exchanges, signed folders, or URLs that serve one.")
  private List<String> targets = new ArrayList<>();

  @Option(
      names = "--within",
      paramLabel = "DURATION",
      description = "Warn of signatures that expire this soon. Default: 2d.")
  private Duration within = Duration.ofDays(2);

  @Option(
      names = {"-v", "--verbose"},
      description = "List each exchange of a folder, and all that pages still ask of the origin.")
  private boolean verbose;

  @Mixin private DiagnosisOptions output;
  @Mixin private InputRun inputs = new InputRun();
  @Mixin private TrustOptions trustOptions = new TrustOptions();

  @Override
  protected Hints hints() {
    return Hints.COMMON
        .with(SiteLinter.CERT_URL, "--cert-url")
        .with(SiteLinter.LINK, FOR_CACHES)
        .with(SiteLinter.LINK_PARAMETER, FOR_CACHES)
        .with(SiteLinter.REMAINING_LIFE, "sxg renew")
        .with(SiteLinter.NEAR_EXPIRY, "sxg renew");
  }

  @Override
  protected int run() throws IOException {
    if (trustOptions.isAtSigning()) {
      throw new UsageException("a cache judges at one time; give --at a time, or use sxg verify");
    }
    List<String> urls = targets.stream().filter(Context::isUrl).toList();
    urls.forEach(trustOptions::requireOnline);
    trustOptions.protect(inputs.file(), context());
    Trust trust = trustOptions.load(context(), urls);
    SiteLinter linter =
        SiteLinter.create()
            .withClock(
                trustOptions.time(context()).map(InstantSource::fixed).orElse(context().clock()))
            .withExpiryWarning(within);
    SiteLinter chosen =
        trustOptions.nameWhomToTrust() ? linter.withVerifier(trust.forServing()) : linter;
    return inputs.run(
        context(),
        "sxg lint",
        targets,
        target ->
            Context.isUrl(target)
                ? lintUrl(target, chosen, trust.fetcher)
                : lint(context().path(target), chosen));
  }

  private int lint(Path path, SiteLinter linter) throws IOException {
    if (Files.isDirectory(path)) {
      return lintFolder(path, linter);
    }
    Diagnosis found = Context.isDash(path) ? linter.lint(context().stdin()) : linter.lint(path);
    if (Files.isRegularFile(path)) {
      OriginRequestPrinter.print(err(), linter.originRequests(path), verbose);
    }
    return report(found, context().name(path));
  }

  private int lintFolder(Path folder, SiteLinter linter) throws IOException {
    SignedFolders.requireExchanges(context(), folder);
    Map<Path, Diagnosis> files = linter.lintFolder(folder);
    int code = ExitCode.OK;
    int clean = 0;
    int warned = 0;
    Map<String, List<Check>> failures = new LinkedHashMap<>();
    Map<String, List<Check>> warnings = new LinkedHashMap<>();
    for (Map.Entry<Path, Diagnosis> file : files.entrySet()) {
      Diagnosis found = file.getValue();
      String name = context().name(file.getKey());
      inputs.add(name, output.judge(hinted(found)));
      if (found.report().failed(SiteReport.UNREADABLE)) {
        err()
            .println(
                Terminal.safe("sxg: " + name + ": " + found.report().failures().get(0).message()));
        code = ExitCode.worse(code, ExitCode.USAGE);
        continue;
      }
      boolean isClean = found.report().isValid() && found.warnings().isEmpty();
      Diagnosis judged = output.judge(hinted(found));
      int own = ExitCode.of(judged.report().verdict());
      if (verbose || output.isJson()) {
        print(found, name, Set.of());
      } else {
        failures.put(name, judged.report().failures());
        warnings.put(name, judged.warnings());
      }
      clean += isClean ? 1 : 0;
      warned += !isClean && own == ExitCode.OK ? 1 : 0;
      code = ExitCode.worse(code, own);
    }
    Cause.group(failures).forEach(cause -> ReportPrinter.cause(results(), "failed", cause));
    Cause.group(warnings).forEach(cause -> ReportPrinter.cause(results(), "warning", cause));
    OriginRequestPrinter.print(err(), linter.originRequests(folder), verbose);
    (output.isJson() ? err() : results())
        .println(
            clean
                + " clean, "
                + warned
                + " with warnings, "
                + (files.size() - clean - warned)
                + " failed");
    err().println("Cache rules 1 and 2 need the HTTP response: lint a URL for those.");
    return code;
  }

  private int lintUrl(String url, SiteLinter linter, Fetcher fetcher) throws IOException {
    try (RemoteExchange exchange = RemoteExchange.fetch(fetcher, url, Map.of())) {
      return report(linter.lintServed(url, exchange.headers(), exchange.body()), url);
    }
  }

  private int report(Diagnosis found, String name) throws IOException {
    inputs.add(name, output.judge(hinted(found)));
    return print(found, name, EnumSet.of(Check.Status.SKIPPED));
  }

  /** The findings make way for XML on stdout. */
  private PrintWriter results() {
    return inputs.takesStdout() ? err() : out();
  }

  private int print(Diagnosis found, String name, Set<Check.Status> shown) throws IOException {
    return output.print(results(), hinted(found), name, shown);
  }

  private Diagnosis hinted(Diagnosis found) {
    Hints hints = context().hints();
    return new Diagnosis(
        hints.addTo(found.report()), found.warnings().stream().map(hints::addTo).toList());
  }
}
