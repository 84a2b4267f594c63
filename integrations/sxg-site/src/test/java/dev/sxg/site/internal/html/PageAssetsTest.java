package dev.sxg.site.internal.html;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.sxg.core.internal.http.Link;
import dev.sxg.core.internal.url.WebUrl;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PageAssetsTest {
  private static final WebUrl PAGE = WebUrl.parse("https://e.org/d/p.html").orElseThrow();
  private static final String UTF8_PAGE = "text/html; charset=utf-8";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "<LINK REL='Stylesheet x' HREF='a b.css#f' media=print>|</d/a%20b.css>;as=style;media=print",
        "<script src=a.js></script><base href=/x/><base href=/y/>|</x/a.js>;as=script",
        "<script type=module src=../m.js></script>|</m.js>;as=script;crossorigin=anonymous",
        "<link rel=modulepreload href=/m.js>|</m.js>;as=script;crossorigin=anonymous",
        "<link rel=preload as=font href=/f crossorigin>|</f>;as=font;crossorigin=anonymous",
        "<link title='a>b' rel=stylesheet href=/a&amp;\u00e9>|</a&%C3%A9>;as=style",
        "<link rel=preload as=image href=/a imagesrcset='b 2x'>|</a>;as=image;imagesrcset=/d/b 2x",
        "a < b <!--> <svg/><body><script src=/late></script>|</late>;as=script",
        "<base href=//cdn.example/><script src=a.js></script>|",
        "<script src=http://e.org/a.js></script><link rel=stylesheet href=data:,a>|",
        "<link rel=preload as=image href=/a imagesrcset='//cdn.example/b 2x'>|",
        "<script src=/a crossorigin=use-credentials></script><script nomodule src=/b></script>|",
        "<script type=text/template src=/a></script><link rel=preload as=document href=/b>|",
        "<link rel='alternate stylesheet' href=/a><link rel=stylesheet disabled href=/b>|",
        "<!-- <script src=/a></script> --><template><script src=/b></script></template>|",
        "<script>'<link rel=stylesheet href=/a>'</script><textarea><script src=/b></textarea>|",
        "<noscript><link rel=stylesheet href=/a></noscript><p title='<script src=/b>'>|",
        "<link rel=stylesheet href=''><link rel=stylesheet href='/a|"
      })
  void findsWhatABrowserWouldLoad(String html, String expected) {
    String found =
        PageAssets.preloads(html.getBytes(UTF_8), UTF8_PAGE, PAGE, new PreloadAllowance(100))
            .toString();
    assertEquals(
        "[" + Objects.toString(expected, "") + "]",
        found.replace("https://e.org", "").replace("\"", "").replace(";rel=preload", ""));
  }

  @Test
  void readsThePagesOwnEncoding() {
    String html = "<meta charset=iso-8859-1><script src=/\u00e9></script>";
    for (byte[] page : List.of(html.getBytes(UTF_16), html.getBytes(ISO_8859_1))) {
      assertEquals(
          "https://e.org/%C3%A9",
          PageAssets.preloads(page, "text/html", PAGE, new PreloadAllowance(100)).get(0).target());
    }
  }

  @Test
  void steppingThroughTagsGivesWhatAParseOfTheWholePageDoes() {
    String[] pieces = {
      "<link rel=stylesheet href=#.css>",
      "<script src='#.js'></script>",
      "<base href=/#/>",
      "<!-- ",
      " -->",
      "<p class=\"a>b\">",
      "</p>",
      "<style>",
      "</style>",
      "<textarea>",
      "</textarea >",
      "<template>",
      "</template>",
      "a < b",
      "<?x?>",
      "<a href=x'y>",
      "<div>",
      "</DIV>",
      "<br/>"
    };
    Random random = new Random(7);
    for (int round = 0; round < 500; round++) {
      StringBuilder html = new StringBuilder();
      for (int i = 0; i < 12; i++) {
        html.append(pieces[random.nextInt(pieces.length)].replace("#", "n" + i));
      }
      String page = html.toString();
      assertEquals(
          byJsoup(page),
          PageAssets.preloads(page.getBytes(UTF_8), UTF8_PAGE, PAGE, new PreloadAllowance(100))
              .stream()
              .map(Link::target)
              .toList(),
          page);
    }
  }

  private static List<String> byJsoup(String html) {
    Document page = Jsoup.parse(html);
    page.select("template").remove();
    WebUrl base = PAGE.resolve(page.select("base").attr("href")).orElseThrow();
    return page.select("link, script").stream()
        .map(tag -> base.resolve(tag.attr("href") + tag.attr("src")).orElseThrow().toString())
        .toList();
  }
}
