package dev.sxg.site;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PreloadLimitTest {
  private static final String ROOT = "https://example.org/";
  private static final String SCRIPTS =
      IntStream.range(0, 2000).mapToObj(i -> "<script src=" + i + "></script>").collect(joining());

  private static List<String> scan(PreloadScanner scanner, String html, String url, String link) {
    return scanner.scan(html.getBytes(UTF_8), "text/html", url, link).urls();
  }

  @Test
  void takesTheFirstAssetsOfTheHeaderAndThePage() {
    assertEquals(2000, scan(PreloadScanner.create(), SCRIPTS, ROOT, "").size());
    assertEquals(
        List.of(ROOT + "m", ROOT + "0", ROOT + "1"),
        scan(PreloadScanner.create().withLimit(3), SCRIPTS, ROOT, "<m>; rel=modulepreload"));
    assertThrows(IllegalArgumentException.class, () -> PreloadScanner.create().withLimit(0));
  }

  @Test
  void takesFewerUnderALongPathOrBase() {
    PreloadScanner scanner = PreloadScanner.create().withLimit(100);
    String folder = ROOT + "x".repeat(10_000) + "/";
    assertEquals(5, scan(scanner, SCRIPTS, folder, "").size());
    assertEquals(5, scan(scanner, "<base href=" + folder + ">" + SCRIPTS, ROOT, "").size());
    String set = IntStream.range(1, 500).mapToObj(i -> i + " " + i + "w").collect(joining(", "));
    String image = "<link rel=preload as=image imagesrcset='" + set + "'>";
    assertEquals(List.of(), scan(scanner, image, folder, ""));
  }
}
