package dev.sxg.site;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.DevCa;
import dev.sxg.core.ChainSource;
import dev.sxg.core.Exchange;
import dev.sxg.core.Payload;
import dev.sxg.core.Signer;
import dev.sxg.core.Verifier;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.site.internal.folder.Layout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SiteExtractorTest {
  private static final String SITE = "https://example.org/";
  private static final Instant SIGNED = Instant.parse("2030-01-10T12:00:00Z");

  private final DevCa ca = DevCa.create(() -> SIGNED);
  private Path signed;
  private Path target;
  private Signer signer;
  private Verifier.Builder verifier;

  @BeforeEach
  void setUp(@TempDir Path folder) throws IOException {
    signed = Files.createDirectory(folder.resolve("signed"));
    target = folder.resolve("box/plain");
    DevCa.Identity identity = ca.issue("example.org", "other.example");
    signer = Signer.builder(identity.key(), identity.chain()).clock(() -> SIGNED).build();
    verifier = Verifier.builder(ca.trust()).clock(() -> SIGNED);
  }

  private Path sign(String name, String url, String text) throws IOException {
    signer.sign(
        Exchange.of(url.startsWith("https:") ? url : SITE + url, "text/html", Payload.of(text)),
        signed.resolve(name + ".sxg"));
    return signed.resolve(name + ".sxg");
  }

  private SiteExtractor extractor() {
    return SiteExtractor.of(SiteVerifier.of(verifier.build()));
  }

  /** Returns every file beside the signed folder, so that one outside the target shows. */
  private Map<String, String> written() throws IOException {
    Map<String, String> files = new TreeMap<>();
    try (Stream<Path> all = Files.walk(signed.getParent())) {
      for (Path file :
          all.filter(
                  one ->
                      !one.startsWith(signed)
                          && Files.isRegularFile(one, LinkOption.NOFOLLOW_LINKS))
              .toList()) {
        files.put(target.relativize(file).toString(), Files.readString(file));
      }
    }
    return files;
  }

  private static List<String> codes(SiteReport report, Path file) {
    return report.reports().get(file).failures().stream()
        .map(check -> check.reason().code())
        .toList();
  }

  @Test
  void theSignedUrlGivesThePlaceAndNotTheFilesName() throws IOException {
    sign("1", "", "home");
    sign("2", "index.html", "home");
    sign("3", "a%20b/c.txt", "c");
    sign("about.html", "about", "about");
    sign("4", "a.css?v=1", "style");
    sign("5", "list", "one");
    sign("6", "list?page=2", "two");
    assertTrue(extractor().extract(signed, target).isValid());
    assertEquals(
        Map.of(
            "index.html",
            "home",
            "a b/c.txt",
            "c",
            "about.html",
            "about",
            "a.css",
            "style",
            "list",
            "one",
            Layout.aliasName("list", SITE + "list?page=2"),
            "two"),
        written());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "..%2F..%2Fescape",
        "a%2Fb",
        "%2Ftmp%2Fx",
        "a//b",
        ".git/hooks/pre-commit",
        "a%00b",
        "%FF"
      })
  void aUrlThatIsNoPlainPathIsRefused(String path) throws IOException {
    Path file = sign("x", path, "x");
    assertEquals(List.of("extract.no-place"), codes(extractor().extract(signed, target), file));
    assertEquals(Map.of(), written());
  }

  @Test
  void nothingIsWrittenThroughALink() throws IOException {
    Path outside =
        Files.writeString(Files.createDirectories(target).resolveSibling("kept"), "kept");
    Files.createSymbolicLink(target.resolve("up"), outside.getParent());
    Files.createSymbolicLink(target.resolve("page"), outside);
    Path through = sign("1", "up/kept", "x");
    sign("2", "page", "page");
    assertEquals(List.of("extract.no-place"), codes(extractor().extract(signed, target), through));
    assertEquals(Map.of("../kept", "kept", "page", "page"), written());
  }

  @Test
  void aDamagedPayloadLeavesTheOldFile() throws IOException {
    Files.writeString(Files.createDirectories(target).resolve("a"), "old");
    Path file = sign("a", "a", "x".repeat(100_000));
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length - 1] ^= 1;
    Files.write(file, bytes);
    assertEquals(List.of("payload.mismatch"), codes(extractor().extract(file, target), file));
    assertEquals(Map.of("a", "old"), written());
  }

  @Test
  void twoVersionsOfOneUrlAreBothRefused() throws IOException {
    Path old = sign("1", "a", "old");
    sign("2", "a", "new");
    assertEquals(List.of("extract.conflict"), codes(extractor().extract(signed, target), old));
    assertEquals(Map.of(), written());
  }

  @Test
  void anotherOriginsExchangeNeverLandsInTheSite() throws IOException {
    sign("1", "docs/a", "a");
    Path planted = sign("2", "https://other.example/docs/app.js", "evil");
    assertThrows(IllegalArgumentException.class, () -> extractor().extract(signed, target));
    assertEquals(Map.of(), written());
    assertEquals(
        List.of("url.unexpected"),
        codes(extractor().withSiteUrl(SITE + "docs").extract(signed, target), planted));
    assertEquals(Map.of("a", "a"), written());
  }

  @Test
  void anArchiveIsJudgedAsOfItsDatesOnlyOnRequest() throws IOException {
    Path file = sign("a", "a", "a");
    verifier.clock(() -> SIGNED.plus(Duration.ofDays(900)));
    assertTrue(codes(extractor().extract(signed, target), file).contains("signature.expired"));
    verifier.asOfSigning();
    Report report = extractor().extract(signed, target).reports().get(file);
    assertEquals(Map.of("a", "a"), written());
    assertTrue(
        report.checks().stream()
            .anyMatch(
                check ->
                    check.reason().equals(Reason.SIGNATURE_NOT_CURRENT)
                        && check.status() == Check.Status.SKIPPED));
    verifier.clock(() -> SIGNED.minus(Duration.ofDays(1)));
    assertTrue(
        codes(extractor().extract(signed, target), file).contains("signature.not-yet-valid"));
  }

  @Test
  void aKnownRevocationCountsInAnArchiveToo() throws IOException {
    Path file = sign("a", "a", "a");
    verifier
        .clock(() -> SIGNED.plus(Duration.ofDays(900)))
        .asOfSigning()
        .overrideChains(ChainSource.of(ca.revoke(signer.chain().orElseThrow())));
    assertEquals(List.of("ocsp.revoked"), codes(extractor().extract(signed, target), file));
  }

  @Test
  void aPageMakesWayForAFolderOfItsName() throws IOException {
    sign("1", "a", "a");
    sign("2", "a/b", "b");
    assertTrue(extractor().extract(signed, target).isValid());
    assertEquals(Map.of("a.html", "a", "a/b", "b"), written());
  }
}
