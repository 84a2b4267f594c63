package dev.sxg.cli.sign;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OriginRequestsTest {
  private static final String SIGN = "sign site --url https://example.org/ --dev -o out";

  @TempDir Path folder;

  @Test
  void signAndLintSayWhatIsLeftToTheOrigin() throws IOException {
    Path site = Files.createDirectory(folder.resolve("site"));
    StringBuilder page = new StringBuilder("<a href=index.html>");
    for (int i = 10; i < 35; i++) {
      Files.writeString(site.resolve(i + ".png"), "x");
      page.append("<img src=" + i + ".png>");
    }
    Files.writeString(site.resolve("index.html"), page);
    assertSays(SIGN, "27 signed (1 for other URLs of the files)");
    for (String command : List.of(SIGN, "lint out")) {
      assertSays(command, "25 URLs on 1 page: images, fonts and imports");
      assertSays(command, "and 22 more, which -v lists");
      assertSays(command + " -v", "https://example.org/34.png (on https://example.org/)");
    }
    assertSays(SIGN + " --json", "\"cause\":\"cache-rules\"");
    assertEquals(
        "", Cli.in(folder).run((SIGN + " --preloads all").split(" ", -1)).succeeded().err());
    assertSays("lint out", "past the caches' rules");
  }

  private void assertSays(String command, String words) {
    var run = Cli.in(folder).run(command.split(" ", -1));
    assertTrue((run.out() + run.err()).contains(words), run::toString);
  }
}
