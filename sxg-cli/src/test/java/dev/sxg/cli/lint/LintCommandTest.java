package dev.sxg.cli.lint;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sxg.cert.DevCa;
import dev.sxg.cli.Cli;
import dev.sxg.core.Exchange;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Payload;
import dev.sxg.core.Signer;
import dev.sxg.site.internal.lint.Linter;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import mockwebserver3.MockResponse;
import mockwebserver3.MockWebServer;
import okio.Buffer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LintCommandTest {
  private static final String URL = "https://example.org/";
  private static final String HASH = "sha256-" + "A".repeat(43) + "=";
  private static final Exchange PAGE =
      Exchange.of(URL, "text/html", Payload.of("<meta name=viewport content=x>"));
  private static DevCa.Identity identity;
  private static Signer signer;

  @TempDir Path folder;

  @BeforeAll
  static void makeSigner() throws IOException {
    identity = DevCa.create(InstantSource.system()).issue("example.org");
    signer = Signer.builder(identity.key(), identity.chain()).certUrl(URL + "cert").build();
  }

  /** Returns the codes of the failures, and those of the warnings after a question mark. */
  private String lint(String... arguments) throws IOException {
    Run run = Cli.in(folder).run(("lint --json " + String.join(" ", arguments)).split(" "));
    TreeSet<String> codes = new TreeSet<>();
    for (String line : run.out().lines().toList()) {
      JsonNode report = new ObjectMapper().readTree(line);
      for (JsonNode check : report.get("checks")) {
        if (check.get("status").asText().equals("failed")) {
          codes.add(check.get("code").asText());
        }
      }
      report.get("warnings").forEach(warning -> codes.add("?" + warning.get("code").asText()));
    }
    run.exitedWith(codes.stream().allMatch(code -> code.startsWith("?")) ? 0 : 1);
    return String.join(" ", codes);
  }

  private String lint(Signer by, Exchange exchange) throws IOException {
    by.sign(exchange, folder.resolve("a.sxg"));
    return lint("a.sxg");
  }

  private static String preload(String url, String hash) {
    return "<"
        + url
        + ">;rel=preload;as=style,<"
        + url
        + ">;rel=allowed-alt-sxg;header-integrity=\""
        + hash
        + "\"";
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "cache-control | max-age=1 | ''",
        "cache-control | No-Cache=\"x\" | lint.cache-control",
        "content-type | x | lint.content-type",
        "link | < | lint.link",
        "link | <https://a.example/>;rel=canonical | lint.link",
        "link | </a>;rel=allowed-alt-sxg | lint.link",
        "link | <https://a.example/>;rel=preload | lint.preload-twin",
        "link | <https://a.example/>;rel=preload,<https://a.example/>;rel=allowed-alt-sxg;header-integrity=md5-x | lint.preload-twin",
        "link | <https://a.example/>;rel=allowed-alt-sxg;type=a | lint.link-parameter",
        "link | <https://a.example/>;rel=allowed-alt-sxg;crossorigin=use-credentials | lint.link-parameter",
        "link | <https://a.example/>;rel=allowed-alt-sxg;imagesrcset=\"https://a.example/ 1q\" | lint.link-parameter",
        "link | <https://a.example/>;rel=allowed-alt-sxg;crossorigin;media=print | ''"
      })
  void headers(String name, String value, String codes) throws IOException {
    assertEquals(codes, lint(signer, PAGE.withHeader(name, value)));
  }

  @Test
  void aFolderShowsWhatNeedsWorkAndCountsTheRest() throws IOException {
    signer.sign(PAGE, folder.resolve("clean.sxg"));
    signer.withLifetime(Duration.ofHours(1)).sign(PAGE, folder.resolve("brief.sxg"));
    Files.writeString(folder.resolve("junk.sxg"), "junk");
    String out = Cli.in(folder).run("lint", ".").exitedWith(1).out();
    assertTrue(
        out.contains("brief.sxg") && out.contains("junk.sxg") && !out.contains("clean.sxg"), out);
    assertTrue(out.contains("1 clean, 1 with warnings, 1 failed"), out);
    out = Cli.in(folder).run("lint", ".", "-v", "--strict").exitedWith(1).out();
    assertTrue(
        out.contains("clean.sxg") && out.contains("1 clean, 0 with warnings, 2 failed"), out);
  }

  @Test
  void variantsAndTheNumberOfPreloads() throws IOException {
    assertEquals(
        "lint.variants",
        lint(
            signer,
            PAGE.withHeader("variants-04", "accept-language;en")
                .withHeader("variant-key-04", "en")));
    String twenty = (preload("https://a.example/", HASH) + ",").repeat(20);
    assertEquals("", lint(signer, PAGE.withHeader("link", twenty)));
    assertEquals(
        "lint.link",
        lint(signer, PAGE.withHeader("link", twenty + preload("https://a.example/", HASH))));
  }

  @Test
  void payloads() throws IOException {
    assertEquals("lint.empty", lint(signer, Exchange.of(URL, "text/plain", Payload.of(""))));
    assertEquals(
        "?lint.supported-media", lint(signer, Exchange.of(URL, "text/html", Payload.of("<p>"))));
    int overhead =
        signer.sign(Exchange.of(URL, "image/png", Payload.of(new byte[7_983_000]))).length
            - 7_983_000;
    assertEquals(
        "",
        lint(signer, Exchange.of(URL, "image/png", Payload.of(new byte[8_000_000 - overhead]))));
    assertEquals(
        "lint.too-large",
        lint(signer, Exchange.of(URL, "image/png", Payload.of(new byte[8_000_001 - overhead]))));
    Files.writeString(folder.resolve("a.sxg"), "not an exchange");
    assertEquals("exchange.magic", lint("a.sxg"));
  }

  @Test
  void signatures() throws IOException {
    assertEquals(
        "lint.cert-url", lint(Signer.builder(identity.key(), identity.chain()).build(), PAGE));
    assertEquals("lint.remaining-life", lint(signer.withLifetime(Duration.ofSeconds(119)), PAGE));
    assertEquals("?lint.near-expiry", lint(signer.withLifetime(Duration.ofDays(1)), PAGE));
    assertEquals("lint.near-expiry", lint("a.sxg --strict"));
    assertEquals("", lint("a.sxg --within 1h"));
    Files.copy(Needs.testdata("cases/sig-two-signatures.sxg"), folder.resolve("two.sxg"));
    assertTrue(lint("two.sxg --at 2026-03-10T12:00:00Z").contains("lint.signature-form"));
  }

  @Test
  void preloadsAreComparedWithTheirExchanges() throws IOException {
    Exchange style = Exchange.of(URL + "s.css", "text/css", Payload.of("p{}"));
    Path file = folder.resolve("s.css.sxg");
    signer.sign(
        PAGE.withHeader("link", preload(URL + "s.css", signer.sign(style, file).headerIntegrity())),
        folder.resolve("index.html.sxg"));
    assertEquals("", lint("."));
    signer.sign(style.withHeader("x", "changed"), file);
    assertEquals("lint.preload-target", lint("."));
    ExchangeHead linking =
        signer.sign(style.withHeader("link", preload("https://a.example/", HASH)), file);
    signer.sign(
        PAGE.withHeader("link", preload(URL + "s.css", linking.headerIntegrity())),
        folder.resolve("index.html.sxg"));
    assertEquals("lint.preload-target", lint("."));
    Files.delete(file);
    assertEquals("lint.preload-target", lint("."));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "/%61?c&b=1& | max-age=120 | ''", "/a?b=1&c= | max-age=119 | lint.outer-freshness",
            "/a?b=1&c= | max-age=999, s-maxage=0 | lint.outer-freshness",
        "/a?b=1&c= | private, max-age=999 | lint.outer-freshness",
            "/a?b=1%26c= | max-age=120 | lint.served-url",
            "/a.sxg?b=1&c= | max-age=120 | lint.served-url"
      })
  void serving(String path, String cacheControl, String codes) throws IOException {
    byte[] exchange = signer.sign(Exchange.of(URL + "a?b=1&c=", "text/plain", Payload.of("a")));
    Map<String, List<String>> headers =
        Map.of(
            "Content-Type",
            List.of(ExchangeHead.MEDIA_TYPE),
            "X-Content-Type-Options",
            List.of("nosniff"),
            "Cache-Control",
            List.of(cacheControl));
    Linter linter = new Linter(Instant.now(), Duration.ZERO, null);
    assertEquals(
        codes,
        linter
            .lint(
                new ByteArrayInputStream(exchange),
                new Linter.Served("https://example.org" + path, headers))
            .report()
            .failures()
            .stream()
            .map(check -> check.reason().code())
            .collect(Collectors.joining(" ")));
  }

  @Test
  void goesOnPastAFileThatCannotBeRead() throws IOException {
    signer.sign(PAGE, folder.resolve("b.sxg"));
    Path locked = Files.copy(folder.resolve("b.sxg"), folder.resolve("a.sxg"));
    Files.setPosixFilePermissions(locked, Set.of());
    assumeFalse(Files.isReadable(locked), "root reads every file");
    Run run = Cli.in(folder).run("lint", ".").exitedWith(2);
    assertTrue(run.err().contains("a.sxg: permission denied"), run::err);
    assertTrue(run.out().contains("1 clean, 0 with warnings, 1 failed"), run::out);
  }

  @Test
  void aServerThatIsDownLeavesItUndetermined() throws IOException {
    String url;
    try (MockWebServer server = new MockWebServer()) {
      server.start();
      url = server.url("/").toString();
    }
    assertTrue(Cli.in(folder).run("lint", url).exitedWith(3).err().contains("fetch.failed"));
  }

  @Test
  void aUrlIsFetched() throws IOException {
    try (MockWebServer server = new MockWebServer()) {
      server.start();
      server.enqueue(
          new MockResponse.Builder()
              .addHeader("Content-Type", ExchangeHead.MEDIA_TYPE)
              .body(new Buffer().write(signer.sign(PAGE)))
              .build());
      assertEquals(
          "lint.outer-freshness lint.served-url outer.nosniff", lint(server.url("/").toString()));
    }
  }
}
