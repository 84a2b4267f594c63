package org.example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.sxg.junit.SxgAssertions;
import dev.sxg.junit.SxgExtension;
import dev.sxg.junit.SxgKit;
import dev.sxg.report.Reason;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(SxgExtension.class)
class HelloTest {
  @Test
  void theExampleRuns() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Hello.run(out);
    assertEquals("Hello", out.toString());
  }

  @Test
  void theKitWorks(SxgKit kit) throws IOException {
    String url = "https://b\u00fccher.example/";
    SxgAssertions.assertFails(Reason.OCSP_REVOKED, kit.verify(kit.revoked(url), url));
  }
}
