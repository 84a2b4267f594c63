package dev.sxg.site;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.DevCa;
import java.io.IOException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StaplingTest {
  @TempDir Path home;

  @Test
  void aChainIsStapledOnceForAFolderAndOnceForAFileThatCarriesIt() throws IOException {
    SiteFixture site = new SiteFixture(home).put("a.txt", "A");
    DevCa ca = DevCa.open(home.resolve(".sxg-dev"), InstantSource.fixed(site.now));
    DevCa.Identity who = ca.issue("example.org");
    AtomicInteger asked = new AtomicInteger();
    SiteSigner.Builder builder =
        site.builder()
            .key(who.key(), CertChain.read(home.resolve(".sxg-dev/cert.pem")))
            .responder(
                (url, request) -> {
                  asked.incrementAndGet();
                  return ca.responder().send(url, request);
                });
    site.sign(builder);
    site.sign(builder);
    assertEquals(1, asked.get());
    site.signFile(builder, "a.txt", home.resolve("a.sxg"));
    assertEquals(2, asked.get());
    site.signFile(builder.certUrl("https://example.org/c"), "a.txt", home.resolve("b.sxg"));
    assertEquals(2, asked.get());
    assertTrue(site.siteVerifier().verify(site.out).isValid());
    assertTrue(site.verify(home.resolve("a.sxg")).isValid());
  }
}
