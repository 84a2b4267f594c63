package dev.sxg.disclosure.csaf;

import static dev.sxg.disclosure.csaf.Samples.draft;
import static dev.sxg.disclosure.csaf.Samples.full;
import static dev.sxg.disclosure.csaf.Samples.pointers;
import static dev.sxg.disclosure.csaf.Samples.read;
import static dev.sxg.disclosure.csaf.Samples.setText;
import static dev.sxg.disclosure.csaf.Samples.stream;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsafRendererTest {
  private static final String SCRIPT = "document.title='ran'";
  private static final String MARKUP =
      "\"'></title></style></code><script>"
          + SCRIPT
          + "</script><img src=x onerror=\""
          + SCRIPT
          + "\">"
          + "\n\n<iframe src=x></iframe>\n\n[a](javascript:x) [b](JAVA&#x53;CRIPT:x) <data:text/html,x> [c](//h.invalid) ![d](https://h.invalid/p.png)"
          + " [e](https://h.invalid/\"onclick=\"x)\n\n```\"><b>\ncode\n```";

  private static String html(JsonNode advisory) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    CsafRenderer.render(stream(advisory)).writeTo(out);
    return out.toString(UTF_8);
  }

  private static Element note(String markdown) throws IOException {
    return Jsoup.parse(html(setText(full(), "/document/notes/0/text", markdown)))
        .expectFirst(".prose");
  }

  private static ObjectNode withEveryText(String text) {
    ObjectNode advisory = full();
    pointers(advisory).stream()
        .filter(pointer -> advisory.at(pointer).isTextual())
        .forEach(pointer -> setText(advisory, pointer, text));
    return advisory;
  }

  private static void assertInert(Document page) {
    assertEquals(
        "",
        page.select(
                "script, img, iframe, object, embed, link, form, base, b, body style, body meta")
            .outerHtml());
    for (Element element : page.body().getAllElements()) {
      element
          .attributes()
          .forEach(
              attribute ->
                  assertTrue(
                      Set.of("class", "id", "href", "rel", "scope", "start", "align")
                          .contains(attribute.getKey()),
                      attribute::toString));
    }
    page.select("a")
        .eachAttr("href")
        .forEach(url -> assertTrue(url.matches("(https?://|mailto:|#).+"), url));
    assertTrue(
        page.expectFirst("meta[http-equiv=Content-Security-Policy]")
            .attr("content")
            .startsWith("default-src 'none';"));
  }

  @ParameterizedTest
  @MethodSource("dev.sxg.disclosure.csaf.Samples#examples")
  void everyExampleRendersWithItsProductsAndVulnerabilities(Path file) throws IOException {
    JsonNode advisory = read(file);
    Document page = Jsoup.parse(html(advisory));
    assertInert(page);
    assertEquals(advisory.at("/document/title").asText(), page.expectFirst("h1").wholeText());
    assertEquals(0, page.select(".notice").size());
    String text = page.wholeText();
    advisory.findValuesAsText("cve").forEach(cve -> assertTrue(text.contains(cve), cve));
    advisory
        .findParents("product_id")
        .forEach(product -> assertTrue(text.contains(product.get("name").asText())));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eachPartIsShownInItsPlace(boolean draft) throws IOException {
    Document page = Jsoup.parse(html(draft ? draft() : full()));
    assertEquals("before 2.4.1", page.expectFirst("section .prose strong").text());
    assertEquals(
        "Known affected Widget Server 2.4.0 (Example 2.4.0)"
            + " Widget Server 2.4.0 (Example 2.4.0) installed on Widget OS",
        page.expectFirst(".card.affected").text());
    assertEquals("Known not affected Widget OS", page.expectFirst(".card.not_affected").text());
    assertEquals("9.8 Critical", page.expectFirst("td .badge.critical").text());
    assertTrue(
        page.expectFirst("h3:contains(Remediations) + .card")
            .text()
            .startsWith("Vendor fix Update to 2.4.1."));
    assertTrue(
        page.expectFirst("h3:contains(Threats) + .card")
            .text()
            .startsWith("Exploit status An exploit is public."));
    assertTrue(
        page.expectFirst("section:contains(Revision history)")
            .text()
            .endsWith("2026-03-09 13:30 UTC Added the fix."));
    assertEquals("TLP:WHITE", page.expectFirst(".tlp").text());
    page.select("a[href^=#]")
        .eachAttr("href")
        .forEach(anchor -> assertEquals(1, page.select(anchor).size()));
  }

  @Test
  void markupInAnyFieldStaysText() throws IOException {
    for (String text : List.of(MARKUP, "javascript:x", "https://h.invalid/\"'><script>")) {
      Document page = Jsoup.parse(html(withEveryText(text)));
      assertInert(page);
      assertEquals(text, page.expectFirst("h1").wholeText());
      assertEquals(1, page.select(".notice").size());
    }
  }

  @Test
  void markdownKeepsWhatIsSafe() throws IOException {
    Element note =
        note(
            "# Top\n\n|a|b|\n|-|-|\n|~~c~~|[d](https://example.com/)|\n\n![e](https://example.com/e.png) [f](javascript:x)");
    assertEquals("Top", note.expectFirst("h4").text());
    assertEquals("c", note.expectFirst("td del").text());
    assertEquals(
        List.of("https://example.com/", "https://example.com/e.png"),
        note.select("a").eachAttr("href"));
    assertTrue(note.text().endsWith("e [image] f [link removed]"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {">", "- ", "*a ", "[", "![", "~~a ", "<", "`a``", "[a](", "http://a/(", "a://"})
  void deepMarkdownOverflowsNoStack(String opener) throws IOException {
    String closer =
        Map.of("*a ", " a*", "[", "](http://a)", "![", "](http://a)", "~~a ", " a~~")
            .getOrDefault(opener, "");
    assertTrue(note(opener.repeat(7000) + "core" + closer.repeat(7000)).text().contains("core"));
  }

  @Test
  void textPastTheLimitsIsShownPlain() throws IOException {
    assertEquals(1, note("*a*" + " ".repeat(99_997)).select("em").size());
    assertEquals("*a*", note("*a*" + " ".repeat(99_998)).expectFirst(".lines").text());
    assertEquals(
        1,
        note("|a".repeat(300) + "\n" + "|-".repeat(300) + "\n" + "|a\n".repeat(300))
            .select(".lines")
            .size());
  }

  @ParameterizedTest
  @ValueSource(strings = {"[a] ", "![a] "})
  void referencesCannotMultiplyALongAddress(String reference) throws IOException {
    String definition = "\n\n[a]: https://example.com/" + "x".repeat(4000);
    assertEquals(20, note(reference.repeat(20) + definition).select("a").size());
    Element plain = note(reference.repeat(21) + definition);
    // Only the address in the definition is left as a link.
    assertEquals(1, plain.select("a").size());
    assertEquals(1, plain.select(".lines").size());
  }

  @Test
  void chromiumRunsAndLoadsNothing(@TempDir Path folder) throws IOException {
    // The script at the end stands for one that escaping had missed: the policy must stop it.
    String page =
        html(withEveryText(MARKUP))
            .replace("</footer>", "</footer><script id=missed>" + SCRIPT + "</script>");
    List<String> command =
        new ArrayList<>(
            List.of(
                Needs.program("chromium"),
                "--headless",
                "--dump-dom",
                "--disable-gpu",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--enable-logging=stderr",
                "--user-data-dir=" + folder.resolve("profile")));
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox");
    }
    command.add(Files.writeString(folder.resolve("page.html"), page).toUri().toString());
    Run run = Run.in(folder, Map.of(), command).succeeded();

    Document loaded = Jsoup.parse(run.out());
    loaded.expectFirst("#missed").remove();
    assertInert(loaded);
    assertEquals(MARKUP, loaded.expectFirst("h1").wholeText());
    assertNotEquals("ran", loaded.title());
    // Nothing else was blocked: the style is allowed, and nothing tried to load.
    assertEquals(
        1,
        run.err().lines().filter(line -> line.contains("Content Security Policy")).count(),
        run.err());
  }

  @Test
  void aLinkHoldsNoOther() throws IOException {
    Element note =
        note("[![a](https://example.com/a.png) <https://example.com/b>](https://example.com/c)");
    assertEquals(List.of("https://example.com/c"), note.select("a").eachAttr("href"));
  }

  @Test
  void noTextIsShownBackwards() throws IOException {
    String page = html(withEveryText("v\u202e1.23 &#x202E;"));
    assertTrue(page.contains("v\ufffd1.23"));
    assertEquals(-1, page.indexOf('\u202e'));
  }

  @ParameterizedTest
  @CsvSource({
    "CVE-2026-0001, CVE-2026-0001",
    "Overflow (cve-2026-0001), Overflow (cve-2026-0001)",
    "CVE-2026-0001: Overflow, CVE-2026-0001: Overflow",
    "Like CVE-2026-00012, CVE-2026-0001: Like CVE-2026-00012",
    "Overflow, CVE-2026-0001: Overflow"
  })
  void theHeadingNamesTheCveOnce(String title, String heading) throws IOException {
    ObjectNode advisory = read(Samples.file("render-versions.json"));
    Document page = Samples.page(setText(advisory, "/vulnerabilities/0/title", title));
    assertEquals(heading, page.expectFirst("#vulnerability-1 h2").text());
    assertEquals(heading, page.expectFirst("td a").text());
  }

  @Test
  void aBareUrlIsALink() throws IOException {
    ObjectNode advisory = read(Samples.file("render-versions.json"));
    setText(advisory, "/document/publisher/contact_details", "Use https://example.com/psirt.");
    assertEquals(
        List.of("https://example.com/fix", "https://example.com/psirt"),
        Samples.page(advisory).select(".prose a, .lines a").eachAttr("href"));

    String text = "See (https://example.com/a_(b)?c=d&e_f=g), not ftp://h/ or javascript://h/x.";
    assertEquals(text, note(text).text());
    assertEquals(
        List.of("https://example.com/a_(b)?c=d&e_f=g"), note(text).select("a").eachAttr("href"));
    assertEquals(
        List.of("https://example.com/c"),
        note("`https://example.com/a` [https://example.com/b](https://example.com/c)")
            .select("a")
            .eachAttr("href"));
  }
}
