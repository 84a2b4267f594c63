package dev.sxg.site;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.sxg.cert.DevCa;
import dev.sxg.core.Exchange;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Payload;
import dev.sxg.core.Signer;
import dev.sxg.report.Diagnosis;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SiteLinterTest {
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
  private String lint(String name) throws IOException {
    SiteLinter linter = SiteLinter.create();
    TreeSet<String> codes = new TreeSet<>();
    for (Diagnosis found :
        name.equals(".")
            ? linter.lintFolder(folder).values()
            : List.of(linter.lint(folder.resolve(name)))) {
      found.report().failures().forEach(check -> codes.add(check.reason().code()));
      found.warnings().forEach(check -> codes.add("?" + check.reason().code()));
    }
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

    assertEquals(
        codes,
        SiteLinter.create()
            .lintServed("https://example.org" + path, headers, new ByteArrayInputStream(exchange))
            .report()
            .failures()
            .stream()
            .map(check -> check.reason().code())
            .collect(Collectors.joining(" ")));
  }
}
