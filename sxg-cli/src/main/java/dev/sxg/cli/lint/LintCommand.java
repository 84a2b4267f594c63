package dev.sxg.cli.lint;

import dev.sxg.cli.ExitCode;
import dev.sxg.cli.Failures;
import dev.sxg.cli.SxgCommand;
import dev.sxg.cli.options.SignedFolders;
import dev.sxg.cli.verify.RemoteExchange;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.okhttp.Fetcher;
import dev.sxg.report.Check;
import dev.sxg.report.Diagnosis;
import dev.sxg.site.SignedFolder;
import dev.sxg.site.internal.lint.Linter;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sxg lint}. */
@Command(
    name = "lint",
    description = {
      "Check exchanges against the rules of large caches.",
      "It checks no signature and no trust; sxg verify does."
    },
    footer = {
      "%nExamples:",
      "  sxg lint out",
      "  sxg lint out/index.html.sxg --json",
      "  sxg lint https://example.org/"
    })
public final class LintCommand extends SxgCommand {
  @Parameters(
      paramLabel = "FILE|DIR|URL",
      description = "An exchange, a signed folder, or a URL that serves one.")
  private String target = "";

  @Option(names = "--at", paramLabel = "TIME", description = "Check as of this time. Default: now.")
  private @Nullable Instant at;

  @Option(
      names = "--within",
      paramLabel = "DURATION",
      description = "Warn of signatures that expire this soon. Default: 2d.")
  private Duration within = Duration.ofDays(2);

  @Option(
      names = {"-v", "--verbose"},
      description = "Also name a folder's clean exchanges.")
  private boolean verbose;

  @Mixin private DiagnosisOptions output;

  @Override
  protected int run() throws IOException {
    Instant now = at != null ? at : context().clock().instant();
    WebUrl url = target.contains("://") ? WebUrl.parse(target).orElse(null) : null;
    if (url != null) {
      return lintUrl(url, new Linter(now, within, null));
    }
    Path path = context().path(target);
    if (Files.isDirectory(path)) {
      return lintFolder(path, new Linter(now, within, SignedFolder.open(path)));
    }
    Diagnosis found = lint(path, new Linter(now, within, SignedFolders.around(path)));
    return output.print(out(), found, context().name(path), EnumSet.of(Check.Status.SKIPPED));
  }

  private int lintFolder(Path folder, Linter linter) throws IOException {
    List<Path> files = SignedFolders.requireExchanges(context(), folder);
    int code = ExitCode.OK;
    int clean = 0;
    int warned = 0;
    for (Path file : files) {
      try {
        Diagnosis found = lint(file, linter);
        boolean isClean = found.report().isValid() && found.warnings().isEmpty();
        int own =
            isClean && !verbose && !output.isJson()
                ? ExitCode.OK
                : output.print(out(), found, context().name(file), Set.of());
        clean += isClean ? 1 : 0;
        warned += !isClean && own == ExitCode.OK ? 1 : 0;
        code = ExitCode.worse(code, own);
      } catch (FileSystemException unreadable) {
        code = ExitCode.worse(code, Failures.explain(context(), unreadable));
      }
    }
    (output.isJson() ? err() : out())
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

  private Diagnosis lint(Path file, Linter linter) throws IOException {
    try (InputStream in = context().open(file)) {
      return linter.lint(in, null);
    }
  }

  private int lintUrl(WebUrl url, Linter linter) throws IOException {
    Fetcher fetcher = Fetcher.builder().allowPrivateAddressesFor(url.host()::equals).build();
    try (RemoteExchange exchange = RemoteExchange.fetch(fetcher, target, Map.of())) {
      Linter.Served served = new Linter.Served(url.toString(), exchange.headers());
      return output.print(
          out(), linter.lint(exchange.body(), served), target, EnumSet.of(Check.Status.SKIPPED));
    }
  }
}
