package dev.sxg.cert;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.internal.Oids;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.concurrent.FutureTask;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLServerSocket;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;
import javax.net.ssl.X509TrustManager;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

class TlsRefusalTest {
  private static final char[] PASSWORD = "test".toCharArray();
  private static final String EXTENSION = "CanSignHttpExchanges";
  private static KeyLab lab;
  private static X509TrustManager jdk;

  @BeforeAll
  static void makeCertificates(@TempDir Path folder) throws Exception {
    lab = new KeyLab(folder);
    String local = "-addext subjectAltName=IP:127.0.0.1";
    KeyStore roots = KeyStore.getInstance("PKCS12");
    roots.load(null, null);
    roots.setCertificateEntry("1", make("plain", local));
    roots.setCertificateEntry("2", make("elsewhere", "-addext subjectAltName=DNS:a.example"));
    roots.setCertificateEntry(
        "3", make("signer", local + " -addext " + Oids.CAN_SIGN_HTTP_EXCHANGES + "=ASN1:NULL"));
    make("untrusted", local);
    TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
    factory.init(roots);
    jdk = (X509TrustManager) factory.getTrustManagers()[0];
  }

  @Test
  void refusesAServerThatTheJdkAloneAccepts() throws Exception {
    assertEquals("", handshake("signer", "plain", jdk, true));
    assertEquals("", handshake("plain", "plain", TlsRefusal.wrap(jdk), true));
    assertTrue(handshake("signer", "plain", TlsRefusal.wrap(jdk), true).contains(EXTENSION));
  }

  @Test
  void refusesAClientThatTheJdkAloneAccepts() throws Exception {
    assertEquals("", handshake("plain", "signer", jdk, true));
    assertTrue(handshake("plain", "signer", TlsRefusal.wrap(jdk), true).contains(EXTENSION));
  }

  @Test
  void theDelegateStillChecksTheHost() throws Exception {
    assertEquals("", handshake("elsewhere", "plain", TlsRefusal.wrap(jdk), false));
    assertTrue(handshake("elsewhere", "plain", TlsRefusal.wrap(jdk), true).contains("127.0.0.1"));
  }

  @Test
  void aHostCheckThatThePlainDelegateCannotMakeFailsClosed() throws Exception {
    X509ExtendedTrustManager wrapped = TlsRefusal.wrap(new Plain());
    assertEquals("", handshake("elsewhere", "plain", wrapped, false));
    assertTrue(handshake("elsewhere", "plain", wrapped, true).contains("host name check"));
    SSLEngine engine = SSLContext.getDefault().createSSLEngine();
    engine.setSSLParameters(withHostCheck(engine.getSSLParameters()));
    X509Certificate[] chain = chain("elsewhere");
    assertThrows(
        CertificateException.class, () -> wrapped.checkServerTrusted(chain, "UNKNOWN", engine));
  }

  @Test
  void everyOverloadRefusesAndDelegates() throws IOException {
    for (X509TrustManager delegate : List.of(jdk, new Plain())) {
      X509ExtendedTrustManager wrapped = TlsRefusal.wrap(delegate);
      assertEquals(3, wrapped.getAcceptedIssuers().length);
      overloads(wrapped, chain("plain")).forEach(check -> assertDoesNotThrow(check));
      for (Executable check : overloads(wrapped, chain("signer"))) {
        assertTrue(
            assertThrows(CertificateException.class, check).getMessage().contains(EXTENSION));
      }
      for (Executable check : overloads(wrapped, chain("untrusted"))) {
        assertThrows(CertificateException.class, check);
      }
    }
  }

  private static List<Executable> overloads(
      X509ExtendedTrustManager trust, X509Certificate[] chain) {
    return List.of(
        () -> trust.checkServerTrusted(chain, "UNKNOWN"),
        () -> trust.checkServerTrusted(chain, "UNKNOWN", (Socket) null),
        () -> trust.checkServerTrusted(chain, "UNKNOWN", (SSLEngine) null),
        () -> trust.checkClientTrusted(chain, "EC"),
        () -> trust.checkClientTrusted(chain, "EC", (Socket) null),
        () -> trust.checkClientTrusted(chain, "EC", (SSLEngine) null));
  }

  /** Connects over loopback, both sides showing certificates, and returns what went wrong. */
  private static String handshake(
      String server, String client, TrustManager trust, boolean checkHost) throws Exception {
    InetAddress loopback = InetAddress.getByName("127.0.0.1");
    try (var listener =
        (SSLServerSocket)
            context(server, trust).getServerSocketFactory().createServerSocket(0, 1, loopback)) {
      listener.setNeedClientAuth(true);
      var serverSide = new FutureTask<>(() -> talk((SSLSocket) listener.accept()));
      new Thread(serverSide).start();
      var socket =
          (SSLSocket)
              context(client, trust)
                  .getSocketFactory()
                  .createSocket("127.0.0.1", listener.getLocalPort());
      if (checkHost) {
        socket.setSSLParameters(withHostCheck(socket.getSSLParameters()));
      }
      return talk(socket) + serverSide.get();
    }
  }

  private static String talk(SSLSocket socket) {
    try (socket) {
      socket.setSoTimeout(60_000);
      socket.getOutputStream().write(7);
      return socket.getInputStream().read() == 7 ? "" : "closed";
    } catch (IOException e) {
      return e.toString();
    }
  }

  private static SSLParameters withHostCheck(SSLParameters parameters) {
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    return parameters;
  }

  private static SSLContext context(String name, TrustManager trust) throws Exception {
    KeyStore store = KeyStore.getInstance("PKCS12");
    try (InputStream in = Files.newInputStream(lab.folder.resolve(name + ".p12"))) {
      store.load(in, PASSWORD);
    }
    KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
    keys.init(store, PASSWORD);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), new TrustManager[] {trust}, null);
    return context;
  }

  private static X509Certificate make(String name, String extensions) throws IOException {
    String newKey = "-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout own.key ";
    lab.make(name, "req -x509 " + newKey + "-subj /CN=" + name + " " + extensions);
    lab.make(name + ".p12", "pkcs12 -export -inkey own.key -passout pass:test -in " + name);
    return chain(name)[0];
  }

  private static X509Certificate[] chain(String name) throws IOException {
    return Certificates.read(lab.folder.resolve(name)).toArray(new X509Certificate[0]);
  }

  private static final class Plain implements X509TrustManager {
    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type)
        throws CertificateException {
      jdk.checkClientTrusted(chain, type);
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type)
        throws CertificateException {
      jdk.checkServerTrusted(chain, type);
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
      return jdk.getAcceptedIssuers();
    }
  }
}
