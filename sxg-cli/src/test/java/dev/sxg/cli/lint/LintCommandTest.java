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
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Set;
import java.util.TreeSet;
import mockwebserver3.MockResponse;
import mockwebserver3.MockWebServer;
import okio.Buffer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LintCommandTest {
  private static final String URL = "https://example.org/";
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
