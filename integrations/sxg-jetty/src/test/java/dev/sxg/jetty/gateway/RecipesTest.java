package dev.sxg.jetty.gateway;

import static dev.sxg.testing.ScriptedServer.page;
import static dev.sxg.testing.Wire.WANTS_EXCHANGE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertificateKeeper;
import dev.sxg.cert.Certificates;
import dev.sxg.cert.TrustPolicy;
import dev.sxg.core.ChainSource;
import dev.sxg.core.Expect;
import dev.sxg.core.Verifier;
import dev.sxg.okhttp.Fetcher;
import dev.sxg.testing.OpensslCa;
import dev.sxg.testing.Wire;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.junit.jupiter.api.Test;

/** The recipes of docs/gateway.md. */
class RecipesTest extends Rig {
  @Test
  void upkeepAndEmbedding() throws Exception {
    OpensslCa openssl = closing(new OpensslCa(folder));
    Path certFile = openssl.issue("site");
    Path keyFile = openssl.key("site");
    Path stateFolder = folder.resolve("state");
    String backendUrl = backend.url();
    MeterRegistry registry = new SimpleMeterRegistry();

    CertificateKeeper keeper =
        CertificateKeeper.builder(keyFile, certFile)
            .responder(Fetcher.builder().allowPrivateAddresses(true).build().ocsp())
            .host("example.org")
            .stateFolder(stateFolder)
            .start();
    closing(keeper);

    Gateway gateway =
        Gateway.builder("https://example.org", backendUrl)
            .sign("/blog/**", "/static/**")
            .build(keeper);
    gateway.bindTo(registry);
    Server jetty = new Server(new InetSocketAddress("127.0.0.1", 0));
    jetty.setHandler(gateway);
    jetty.start();
    closing(jetty::stop);

    int port = ((ServerConnector) jetty.getConnectors()[0]).getLocalPort();
    Wire reply = Wire.get(port, "/blog/a", WANTS_EXCHANGE);
    Verifier verifier =
        Verifier.builder(TrustPolicy.roots(Certificates.read(openssl.root())).skipTransparency())
            .chains(ChainSource.of(keeper.current().orElseThrow().chain()))
            .build();
    assertTrue(verifier.verify(reply.body(), Expect.url(ORIGIN + "/blog/a")).isValid());
    assertEquals(1, registry.get("sxg.gateway.signing").functionTimer().count());
    backend.always(page("plain", "Server: origin"));
    assertEquals("origin", Wire.get(port, "/blog/a").header("server"));
  }
}
