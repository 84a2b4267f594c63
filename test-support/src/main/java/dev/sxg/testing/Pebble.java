package dev.sxg.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/**
 * The real Pebble ACME server, behind a proxy by which a test watches and changes its answers.
 * Pebble drops the signing extension, so the proxy can issue each leaf again under Pebble's own
 * intermediate.
 */
public final class Pebble implements AutoCloseable {
  public static final String BINDING_ID = "kid-1";
  public static final String BINDING_KEY = "c3hnIHRlc3RzIGJpbmQgdGhlaXIgYWNjb3VudHMgd2l0aCB0aGlz";

  private static final String CONFIG =
      """
      {"pebble": {"listenAddress": "127.0.0.1:%d", "managementListenAddress": "127.0.0.1:%d",
        "certificate": "tls.pem", "privateKey": "tls.key", "httpPort": %d, "tlsPort": 1,
        "externalAccountBindingRequired": true, "externalAccountMACKeys": {"%s": "%s"}}}
      """;
  private static final String HOOK =
      """
      #!/bin/sh
      record="${0%/*}/TXT-$2"
      if [ "$1" = present ]; then printf '%s\\n' "$3" >>"$record"; else rm "$record"; fi
      """;

  /** Where Pebble looks for HTTP-01. */
  public final int httpPort = WebServer.freePort();

  public final LoopbackDns dns;
  public final OpensslCa issuer;

  /** The path of each request so far, with a mark after those that made an order. */
  public final List<String> requests = new CopyOnWriteArrayList<>();

  /** For how many days a leaf is issued again, or 0 to leave it as Pebble made it. */
  public volatile int reissueDays = 30;

  public volatile Filter filter = (path, pebble) -> pebble.call();

  private final Path folder;
  private final int port = WebServer.freePort();
  private final int managementPort = WebServer.freePort();
  private final SSLContext tls;
  private final Process process;
  private final HttpsServer proxy;
  private final ExecutorService threads = Executors.newCachedThreadPool();

  /** Gives the answer to a request. If it throws, the connection breaks. */
  @FunctionalInterface
  public interface Filter {
    Wire answer(String path, Callable<Wire> pebble) throws Exception;
  }

  /** Starts it, with or without the reuse of authorisations that have succeeded. */
  public Pebble(Path parent, boolean reuse) throws Exception {
    // Otherwise each answer of the proxy waits for a delayed ACK.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    folder = Files.createTempDirectory(parent, "pebble").toAbsolutePath();
    tls = makeTls();
    dns = new LoopbackDns(folder);
    Files.writeString(
        folder.resolve("CAA-example.org."), "0 issue \"ca.test; cansignhttpexchanges=yes\"");
    Files.setPosixFilePermissions(
        Files.writeString(dnsHook(), HOOK), PosixFilePermissions.fromString("rwx------"));
    Files.writeString(
        folder.resolve("config.json"),
        CONFIG.formatted(port, managementPort, httpPort, BINDING_ID, BINDING_KEY));
    Path log = folder.resolve("log");
    ProcessBuilder builder =
        new ProcessBuilder(
            Needs.program("pebble"),
            "-config",
            "config.json",
            "-dnsserver",
            "127.0.0.1:" + dns.address().getPort());
    builder.environment().keySet().removeIf(name -> name.matches("(?i).*_proxy"));
    builder
        .environment()
        .putAll(
            Map.of(
                "PEBBLE_VA_NOSLEEP",
                "1",
                "PEBBLE_WFE_NONCEREJECT",
                "0",
                "PEBBLE_AUTHZREUSE",
                reuse ? "100" : "0"));
    process =
        builder
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    Eventually.await("Pebble", () -> isListening(port) && isListening(managementPort));
    issuer = new OpensslCa(folder, manage("/intermediates/0"), manage("/intermediate-keys/0"));
    Files.writeString(root(), manage("/roots/0"));
    proxy = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    proxy.setHttpsConfigurator(new HttpsConfigurator(tls));
    proxy.createContext("/", this::pass);
    proxy.setExecutor(threads);
    proxy.start();
  }

  public String directory() {
    return "https://127.0.0.1:" + proxy.getAddress().getPort() + "/dir";
  }

  public Path tlsRoot() {
    return folder.resolve("tls.pem");
  }

  /** Returns the root of the certificates that it issues. */
  public Path root() {
    return folder.resolve("root.pem");
  }

  /** Returns a program that sets records in {@link #dns}. */
  public Path dnsHook() {
    return folder.resolve("set txt; $x");
  }

  public long orders() {
    return requests.stream().filter("/order-plz made"::equals).count();
  }

  /** Has the directory offer renewal information, by which any certificate is due from then. */
  public void suggestRenewal(Instant start) {
    filter =
        (path, pebble) -> {
          if (path.startsWith("/ari/")) {
            String window =
                "{\"suggestedWindow\":{\"start\":\"%s\",\"end\":\"%s\"}}"
                    .formatted(start, start.plusSeconds(7200));
            return reply(200, window, "Content-Type: application/json");
          }
          Wire answer = pebble.call();
          String offer = "{\"renewalInfo\":\"" + directory().replace("/dir", "/ari") + "\",";
          return path.equals("/dir")
              ? reply(200, offer + answer.text().substring(1), "Content-Type: application/json")
              : answer;
        };
  }

  public static Wire reply(int status, String body, String... headers) {
    return new Wire("HTTP/1.1 " + status + " Scripted", List.of(headers), body.getBytes(UTF_8));
  }

  @Override
  public void close() {
    proxy.stop(0);
    threads.shutdownNow();
    process.destroyForcibly().onExit().join();
    issuer.close();
    dns.close();
  }

  private void pass(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().toString();
    requests.add(path);
    try {
      Wire answer = filter.answer(path, () -> forward(exchange, path));
      for (String name : answer.names()) {
        if (!name.matches("content-length|transfer-encoding|connection|date")) {
          exchange.getResponseHeaders().put(name, List.of(answer.header(name).split("\\|", -1)));
        }
      }
      exchange.sendResponseHeaders(
          answer.status(), answer.body().length == 0 ? -1 : answer.body().length);
      exchange.getResponseBody().write(answer.body());
      exchange.close();
    } catch (Exception | AssertionError e) {
      throw new IOException(e);
    }
  }

  private Wire forward(HttpExchange exchange, String path) throws IOException {
    String host = exchange.getRequestHeaders().getFirst("Host");
    Wire answer =
        ask(
            port,
            exchange.getRequestMethod() + " " + path,
            host,
            exchange.getRequestBody().readAllBytes());
    if (path.equals("/order-plz") && answer.status() == 201) {
      requests.add(path + " made");
    }
    return path.startsWith("/certZ/") && answer.status() == 200 && reissueDays > 0
        ? new Wire(
            answer.startLine(),
            answer.headers(),
            issuer.reissue(answer.text(), reissueDays).getBytes(UTF_8))
        : answer;
  }

  private String manage(String path) throws IOException {
    return ask(managementPort, "GET " + path, "127.0.0.1", new byte[0]).text();
  }

  private Wire ask(int to, String request, String host, byte[] body) throws IOException {
    try (Socket socket = tls.getSocketFactory().createSocket("127.0.0.1", to)) {
      socket.setTcpNoDelay(true);
      String head =
          "%s HTTP/1.1\r\nHost: %s\r\nUser-Agent: test\r\nConnection: close\r\nContent-Type: application/jose+json\r\nContent-Length: %d\r\n\r\n";
      socket
          .getOutputStream()
          .write(
              (head.formatted(request, host, body.length) + new String(body, UTF_8))
                  .getBytes(UTF_8));
      InputStream in = new BufferedInputStream(socket.getInputStream());
      Wire answer = Wire.readHead(in);
      return request.startsWith("HEAD") ? answer : answer.withBody(in, false);
    }
  }

  private static boolean isListening(int port) {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    } catch (IOException e) {
      return false;
    }
  }

  private SSLContext makeTls() throws IOException, GeneralSecurityException {
    for (String arguments :
        List.of(
            "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout tls.key -subj /CN=Pebble -addext subjectAltName=IP:127.0.0.1 -out tls.pem",
            "pkcs12 -export -in tls.pem -inkey tls.key -passout pass:test -out tls.p12")) {
      Run.in(folder, (Needs.program("openssl") + " " + arguments).split(" ", -1)).succeeded();
    }
    KeyStore store = KeyStore.getInstance(folder.resolve("tls.p12").toFile(), "test".toCharArray());
    KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
    keys.init(store, "test".toCharArray());
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
    return context;
  }
}
