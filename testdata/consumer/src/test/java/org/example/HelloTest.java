package org.example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.sxg.junit.SxgAssertions;
import dev.sxg.junit.SxgExtension;
import dev.sxg.junit.SxgKit;
import dev.sxg.report.Reason;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(SxgExtension.class)
class HelloTest {
  @Test
  void theExampleRuns() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Hello.run(out);
    assertEquals("Hello", out.toString());
  }

  @Test
  void aFolderIsSignedVerifiedAndLinted(@TempDir Path folder) throws IOException {
    Path site = Files.createDirectory(folder.resolve("site"));
    Files.writeString(site.resolve("index.html"), "<meta name=viewport content=x>Hello");
    Path page = folder.resolve("out/index.html.sxg");
    Publish done = Publish.run(site, folder.resolve("out"));
    SxgAssertions.assertValid(done.report().reports().get(page));
    SxgAssertions.assertValid(done.advice().get(page).strict().report());
  }

  @Test
  void theKitWorks(SxgKit kit) throws IOException {
    String url = "https://b\u00fccher.example/";
    SxgAssertions.assertFails(Reason.OCSP_REVOKED, kit.verify(kit.revoked(url), url));
  }
}
