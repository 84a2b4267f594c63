package dev.sxg.site;

import java.time.InstantSource;

import dev.sxg.cert.DevCa;

import static dev.sxg.site.SiteFixture.assertRefused;
import static dev.sxg.site.SiteFixture.assertCounts;
import static dev.sxg.site.SiteFixture.assertSays;
import static dev.sxg.site.SiteFixture.flipByte;
import static dev.sxg.site.SiteChanges.Action.SIGNED;
import static dev.sxg.site.SiteChanges.Action.RENEWED;
import static dev.sxg.site.SiteChanges.Action.UNCHANGED;
import static dev.sxg.site.SiteChanges.Action.REFUSED;
import static dev.sxg.site.SiteChanges.Action.SKIPPED;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertEquals;
import java.util.Map;
import java.util.List;
import java.io.InputStream;
import java.io.OutputStream;
import dev.sxg.report.SxgException;
import dev.sxg.report.Reason;
import dev.sxg.core.Expect;
import dev.sxg.cert.Keys;
import dev.sxg.cert.SigningKey;
import dev.sxg.cert.CertChain;
import com.sun.net.httpserver.HttpServer;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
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
SiteSigner.Builder builder = site.builder().key(who.key(), CertChain.read(home.resolve(".sxg-dev/cert.pem"))).responder((url, request) -> { asked.incrementAndGet(); return ca.responder().send(url, request); });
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
