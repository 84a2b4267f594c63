package dev.sxg.site.internal.html;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.core.internal.url.WebUrl;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoadedUrlsTest {
  private static final String ROOT = "https://e.org/";
  private static final List<String> TYPES = List.of("text/css", "text/javascript", "text/html");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      value = {
        "css|@IMPORT 'a' print;@import url( \"b\" ) layer(x);p{background:URL( c )}|a b c",
        "css|/* url(a) */p::after{content:'url(b)';fill:url(#c);background:url(data:,d)}|",
        "css|@namespace url(a);p{background:url(\\62 \\)c)}|b)c",
        "css|p{background:image-set('a' 1x type('image/avif'),url(b) 2x);content:'c'}|a b",
        "css|@font-face{src:url(a.eot);src:url(a.eot?#x),local(x),url(b) format('woff2'),url(c)}|b",
        "javascript|import a,{b}from'./a';import'/b';export*from\"./c\";import('./d')|a b c",
        "javascript|/* import './a' */x=\"import './b'\";Array.from('./c');// import './d'|",
        "javascript|x=/['/]/;y=`${{a:`'`}.a} import './a'`;z=1/2;i++/2;import './b'|b",
        "javascript|import 'vue';import j from './j' with {type:'json'}|",
        "html|<picture><source srcset='a, b 2x'><img SRC = c></picture><video poster=d>|a b c d",
        "html|<img src=old srcset='b 900w, a 300w'><img srcset='c 1x,d 1x,'>|a b c d",
        "html|<p STYLE='background:url(&quot;b&quot;)'><style>@import 'a'</style>|a b",
        "html|<svg><image href=a /><script src=b></script></svg><input type=image src=c>|a c",
        "html|<noscript><img src=a></noscript><template><img src=b></template><a href=c>|"
      })
  void findsWhatIsLoaded(String type, String text, String expected) {
    for (byte[] saved :
        List.of(text.getBytes(UTF_8), ("\uFEFF\r\n" + text + "\r\n").getBytes(UTF_8))) {
      assertEquals(
          Objects.toString(expected, ""),
          String.join(" ", loaded(saved, "text/" + type)).replace(ROOT, ""));
    }
  }

  @Test
  void aStyleSheetMayBeInUtf16() {
    assertEquals(List.of(ROOT + "%C3%A9"), loaded("@import '\u00e9'".getBytes(UTF_16), "text/css"));
  }

  @Test
  void brokenTextGivesOnlyUrlsOfTheSite() {
    String[] pieces =
        ("<img |<a |<style>|<source |<svg>| srcset=| style=|src|=|>|'|\"|`|${|}|{|\\|/|*|url(|)|@import |import |from|a| 2x|,|\n| |&#|%|;")
            .split("\\|", -1);
    Random random = new Random(3);
    for (int round = 0; round < 20_000; round++) {
      String text =
          random.ints(12, 0, pieces.length).mapToObj(i -> pieces[i]).collect(Collectors.joining());
      for (String type : TYPES) {
        assertTrue(
            loaded(text.getBytes(UTF_8), type).stream().allMatch(url -> url.startsWith(ROOT)),
            text);
      }
    }
  }

  private static List<String> loaded(byte[] text, String type) {
    return PageAssets.loadedBy(new PageAssets.Text(text, type), WebUrl.parse(ROOT).orElseThrow());
  }
}
