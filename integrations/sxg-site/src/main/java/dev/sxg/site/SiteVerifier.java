package dev.sxg.site;

import dev.sxg.core.ContentRule;
import dev.sxg.core.Delivery;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.ExchangeVerifier;
import dev.sxg.core.Expect;
import dev.sxg.core.ProvenExchange;
import dev.sxg.core.ValiditySource;
import dev.sxg.core.Verifier;
import dev.sxg.report.Check;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import dev.sxg.site.internal.source.SiteUrl;
import dev.sxg.site.internal.verify.ChainsOfOneRun;
import dev.sxg.site.internal.verify.DisclosureRule;
import dev.sxg.site.internal.verify.ExpectedUrls;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Verifies a signed folder, or one exchange, as the command does. To a verifier's rules it adds
 * those for a security.txt or a canary.txt, and it finds chains in the folder. Immutable and
 * thread-safe.
 *
 * <pre>{@code
 * SiteReport report = SiteVerifier.of(Verifier.builder(trust).build()).verify(Path.of("out"));
 * }</pre>
 */
public final class SiteVerifier {
  /** The rules for a security.txt or a canary.txt, for use with a plain verifier. */
  public static final ContentRule DISCLOSURES = new DisclosureRule();

  private final ExchangeVerifier<?> verifier;
  private final @Nullable ExpectedUrls urls;
  private final @Nullable Map<String, List<String>> request;

  private SiteVerifier(
      ExchangeVerifier<?> verifier,
      @Nullable ExpectedUrls urls,
      @Nullable Map<String, List<String>> request) {
    this.verifier = verifier;
    this.urls = urls;
    this.request = request;
  }

  /** Returns a site verifier with this one's trust, clock and profile. */
  public static SiteVerifier of(ExchangeVerifier<?> verifier) {
    return new SiteVerifier(verifier, null, null);
  }

  /**
   * Returns a copy that holds each file of a folder to its own place below the site's URL. Without
   * this, a valid exchange for any URL passes.
   *
   * @throws SxgException with {@code url.invalid} if it cannot be a folder's URL
   */
  public SiteVerifier withSiteUrl(String url) throws SxgException {
    return new SiteVerifier(verifier, new ExpectedUrls(SiteUrl.parse(url)), request);
  }

  /** Returns a copy under which a response with Variants must suit a request with these headers. */
  public SiteVerifier withRequestHeaders(Map<String, List<String>> headers) {
    return new SiteVerifier(verifier, urls, Map.copyOf(headers));
  }

  /** Returns a copy that looks for chains in this folder first, and loads each only once. */
  public SiteVerifier withChainsFrom(SignedFolder folder) {
    return verifier instanceof Verifier certified
        ? new SiteVerifier(
            certified.withChains(others -> new ChainsOfOneRun(folder.chains(), others)),
            urls,
            request)
        : this;
  }

  /** Verifies every {@code .sxg} file below a folder, on one thread for each core. */
  public SiteReport verify(Path folder) throws IOException {
    return verify(folder, (file, report) -> {});
  }

  /** Verifies a folder, and hands over each report on the calling thread, in the names' order. */
  public SiteReport verify(Path folder, BiConsumer<Path, Report> listener) throws IOException {
    return forEach(folder, (run, file, delivery) -> run.verifyIn(folder, file, delivery), listener);
  }

  /** What is done with one file, by a verifier that finds its folder's chains. */
  @FunctionalInterface
  interface Job {
    Report run(SiteVerifier verifier, Path file, Delivery delivery) throws IOException;
  }

  SiteReport forEach(Path folder, Job job, BiConsumer<Path, Report> listener) throws IOException {
    SignedFolder signed = SignedFolder.open(folder);
    // A folder may be a part of a site, whose chains are published further up.
    SignedFolder above = SignedFolder.containing(folder.resolve("any")).orElse(signed);
    SiteVerifier run = withChainsFrom(Files.isSameFile(above.path(), folder) ? signed : above);
    Map<Path, CompletableFuture<Report>> pending = new LinkedHashMap<>();
    ExecutorService cores =
        Executors.newFixedThreadPool(
            Runtime.getRuntime().availableProcessors(), task -> new Thread(task, "sxg-verify"));
    try {
      for (Path file : signed.exchanges()) {
        pending.put(file, CompletableFuture.supplyAsync(() -> run.attempt(file, job), cores));
      }
      if (pending.isEmpty()) {
        Check empty =
            Check.failed(
                SiteReport.EMPTY,
                "there is no .sxg file in this folder",
                "name the folder that signing wrote, not the one that it read");
        pending.put(folder, CompletableFuture.completedFuture(Report.of(null, List.of(empty))));
      }
      Map<Path, Report> reports = new LinkedHashMap<>();
      pending.forEach(
          (file, report) -> {
            reports.put(file, report.join());
            listener.accept(file, report.join());
          });
      return new SiteReport(reports);
    } finally {
      cores.shutdownNow();
    }
  }

  /** Verifies one file, with the chains of the signed folder that it lies in, if there is one. */
  public Report verify(Path file, Expect expect) throws IOException {
    return forOne(file, (run, same, delivery) -> run.verify(delivery, expect));
  }

  Report forOne(Path file, Job job) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return job.run(
          SignedFolder.containing(file).map(this::withChainsFrom).orElse(this),
          file,
          Delivery.file(in));
    }
  }

  /** Does what {@link ExchangeVerifier#verify(Delivery, Expect)} does. */
  public Report verify(Delivery delivery, Expect expect) throws IOException {
    return verifier.verify(delivery, complete(expect));
  }

  /** Does what {@link ExchangeVerifier#verify(Delivery, Expect, OutputStream)} does. */
  public Report verify(Delivery delivery, Expect expect, OutputStream payload) throws IOException {
    return verifier.verify(delivery, complete(expect), payload);
  }

  /** Does what {@link ExchangeVerifier#open(Delivery, Expect)} does. */
  public ProvenExchange open(Delivery delivery, Expect expect) throws IOException {
    return verifier.open(delivery, complete(expect));
  }

  /** Opens under a rule that stands in for {@link #DISCLOSURES}, and so must apply them. */
  ProvenExchange open(Delivery delivery, Expect expect, ContentRule rule) throws IOException {
    return verifier.open(delivery, complete(expect).withContentRule(rule));
  }

  /** Does what {@link ExchangeVerifier#refreshOrKeep} does. */
  public Report refreshOrKeep(
      Delivery delivery, Expect expect, ValiditySource source, OutputStream out)
      throws IOException {
    return verifier.refreshOrKeep(delivery, complete(expect), source, out);
  }

  private Report attempt(Path file, Job job) {
    try (InputStream in = Files.newInputStream(file)) {
      return job.run(this, file, Delivery.file(in));
    } catch (IOException e) {
      return SiteReport.unreadable(e);
    }
  }

  private Report verifyIn(Path folder, Path file, Delivery delivery) throws IOException {
    return verify(
        delivery,
        urls == null
            ? Expect.anyUrl()
            : urls.expect(
                folder.relativize(file), delivery.head().map(ExchangeHead::url).orElse("")));
  }

  private Expect complete(Expect expect) {
    return (request == null ? expect : expect.withRequestHeaders(request))
        .withContentRule(DISCLOSURES);
  }
}
