package dev.sxg.jetty.gateway;

import static dev.sxg.testing.Wire.WANTS_EXCHANGE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertificateKeeper;
import dev.sxg.testing.Wire;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.ContextHandler;
import org.eclipse.jetty.server.handler.ContextHandlerCollection;
import org.junit.jupiter.api.Test;

class EmbeddedGatewaysTest extends Rig {
  @Test
  void fiftyOnOneServerHaveTheirOwnMetersAndShareThreads() throws Exception {
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    SimpleMeterRegistry registry = new SimpleMeterRegistry();
    ContextHandlerCollection contexts = new ContextHandlerCollection();
    List<Gateway> gateways = new ArrayList<>();
    for (int i = 0; i < 50; i++) {
      String host = "s" + i + ".example";
      CertificateKeeper own = closing(CertificateKeeper.builder(ca, host).clock(clock).start());
      Gateway gateway =
          Gateway.builder("https://" + host, backend.url()).sign("/**").clock(clock).build(own);
      gateway.bindTo(registry);
      gateways.add(gateway);
      ContextHandler context = new ContextHandler(gateway, "/");
      context.setVirtualHosts(List.of(host));
      contexts.addHandler(context);
    }
    Server jetty = new Server(ANY_PORT);
    jetty.setHandler(contexts);
    closing(jetty::stop);
    jetty.start();
    int port = ((ServerConnector) jetty.getConnectors()[0]).getLocalPort();
    for (int i = 0; i < 50; i++) {
      String host = "s" + i + ".example";
      assertTrue(Wire.get(port, "/a", WANTS_EXCHANGE, "Host: " + host).isExchange());
      assertEquals(
          1, registry.get("sxg.gateway.signing").tag("site", host).functionTimer().count());
      // One that stops takes nothing from the rest.
      if (i == 25) {
        gateways.get(0).stop();
      }
    }
    assertEquals(50, registry.get("sxg.gateway.cache.bytes").gauges().size());
    long added =
        Thread.getAllStackTraces().keySet().stream().filter(each -> !before.contains(each)).count();
    assertTrue(added < 50, added + " threads");
  }
}
