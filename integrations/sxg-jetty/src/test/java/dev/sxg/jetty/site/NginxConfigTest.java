package dev.sxg.jetty.site;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.sxg.core.ExchangeHead;
import dev.sxg.jetty.site.internal.Catalog;
import dev.sxg.jetty.site.internal.NginxConfig;
import dev.sxg.testing.Nginx;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class NginxConfigTest extends ServedSite {
  private Instant now = TestSite.NOW;

  @Override
  void serve() throws Exception {
    String config = NginxConfig.of(new Catalog(site.signed), site.sources, "127.0.0.1:1", now);
    Nginx nginx =
        Nginx.start(temporary, free -> config.replace("127.0.0.1:1;", "127.0.0.1:" + free + ";"));
    running.add(nginx);
    port = nginx.port();
    assertEquals("", nginx.log());
  }

  @Test
  void aShortLifeShortensFreshness() throws Exception {
    now = ExchangeHead.read(site.signed.resolve("index.html.sxg")).expires().minusSeconds(600);
    serve();
    assertEquals(150, get("/index.html.sxg").maxAge());
  }
}
