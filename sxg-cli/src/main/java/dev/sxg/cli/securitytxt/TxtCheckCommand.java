package dev.sxg.cli.securitytxt;

import dev.sxg.cert.Certificates;
import dev.sxg.cli.Context;
import dev.sxg.cli.ExitCode;
import dev.sxg.cli.Failures;
import dev.sxg.cli.SxgCommand;
import dev.sxg.cli.UsageException;
import dev.sxg.cli.findings.FindingsPrinter;
import dev.sxg.cli.findings.Stdin;
import dev.sxg.disclosure.txt.PgpPublicKeys;
import dev.sxg.disclosure.txt.TxtChecker;
import dev.sxg.disclosure.txt.TxtException;
import dev.sxg.disclosure.txt.TxtKind;
import dev.sxg.disclosure.txt.TxtReport;
import dev.sxg.okhttp.Fetcher;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "check",
    description = "Check a file, the files that apply to a folder, or what a site serves.",
    sortOptions = false,
    footer = {
      "%nExamples:",
      "  sxg securitytxt check https://example.com",
      "  sxg securitytxt check security.txt --key public.asc --at +30d",
      "  sxg securitytxt check project/src --kind canary --json"
    })
final class TxtCheckCommand extends SxgCommand {
  private static final Duration LONGEST_TIMEOUT = Duration.ofHours(1);
  private static final Pattern URL = Pattern.compile("^[A-Za-z][A-Za-z0-9+.-]+://");

  @Parameters(
      paramLabel = "FILE|DIR|URL",
      arity = "1..*",
      description = "What to check. A URL without a path stands for the well-known file.")
  private List<String> targets;

  @Mixin private KindOption kind;

  @Option(names = "--at", paramLabel = "TIME", description = "Check as of this time. Default: now.")
  private @Nullable Instant at;

  @Option(
      names = "--key",
      paramLabel = "PUBLIC",
      description = "Require a good signature by a key in this OpenPGP key file.")
  private @Nullable Path keyFile;

  @Option(names = "--url", paramLabel = "URL", description = "Where the file will be published.")
  private @Nullable String publishedAt;

  @Option(
      names = "--trust",
      paramLabel = "PEM",
      description = "TLS roots to trust besides the system's.")
  private @Nullable Path trust;

  @Option(
      names = "--timeout",
      paramLabel = "DURATION",
      description = "How long fetching a URL may take. Default: 10s.")
  private Duration timeout = Duration.ofSeconds(10);

  @Option(
      names = "--allow-private",
      description = "Follow a redirect to another host with a private address.")
  private boolean allowPrivate;

  @Option(names = "--strict", description = "Also fail on warnings and on what was not checked.")
  private boolean strict;

  @Option(names = "--json", description = "Print one JSON object for each file.")
  private boolean json;

  private @Nullable PgpPublicKeys keys;

  @Override
  protected int run() throws IOException {
    if (timeout.isZero() || timeout.compareTo(LONGEST_TIMEOUT) > 0) {
      throw new UsageException("--timeout is out of range; give more than 0s and at most 1h");
    }
    List<@Nullable Path> files = new ArrayList<>();
    files.add(keyFile);
    targets.stream().filter(URL.asPredicate().negate()).map(context()::path).forEach(files::add);
    Stdin.requireOneReader(files);
    if (keyFile != null) {
      try (InputStream in = context().open(keyFile)) {
        keys = PgpPublicKeys.read(in);
      } catch (TxtException e) {
        throw new UsageException(context().name(keyFile) + ": " + e.getMessage());
      }
    }
    Instant now = at == null ? context().clock().instant() : at;
    int exitCode = ExitCode.OK;
    for (String target : targets) {
      try {
        exitCode = ExitCode.worse(exitCode, check(target, now));
      } catch (IOException e) {
        exitCode = ExitCode.worse(exitCode, Failures.explain(context(), e));
      }
    }
    return exitCode;
  }

  private int check(String target, Instant now) throws IOException {
    if (URL.matcher(target).find()) {
      refuseUrlOption();
      URI url = HttpFetcher.url(target);
      // The user chose this host; where it redirects to is a stranger's choice.
      Fetcher.Builder settings =
          Fetcher.builder()
              .tlsRoots(roots())
              .allowPrivateAddressesFor(host -> allowPrivate || host.equals(HttpFetcher.host(url)));
      HttpFetcher fetcher = new HttpFetcher(settings, timeout);
      return print(null, url, checker(kind.of(url.getPath())).checkUrl(url, fetcher, now));
    }
    Path path = context().path(target);
    if (!Context.isDash(path) && Files.isDirectory(path)) {
      refuseUrlOption();
      int exitCode = ExitCode.OK;
      for (Map.Entry<Path, TxtReport> file : checkFolder(path, now)) {
        String name = context().name(file.getKey());
        exitCode = ExitCode.worse(exitCode, print(name, null, file.getValue()));
      }
      return exitCode;
    }
    byte[] bytes = context().read(path, TxtChecker.MAX_BYTES);
    if (publishedAt == null) {
      return print(target, null, checker(kind.of(path)).check(bytes, now));
    }
    URI url = HttpFetcher.url(publishedAt);
    TxtKind rules = kind.of(path, url.getPath());
    URI place = url.getPath().equals("/") ? url.resolve(rules.wellKnownPath()) : url;
    return print(target, place, checker(rules).check(bytes, now, place.toString()));
  }

  private void refuseUrlOption() {
    if (publishedAt != null) {
      throw new UsageException("--url goes with a file only; name the file, or leave --url out");
    }
  }

  private List<X509Certificate> roots() throws IOException {
    try {
      return trust == null ? List.of() : Certificates.read(trust);
    } catch (SxgException e) {
      // Exit code 1 would blame the site.
      throw new UsageException("--trust: " + e.getMessage());
    }
  }

  /** Without --kind, a folder needs a file of either kind, not of both. */
  private List<Map.Entry<Path, TxtReport>> checkFolder(Path folder, Instant now)
      throws IOException {
    if (kind.given().isPresent()) {
      return List.copyOf(checker(kind.of()).checkFolder(folder, now).entrySet());
    }
    Map<Path, TxtReport> security = checker(TxtKind.SECURITY).checkFolder(folder, now);
    Map<Path, TxtReport> canary = checker(TxtKind.CANARY).checkFolder(folder, now);
    if (security.containsKey(folder) && !canary.containsKey(folder)) {
      context()
          .warn(
              context().name(folder)
                  + " has no security.txt, so only canary.txt is checked; --kind security requires one");
    }
    List<Map.Entry<Path, TxtReport>> all = new ArrayList<>(security.entrySet());
    all.addAll(canary.entrySet());
    if (!security.containsKey(folder) || !canary.containsKey(folder)) {
      all.removeIf(entry -> entry.getKey().equals(folder));
    }
    return all;
  }

  private TxtChecker checker(TxtKind rules) {
    return keys == null ? TxtChecker.of(rules) : TxtChecker.of(rules).signedBy(keys);
  }

  /** A report is on a file, on a URL, or on a file that is to stand at a URL. */
  private int print(@Nullable String file, @Nullable URI url, TxtReport report) throws IOException {
    FindingsPrinter printer = FindingsPrinter.of(report.findings(), strict);
    if (json) {
      printer.json(out(), url, TxtPrinter.fields(file, report));
    } else {
      printer.text(out(), file == null ? String.valueOf(url) : file);
    }
    return printer.exitCode();
  }
}
