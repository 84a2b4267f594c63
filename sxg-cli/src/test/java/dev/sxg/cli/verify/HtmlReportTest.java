package dev.sxg.cli.verify;

import static dev.sxg.cli.verify.Publisher.SITE;
import static dev.sxg.cli.verify.Publisher.page;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.core.Signer;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HtmlReportTest {
  private static final String MARKUP = "</dd><script>document.title='ran'</script><img src=x>";

  @TempDir Path folder;
  private Path report;

  @BeforeEach
  void verifyASite() throws IOException {
    Publisher publisher = new Publisher(folder);
    Signer signer = publisher.siteSigner().build();
    publisher.write(
        "out/a.sxg", signer.sign(page(SITE + "a?&lt;b&gt;", "a").withHeader("x-note", MARKUP)));
    Signer brief = signer.withLifetime(Duration.ofHours(1));
    publisher.write("out/<i>old.sxg", brief.sign(page(SITE + "old", "old")));
    // No signer writes such a URL, but a stranger's file may hold one.
    String forged =
        new String(signer.sign(page(SITE + "x".repeat(12), "x")), StandardCharsets.ISO_8859_1)
            .replace("x".repeat(12), "#<svg id=x>'");
    publisher.write("out/forged.sxg", forged.getBytes(StandardCharsets.ISO_8859_1));
    publisher.sxg("verify out --dev --offline --at +2h --html report.html").exitedWith(1);
    report = folder.resolve("report.html");
  }

  @Test
  void saysWhatFailsAndWhatExpiresWhen() throws IOException {
    Document page = Jsoup.parse(report);
    assertEquals("out invalid", page.select("h1").text());
    assertEquals(List.of("1", "2", "0", "in 22 hours"), page.select(".figures dd").eachText());
    assertEquals(List.of("signature.expired", "url.invalid"), page.select("h3 code").eachText());
    assertEquals(2, page.select(".cure").size());
    assertEquals(
        List.of(
            "signature 1 exchange 2030-01-10T13:00:00Z 60 min ago",
            "signature 1 exchange 2030-01-11T12:00:00Z in 22 hours"),
        page.select("tr:has(progress)").eachText().subList(0, 2));
    assertTrue(page.select("tr:has(progress)").text().contains("OCSP answer 2 exchanges"));
    assertEquals(0, page.select("[src], [href]:not([href^=#]), link").size());
  }

  @Test
  void showsMarkupAsTextInChromium() throws IOException {
    // The policy is the second line of defence, so it is tried with a script that got through.
    String script = "<script>document.title='ran'</script></main>";
    Files.writeString(report, Files.readString(report).replace("</main>", script));
    Run chromium = load(report);
    Document page = Jsoup.parse(chromium.out());

    assertEquals("invalid: out", page.title());
    assertEquals(1, page.select("script").size());
    assertEquals(0, page.select("img, svg, b, i").size());
    for (String text : List.of(MARKUP, "a?&lt;b&gt;", "#<svg id=x>'", "<i>old.sxg")) {
      assertTrue(page.text().contains(text), text);
    }
    assertTrue(chromium.err().contains("inline script"), chromium.err());
    assertFalse(chromium.err().contains("inline style"), chromium.err());
  }

  private Run load(Path file) {
    List<String> command = new ArrayList<>(List.of(Needs.program("chromium"), "--headless"));
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox");
    }
    command.addAll(
        List.of(
            "--user-data-dir=" + folder.resolve("profile"),
            "--disable-background-networking",
            "--disable-component-update",
            "--no-first-run",
            "--no-proxy-server",
            "--host-resolver-rules=MAP * ~NOTFOUND",
            "--disable-gpu",
            "--enable-logging=stderr",
            "--dump-dom",
            file.toUri().toString()));
    return Run.in(folder, Map.of(), command).succeeded();
  }
}
