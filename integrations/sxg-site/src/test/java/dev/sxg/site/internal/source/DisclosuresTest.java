package dev.sxg.site.internal.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.report.Check;
import java.util.List;
import org.junit.jupiter.api.Test;

class DisclosuresTest {
  @Test
  void comparesCanonicalWithTheSignedUrl() {
    String url = "https://example.org/.well-known/security.txt";
    byte[] text = ("Canonical: " + url + "\n").getBytes(UTF_8);
    assertEquals(Check.Status.PASSED, Disclosures.check(url, text).get(0).status());
    assertEquals(Check.Status.SKIPPED, Disclosures.check(url, new byte[0]).get(0).status());
    Check elsewhere = Disclosures.check(url.replace(".org", ".net"), text).get(0);
    assertTrue(elsewhere.isFailed());
    assertEquals(Disclosures.CANONICAL, elsewhere.reason());
    assertEquals(List.of(), Disclosures.check("https://example.org/other.txt", text));
  }
}
