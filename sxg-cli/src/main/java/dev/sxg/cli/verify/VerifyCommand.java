package dev.sxg.cli.verify;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cli.Context;
import dev.sxg.cli.Hints;
import dev.sxg.cli.Output;
import dev.sxg.cli.ReportPrinter;
import dev.sxg.cli.SxgCommand;
import dev.sxg.cli.UsageException;
import dev.sxg.cli.options.Overwrites;
import dev.sxg.cli.options.SignedFolders;
import dev.sxg.cli.options.StagedOutput;
import dev.sxg.core.Delivery;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Expect;
import dev.sxg.report.Diagnosis;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import dev.sxg.report.internal.support.Json;
import dev.sxg.site.SignedFolder;
import dev.sxg.site.SiteReport;
import dev.sxg.site.SiteVerifier;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "verify",
    description = "Decide whether exchanges can be trusted, and say why not.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "%nExit codes: 0 valid, 1 invalid, 2 wrong usage, 3 undetermined.",
      "%nExamples:",
      "  sxg verify out --dev --offline --html report.html",
      "  sxg verify out extra.sxg --dev --offline --junit results.xml",
      "  sxg verify https://cdn.example/page.sxg --url https://example.org/page",
      "  sxg verify page.sxg --chain cert.cbor --trust root.pem --payload-out page.html",
      "  sxg verify page.sxg --profile draft --key publisher.pub --json"
    })
final class VerifyCommand extends SxgCommand {
  @Parameters(
      paramLabel = "FILE|DIR|URL",
      arity = "1..*",
      description = "Exchanges, folders of them, URLs that serve one, or - for stdin.")
  private List<String> targets = new ArrayList<>();

  @Option(
      names = "--url",
      paramLabel = "URL",
      description = "The URL that the exchange must be for. For a folder: the site's base.")
  private @Nullable String url;

  @Mixin private TrustOptions trustOptions;

  @Option(
      names = "--require-signer",
      paramLabel = "HOST",
      description = "Also require a valid signature by this third party.")
  private List<String> signers = new ArrayList<>();

  @Option(
      names = "--check-withdrawn",
      description = "Ask the validity URL, or offline the folder, if the version was withdrawn.")
  private boolean checkWithdrawn;

  @Option(
      names = "--validity",
      paramLabel = "FILE",
      description = "Check for withdrawal in this validity data.")
  private @Nullable Path validity;

  @Option(
      names = {"-H", "--header"},
      paramLabel = "'Name: value'",
      description = "A request header: Variants must suit it, and a URL is asked with it.")
  private List<String> headers = new ArrayList<>();

  @Option(
      names = "--payload-out",
      paramLabel = "FILE",
      description = "Write the payload here (- for stdout), only if all of the exchange is valid.")
  private @Nullable Path payloadOut;

  @Option(names = "--html", paramLabel = "FILE", description = "Also write a report as one page.")
  private @Nullable Path html;

  @Mixin private InputRun inputs = new InputRun();

  @Option(names = "--json", description = "Print one JSON object for each exchange.")
  private boolean json;

  @Option(
      names = {"-v", "--verbose"},
      description = "Also print the checks that passed, and each exchange of a folder.")
  private boolean verbose;

  @Override
  protected Hints hints() {
    return Trust.HINTS;
  }

  @Override
  protected int run() throws IOException {
    List<String> typed = new ArrayList<>();
    for (String target : targets) {
      checkUsage(target);
      if (Context.isUrl(target)) {
        typed.add(target);
      }
    }
    if (url != null) {
      typed.add(url);
    }
    Trust trust = trustOptions.load(context(), typed);
    try (Output page = html == null ? null : context().create(html)) {
      List<NamedReport> all = new ArrayList<>();
      if (targets.size() > 1) {
        // The page must not call the run valid on the strength of the other inputs.
        inputs.onUnjudged((input, why) -> all.add(NamedReport.of(input, why, Optional.empty())));
      }
      int code = inputs.run(context(), "sxg verify", targets, target -> judge(trust, target, all));
      if (all.isEmpty()) {
        return code;
      }
      Tally tally = new Tally(all);
      if (page != null) {
        page.stream()
            .write(
                HtmlReport.render(String.join(", ", targets), tally, trust, verbose)
                    .getBytes(UTF_8));
        page.commit();
      }
      tally.hint(err());
      return code;
    }
  }

  private int judge(Trust trust, String target, List<NamedReport> all) throws IOException {
    Path path = Context.isUrl(target) ? null : context().path(target);
    Tally tally =
        isFolder(path) ? folder(trust, target) : new Tally(List.of(single(trust, target, path)));
    all.addAll(tally.outcomes());
    tally.outcomes().forEach(one -> inputs.add(one.name(), new Diagnosis(one.report(), List.of())));
    return tally.exitCode();
  }

  private void checkUsage(String target) throws IOException {
    Path path = Context.isUrl(target) ? null : context().path(target);
    if (path == null) {
      trustOptions.requireOnline(target);
    }
    if ((isFolder(path) || targets.size() > 1) && (payloadOut != null || validity != null)) {
      throw new UsageException("--payload-out and --validity are for one exchange; name a file");
    }
    if (!signers.isEmpty() && !trustOptions.keys.isEmpty()) {
      throw new UsageException("--require-signer needs certificates, and --key trusts none");
    }
    protect(payloadOut, path);
    protect(html, path);
    protect(inputs.file(), path);
    requireApart("--html", html, "--payload-out", payloadOut);
    requireApart("--junit", inputs.file(), "--payload-out", payloadOut);
    requireApart("--junit", inputs.file(), "--html", html);
  }

  private static void requireApart(
      String flag, @Nullable Path output, String otherFlag, @Nullable Path other)
      throws IOException {
    if (output != null && (output.equals(other) || Overwrites.isSame(output, other))) {
      throw new UsageException(flag + " and " + otherFlag + " name the same output; choose two");
    }
  }

  private void protect(@Nullable Path output, @Nullable Path exchange) throws IOException {
    InputRun.protect(output, exchange);
    Overwrites.refuse(output, validity, "the validity data");
    trustOptions.protect(output, context());
  }

  private NamedReport single(Trust trust, String target, @Nullable Path path) throws IOException {
    NamedReport outcome;
    try (StagedOutput payload =
        payloadOut == null ? null : new StagedOutput(context(), payloadOut)) {
      OutputStream sink = payload == null ? null : payload.stream();
      outcome = path == null ? remote(trust, target, sink) : file(trust, path, sink);
      if (payload != null && outcome.report().isValid()) {
        payload.commit();
      }
    }
    print(outcome);
    if (!json) {
      outcome.validUntil().ifPresent(end -> results().println("  expires " + end));
    }
    return outcome;
  }

  private NamedReport file(Trust trust, Path path, @Nullable OutputStream payload)
      throws IOException {
    try (InputStream in = context().open(path)) {
      SignedFolder folder = SignedFolders.around(path);
      SiteVerifier verifier = verifier(trust, folder);
      return verify(
          folder == null ? verifier : verifier.withChainsFrom(folder),
          context().name(path),
          Delivery.file(in),
          payload);
    }
  }

  private NamedReport remote(Trust trust, String target, @Nullable OutputStream payload)
      throws IOException {
    SiteVerifier verifier = verifier(trust, null);
    try (RemoteExchange exchange = RemoteExchange.fetch(trust.fetcher, target, request())) {
      return verify(
          verifier, target, Delivery.served(exchange.headers(), exchange.body()), payload);
    } catch (SxgException e) {
      return NamedReport.of(target, hints().addTo(e.report()), Optional.empty());
    }
  }

  private NamedReport verify(
      SiteVerifier verifier, String name, Delivery delivery, @Nullable OutputStream payload)
      throws IOException {
    Expect expect = url == null ? Expect.anyUrl() : Expect.url(url);
    Report report;
    try {
      report =
          payload == null
              ? verifier.verify(delivery, expect)
              : verifier.verify(delivery, expect, payload);
    } catch (SxgException e) {
      // A download that breaks off refuses without knowing the URL.
      report = Report.of(delivery.head().map(ExchangeHead::url).orElse(null), e.report().checks());
    }
    return NamedReport.of(name, hints().addTo(report), delivery.head());
  }

  private Tally folder(Trust trust, String target) throws IOException {
    Path folder = context().path(target);
    SiteVerifier verifier =
        verifier(
            trust,
            SignedFolder.containing(folder.resolve("any")).orElse(SignedFolder.open(folder)));
    try {
      verifier = url == null ? verifier : verifier.withSiteUrl(url);
    } catch (SxgException e) {
      throw new UsageException(
          "a folder's --url is the site's base: " + e.report().failures().get(0).message());
    }
    String renew = "if the folder is yours, `sxg renew` does it; " + Trust.FOR_AN_ARCHIVE;
    Hints hints = hints().with(Reason.SIGNATURE_EXPIRED, renew).with(Reason.OCSP_EXPIRED, renew);
    List<NamedReport> outcomes = new ArrayList<>();
    verifier.verify(
        folder,
        (file, report) -> {
          NamedReport outcome =
              NamedReport.of(context().name(file), hints.addTo(report), headToShow(file));
          outcomes.add(outcome);
          if (json || verbose || report.failed(SiteReport.EMPTY)) {
            print(outcome);
          }
        });
    Tally tally = new Tally(outcomes);
    if (!outcomes.get(0).report().failed(SiteReport.EMPTY)) {
      tally.print(json ? err() : results(), target, !json && !verbose);
    }
    return tally;
  }

  private Optional<ExchangeHead> headToShow(Path file) {
    try {
      return html == null ? Optional.empty() : Optional.of(ExchangeHead.read(file));
    } catch (IOException saidInItsReport) {
      return Optional.empty();
    }
  }

  private SiteVerifier verifier(Trust trust, @Nullable SignedFolder folder) throws IOException {
    SiteVerifier verifier =
        trust.forVerifying(
            signers, checkWithdrawn || validity != null ? trust.validity(validity, folder) : null);
    Map<String, List<String>> request = new HashMap<>();
    request().forEach((name, value) -> request.put(name, List.of(value)));
    return request.isEmpty() ? verifier : verifier.withRequestHeaders(request);
  }

  private void print(NamedReport outcome) {
    if (json) {
      results().println(Json.line(outcome.fields()));
    } else {
      ReportPrinter.text(results(), outcome.report(), outcome.name(), verbose);
    }
  }

  /** The verdict makes way for a payload or a page on stdout. */
  private PrintWriter results() {
    boolean taken =
        (payloadOut != null && Context.isDash(payloadOut))
            || (html != null && Context.isDash(html))
            || inputs.takesStdout();
    return taken ? err() : out();
  }

  private Map<String, String> request() {
    Map<String, String> request = new LinkedHashMap<>();
    for (String header : headers) {
      int colon = header.indexOf(':');
      String name = header.substring(0, Math.max(colon, 0)).strip();
      String value = header.substring(colon + 1).strip();
      if (!name.matches("[-!#$%&'*+.^_`|~0-9A-Za-z]+") || !value.matches("[\\t -~]*")) {
        // The header may be a secret, so it is not quoted.
        throw new UsageException("-H takes one line of ASCII, like 'Accept-Language: fr'");
      }
      request.merge(name.toLowerCase(Locale.ROOT), value, (first, next) -> first + ", " + next);
    }
    return request;
  }

  private static boolean isFolder(@Nullable Path path) {
    return path != null && !Context.isDash(path) && Files.isDirectory(path);
  }
}
