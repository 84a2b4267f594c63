package dev.sxg.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;

/** One TLS server on loopback that stands in for every host that a {@link Chromium} asks for. */
public final class LoopbackWeb implements AutoCloseable {
  static {
    // The JDK would end a handshake over a host name with a last dot or an underscore.
    System.setProperty("jdk.tls.server.disableExtensions", "server_name");
  }

  private static final String PASSWORD = "throwaway";
  private final ServerSocket listener;
  private final String keyHash;
  private final Function<Wire, Wire> site;
  private final Set<Socket> connections = ConcurrentHashMap.newKeySet();

  /** Starts to answer each request's head as the site says, with a new key kept in the folder. */
  public LoopbackWeb(Path folder, Function<Wire, Wire> site) throws IOException {
    this.site = site;
    openssl(
        folder,
        "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=loopback"
            + " -keyout web.key -out web.pem");
    openssl(
        folder,
        "pkcs12 -export -inkey web.key -in web.pem -name web -out web.p12 -passout pass:"
            + PASSWORD);
    try {
      KeyStore store =
          KeyStore.getInstance(folder.resolve("web.p12").toFile(), PASSWORD.toCharArray());
      byte[] key = store.getCertificate("web").getPublicKey().getEncoded();
      keyHash =
          Base64.getEncoder().encodeToString(MessageDigest.getInstance("SHA-256").digest(key));
      KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
      keys.init(store, PASSWORD.toCharArray());
      SSLContext tls = SSLContext.getInstance("TLS");
      tls.init(keys.getKeyManagers(), null, null);
      listener =
          tls.getServerSocketFactory()
              .createServerSocket(0, 200, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
    } catch (GeneralSecurityException e) {
      throw new IOException(e);
    }
    inBackground(this::accept);
  }

  /** Makes a response that no cache keeps. The server adds only Content-Length. */
  public static Wire response(int status, String type, byte[] body) {
    return new Wire(
        "HTTP/1.1 " + status + " Status",
        List.of("Content-Type: " + type, "Cache-Control: no-store"),
        body);
  }

  int port() {
    return listener.getLocalPort();
  }

  String keyHash() {
    return keyHash;
  }

  private static void openssl(Path folder, String arguments) {
    List<String> command = new ArrayList<>(List.of(Needs.program("openssl")));
    command.addAll(List.of(arguments.split(" ", -1)));
    Run.in(folder, Map.of(), command).succeeded();
  }

  private static void inBackground(Runnable work) {
    Thread thread = new Thread(work, "loopback-web");
    thread.setDaemon(true);
    thread.start();
  }

  private void accept() {
    try {
      while (true) {
        Socket socket = listener.accept();
        connections.add(socket);
        inBackground(() -> serve(socket));
      }
    } catch (IOException e) {
      if (!listener.isClosed()) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private void serve(Socket socket) {
    try (socket) {
      socket.setTcpNoDelay(true);
      InputStream in = new BufferedInputStream(socket.getInputStream());
      while (true) {
        Wire response = site.apply(Wire.readHead(in).withBody(in, false));
        StringBuilder head = new StringBuilder(response.startLine()).append("\r\n");
        response.headers().forEach(line -> head.append(line).append("\r\n"));
        head.append("Content-Length: ").append(response.body().length).append("\r\n\r\n");
        ByteArrayOutputStream message = new ByteArrayOutputStream();
        message.writeBytes(head.toString().getBytes(ISO_8859_1));
        message.writeBytes(response.body());
        message.writeTo(socket.getOutputStream());
      }
    } catch (IOException hungUp) {
      connections.remove(socket);
    }
  }

  @Override
  public void close() throws IOException {
    listener.close();
    for (Socket socket : connections) {
      socket.close();
    }
  }
}
