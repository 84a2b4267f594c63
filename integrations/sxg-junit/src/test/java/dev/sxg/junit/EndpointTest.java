package dev.sxg.junit;

import static dev.sxg.junit.SxgAssertions.assertFails;
import static dev.sxg.junit.SxgAssertions.assertValid;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.net.httpserver.HttpServer;
import dev.sxg.cert.CertChain;
import dev.sxg.cert.DevCa;
import dev.sxg.core.Exchange;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Payload;
import dev.sxg.core.Serving;
import dev.sxg.core.Signer;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URL;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(SxgExtension.class)
class EndpointTest {
  private static final String URL = "https://example.org/";
  private static final Map<String, String> OUTER =
      Map.of("Content-Type", ExchangeHead.MEDIA_TYPE, "X-Content-Type-Options", "nosniff");

  private final List<String> asked = new CopyOnWriteArrayList<>();
  private HttpServer server;
  private URI endpoint;

  @BeforeEach
  void start() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
    server.start();
    endpoint = URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/page");
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @Test
  void asksAsACrawlerAndFetchesTheChainFromTheEndpoint(SxgKit kit) throws IOException {
    publish(kit, URL + "chain?1", CertChain.MEDIA_TYPE);
    assertValid(kit.verify(endpoint, "https://example.org/"));
    assertEquals(List.of("/page wants an exchange", "/chain?1"), asked);
    assertFails(Reason.URL_UNEXPECTED, kit.verify(endpoint, URL + "other"));
  }

  @Test
  void checksTheTypeOfTheChain(SxgKit kit) throws IOException {
    publish(kit, URL + "chain", "application/octet-stream");
    assertFails(Reason.CHAIN_CONTENT_TYPE, kit.verify(endpoint, URL));
  }

  @Test
  void aChainThatIsNotServedIsUnavailable(SxgKit kit) throws IOException {
    publish(kit, URL + "absent", CertChain.MEDIA_TYPE);
    assertFails(Reason.CHAIN_UNAVAILABLE, kit.verify(endpoint, URL));
  }

  @Test
  void aChainOnAnotherOriginIsNotFetched(SxgKit kit) throws IOException {
    publish(kit, "https://127.0.0.1:" + endpoint.getPort() + "/chain", CertChain.MEDIA_TYPE);
    Report report = kit.verify(endpoint, URL);
    assertFails(Reason.CHAIN_UNAVAILABLE, report);
    assertTrue(report.toString().contains("fetching is off"), report::toString);
  }

  @Test
  void checksTheOuterHeadersAndThePayload(SxgKit kit) throws IOException {
    serve("/page", 200, Map.of("Content-Type", "text/html"), kit.tampered(URL));
    Report report = kit.verify(endpoint, URL);
    assertFails(Reason.OUTER_CONTENT_TYPE, report);
    assertFails(Reason.OUTER_NOSNIFF, report);
    assertFails(Reason.PAYLOAD_MISMATCH, report);
  }

  @Test
  void followsNoRedirect(SxgKit kit) throws IOException {
    serve("/page", 302, Map.of("Location", "/moved"), new byte[1]);
    serve("/moved", 200, OUTER, kit.sign(URL, "<p>"));
    assertFails(Reason.FETCH_FAILED, kit.verify(endpoint, URL));
    assertEquals(1, asked.size());
  }

  private void publish(SxgKit kit, String certUrl, String chainType) throws IOException {
    DevCa.Identity identity = kit.ca().issue("example.org");
    Signer signer =
        Signer.builder(identity.key(), identity.chain())
            .certUrl(certUrl)
            .clock(kit.clock())
            .build();
    serve("/page", 200, OUTER, signer.sign(Exchange.of(URL, "text/html", Payload.of("<p>"))));
    serve("/chain", 200, Map.of("Content-Type", chainType), identity.chain().encoded());
  }

  private void serve(String path, int status, Map<String, String> headers, byte[] body) {
    server.createContext(
        path,
        call -> {
          boolean wants = Serving.wantsExchange(call.getRequestHeaders().getFirst("Accept"));
          asked.add(call.getRequestURI() + (wants ? " wants an exchange" : ""));
          headers.forEach(call.getResponseHeaders()::add);
          call.sendResponseHeaders(status, body.length);
          call.getResponseBody().write(body);
          call.close();
        });
  }
}
