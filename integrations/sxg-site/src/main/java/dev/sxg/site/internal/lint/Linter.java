package dev.sxg.site.internal.lint;

import static dev.sxg.site.internal.lint.LintReasons.require;

import dev.sxg.core.ExchangeHead;
import dev.sxg.core.SignatureInfo;
import dev.sxg.core.internal.http.CacheControl;
import dev.sxg.core.internal.http.MediaType;
import dev.sxg.core.internal.http.StructuredHeaders;
import dev.sxg.core.internal.http.SyntaxException;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Check;
import dev.sxg.report.Diagnosis;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jsoup.Jsoup;
import org.jspecify.annotations.Nullable;

/** Applies the format's own rules and those of large caches. It checks no key and no trust. */
public final class Linter {
  static final long SHORTEST_SECONDS = 120;

  private static final long LARGEST = 8_000_000;
  private static final int PAGE_START = 65_536;

  private final Instant now;
  private final Duration nearExpiry;
  private final @Nullable Neighbours folder;
  private @Nullable Map<String, Subresource> subresources;

  private record Subresource(String integrity, boolean hasLink, Instant expires) {}

  /** Lists the files among which a page's preloads are. */
  @FunctionalInterface
  public interface Neighbours {
    List<Path> exchanges() throws IOException;
  }

  /** How an exchange came over HTTP. */
  public record Served(String url, Map<String, List<String>> headers) {}

  /**
   * Makes a linter.
   *
   * @param folder where the exchanges of preloads are, if that is known
   */
  public Linter(Instant now, Duration nearExpiry, @Nullable Neighbours folder) {
    this.now = now;
    this.nearExpiry = nearExpiry;
    this.folder = folder;
  }

  public Diagnosis lint(InputStream in, @Nullable Served served) throws IOException {
    List<Check> checks = new ArrayList<>();
    List<Check> advice = new ArrayList<>();
    String claimed = null;
    try {
      ExchangeHead head = ExchangeHead.read(in);
      claimed = head.url();
      if (served == null) {
        checks.add(
            Check.skipped(LintReasons.OUTER_FRESHNESS, "it needs the HTTP response; lint the URL"));
        checks.add(
            Check.skipped(LintReasons.SERVED_URL, "it needs the HTTP response; lint the URL"));
      } else {
        checks.addAll(ServingRules.check(claimed, served.url(), served.headers(), now));
      }
      List<Check> format = head.checkWithoutTrust(now);
      checks.addAll(format);
      checkSignature(head, checks, advice);
      Map<String, String> headers = head.headers();
      checkHeaders(headers, checks);
      checkPreloads(
          LinkRules.check(headers.getOrDefault("link", ""), checks),
          WebUrl.parse(claimed).orElseThrow(),
          checks);
      Report sofar = Report.of(claimed, format);
      if (!sofar.failed(Reason.PAYLOAD_ENCODING) && !sofar.failed(Reason.PAYLOAD_DIGEST)) {
        checkPage(headers.getOrDefault("content-type", ""), checkPayload(head, in, checks), advice);
      }
    } catch (SxgException e) {
      checks.addAll(e.report().failures());
    }
    return Diagnosis.of(claimed, checks, advice);
  }

  private void checkSignature(ExchangeHead head, List<Check> checks, List<Check> advice) {
    SignatureInfo first = head.signatures().get(0);
    String certUrl = first.certUrl().orElse(null);
    checks.add(
        require(
            certUrl != null && !first.carriesChain(),
            LintReasons.CERT_URL,
            certUrl == null ? "the signature has no certificate" : "cert-url is a data: URL",
            "publish the chain, and sign with its URL"));
    checks.add(
        require(
            head.signatures().size() == 1 && isPlain(first.toString()),
            LintReasons.SIGNATURE_FORM,
            "there are several signatures, or a parameter of another type",
            "give caches a copy with one plain signature"));
    long left = first.expires().getEpochSecond() - now.getEpochSecond();
    String when = "the signature " + (left < 0 ? "expired" : "expires") + " at " + first.expires();
    checks.add(require(left >= SHORTEST_SECONDS, LintReasons.REMAINING_LIFE, when, "renew it"));
    if (left >= SHORTEST_SECONDS) {
      advice.add(require(left > nearExpiry.toSeconds(), LintReasons.NEAR_EXPIRY, when, "renew it"));
    }
  }

  private static boolean isPlain(String header) {
    try {
      List<StructuredHeaders.Member> members = StructuredHeaders.parameterisedList(header);
      return members.get(0).parameters().values().stream()
          .allMatch(
              value -> value instanceof String || value instanceof Long || value instanceof byte[]);
    } catch (SyntaxException e) {
      return false;
    }
  }

  private static void checkHeaders(Map<String, String> headers, List<Check> checks) {
    CacheControl cache = CacheControl.parse(headers.getOrDefault("cache-control", ""));
    checks.add(
        require(
            !cache.has("no-cache") && !cache.has("private"),
            LintReasons.CACHE_CONTROL,
            "cache-control has no-cache or private",
            "sign it with a max-age instead"));
    String type = headers.getOrDefault("content-type", "");
    checks.add(
        require(
            MediaType.isWellFormed(type),
            LintReasons.CONTENT_TYPE,
            "content-type is '" + type + "'",
            "write it as type/subtype;name=value"));
    checks.add(
        require(
            !headers.containsKey("variants-04") && !headers.containsKey("variant-key-04"),
            LintReasons.VARIANTS,
            "variants-04 or variant-key-04 is signed",
            "give each variant its own URL"));
  }

  private void checkPreloads(Map<String, String> preloads, WebUrl page, List<Check> checks)
      throws IOException {
    List<String> faults = new ArrayList<>();
    List<String> unknown = new ArrayList<>();
    for (Map.Entry<String, String> preload : preloads.entrySet()) {
      WebUrl url = WebUrl.parse(preload.getKey()).orElse(null);
      if (folder == null || url == null || !url.origin().equals(page.origin())) {
        unknown.add(preload.getKey());
        continue;
      }
      Subresource found = subresources(folder).get(url.toString());
      if (found == null || found.expires().isBefore(now)) {
        faults.add(url + " has no current exchange in the folder");
      } else if (!found.integrity().equals(preload.getValue())) {
        faults.add(url + " has changed since the page was signed");
      } else if (found.hasLink()) {
        faults.add(url + " has a link header of its own");
      }
    }
    checks.add(
        faults.isEmpty() && !unknown.isEmpty()
            ? Check.skipped(
                LintReasons.PRELOAD_TARGET,
                "these exchanges are not at hand: " + String.join(", ", unknown))
            : LinkRules.none(faults, LintReasons.PRELOAD_TARGET, "sign the whole folder again"));
  }

  private Map<String, Subresource> subresources(Neighbours site) throws IOException {
    if (subresources == null) {
      subresources = new HashMap<>();
      for (Path file : site.exchanges()) {
        try {
          ExchangeHead head = ExchangeHead.read(file);
          subresources.put(
              head.url(),
              new Subresource(
                  head.headerIntegrity(), head.headers().containsKey("link"), head.expires()));
        } catch (SxgException broken) {
          // A page that names it is told that it is missing.
        }
      }
    }
    return subresources;
  }

  /** Proves the payload, and returns its start. */
  private static byte[] checkPayload(ExchangeHead head, InputStream in, List<Check> checks)
      throws IOException {
    long[] whole = {head.encodedLength()};
    InputStream body =
        head.readUnverifiedPayload(
            new FilterInputStream(in) {
              @Override
              public int read(byte[] target, int offset, int length) throws IOException {
                int count = super.read(target, offset, length);
                whole[0] += Math.max(count, 0);
                return count;
              }
            });
    byte[] start = body.readNBytes(PAGE_START);
    long size = start.length + body.transferTo(OutputStream.nullOutputStream());

    checks.add(require(size > 0, LintReasons.EMPTY, "the payload is empty", "leave this file out"));
    checks.add(
        require(
            whole[0] <= LARGEST,
            LintReasons.TOO_LARGE,
            "the exchange is " + whole[0] + " bytes",
            "make it smaller, or serve it unsigned"));
    return start;
  }

  private static void checkPage(String type, byte[] start, List<Check> advice) throws IOException {
    if (MediaType.parse(type).filter(parsed -> parsed.essence().equals("text/html")).isPresent()) {
      boolean fits =
          !Jsoup.parse(new ByteArrayInputStream(start), null, "")
              .select("meta[name=viewport], meta[name=supported-media]")
              .isEmpty();
      advice.add(
          require(
              fits,
              LintReasons.SUPPORTED_MEDIA,
              "the page has neither a viewport nor a supported-media meta tag",
              "add one, as a cache gives the same copy to every device"));
    }
  }
}
