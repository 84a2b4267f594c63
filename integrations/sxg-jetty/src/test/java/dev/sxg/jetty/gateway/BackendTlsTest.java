package dev.sxg.jetty.gateway;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.ServerSocket;
import java.net.Socket;
import java.security.KeyStore;
import java.util.Properties;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Isolated("changes the JVM's trust store")
class BackendTlsTest extends Rig {
  private static final String PASSWORD = "test";

  @ParameterizedTest
  @CsvSource({
    "IP:127.0.0.1, keyUsage=digitalSignature, 204",
    "IP:127.0.0.1, 1.3.6.1.4.1.11129.2.1.22=ASN1:NULL, 502",
    "DNS:a.test, keyUsage=digitalSignature, 502"
  })
  void aTrustedBackendNeedsItsOwnNameAndNoCertificateForExchanges(
      String name, String extension, int status) throws Exception {
    openssl(
        "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout k -out c -subj /CN=t"
            + " -addext subjectAltName=%s -addext %s".formatted(name, extension));
    openssl("pkcs12 -export -inkey k -in c -out p -passout pass:" + PASSWORD);
    Gateway.Builder builder =
        Gateway.builder(ORIGIN, "https://127.0.0.1:" + listen()).sign("/pub/**").clock(clock);
    Properties before = (Properties) System.getProperties().clone();
    System.setProperty("javax.net.ssl.trustStore", folder.resolve("p").toString());
    System.setProperty("javax.net.ssl.trustStorePassword", PASSWORD);
    try {
      server = closing(GatewayServer.start(builder.build(keeper), ANY_PORT, ANY_PORT));
    } finally {
      System.setProperties(before);
    }
    assertEquals(status, get("/app").status());
    assertEquals(status, ask("/pub/a").status());
  }

  private void openssl(String words) throws IOException {
    Run.in(folder, (Needs.program("openssl") + " " + words).split(" ")).succeeded();
  }

  private int listen() throws Exception {
    char[] password = PASSWORD.toCharArray();
    KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
    keys.init(KeyStore.getInstance(folder.resolve("p").toFile(), password), password);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), null, null);
    ServerSocket listener =
        closing(context.getServerSocketFactory().createServerSocket(0, 8, ANY_PORT.getAddress()));
    new Thread(() -> accept(listener)).start();
    return listener.getLocalPort();
  }

  /** Each connection has a thread, so that one that stays silent holds up no other. */
  private static void accept(ServerSocket listener) {
    while (!listener.isClosed()) {
      try {
        Socket socket = listener.accept();
        new Thread(() -> answer(socket)).start();
      } catch (IOException expected) {
        // The test is over.
      }
    }
  }

  private static void answer(Socket socket) {
    try (socket) {
      var in = new BufferedReader(new InputStreamReader(socket.getInputStream(), US_ASCII));
      String line = in.readLine();
      while (line != null && !line.isEmpty()) {
        line = in.readLine();
      }
      socket
          .getOutputStream()
          .write("HTTP/1.1 204 No Content\r\nConnection: close\r\n\r\n".getBytes(US_ASCII));
    } catch (IOException expected) {
      // The gateway broke off the handshake.
    }
  }
}
