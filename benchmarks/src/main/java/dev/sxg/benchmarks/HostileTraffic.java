package dev.sxg.benchmarks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A backend that misbehaves, and the clients that ask a gateway on loopback for its pages. It needs
 * only the JDK, as {@code benchmarks/gateway/run hostile} runs it from source.
 */
final class HostileTraffic {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final String PUBLIC = "HTTP/1.1 200 OK\r\nCache-Control: public, max-age=600\r\n";
  private static final String PAGE = PUBLIC + "Content-Type: text/html\r\nConnection: close\r\n";
  private static final int PATIENCE_MILLIS = 60_000;

  /** What the backend sends, and how many clients ask for it at once. */
  private enum Kind {
    SCRIPTS(2, whole(PAGE, repeated(2_000, "<script src=s%d.js></script>"))),
    LARGE_HEADERS(200, whole(PAGE + repeated(100, "X-%d: " + "v".repeat(5_000) + "\r\n"), "")),
    MANY_HEADERS(2, whole(PAGE + repeated(90_000, "%x:\r\n"), "")),
    LARGE_BODY(8, whole(PAGE, "x".repeat(7_000_000))),
    CUT_CHUNKS(2, PAGE + "Transfer-Encoding: chunked\r\n\r\n5\r\nfirst\r\n"),
    INTERIM(2, "HTTP/1.1 104 Odd\r\n\r\n" + whole(PAGE, "after")),
    SILENT(20, ""),
    CLIENT_LEAVES(8, whole(PAGE, "x".repeat(2_000_000)));

    private final int clients;
    private final String response;

    Kind(int clients, String response) {
      this.clients = clients;
      this.response = response;
    }
  }

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Map<String, Long> outcomes = new ConcurrentSkipListMap<>();

  private HostileTraffic() {}

  /** Takes the port to listen on, the gateway's port, and the seconds to run for. */
  public static void main(String[] args) throws IOException, InterruptedException {
    HostileTraffic traffic = new HostileTraffic();
    try (ServerSocket backend = new ServerSocket(Integer.parseInt(args[0]), 1_000, LOOPBACK)) {
      traffic.threads.execute(() -> traffic.accept(backend));
      traffic.run(Integer.parseInt(args[1]), Long.parseLong(args[2]));
    }
    traffic.outcomes.forEach((what, count) -> System.out.printf("%8d %s%n", count, what));
    System.exit(traffic.outcomes.keySet().stream().anyMatch(what -> what.contains("hung")) ? 1 : 0);
  }

  private void run(int gateway, long seconds) throws InterruptedException {
    long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(seconds);
    ExecutorService clients = Executors.newCachedThreadPool();
    for (Kind kind : Kind.values()) {
      for (int i = 0; i < kind.clients; i++) {
        clients.execute(
            () -> {
              for (int round = 0; System.nanoTime() < end; round++) {
                outcomes.merge(kind + ": " + ask(gateway, kind, round), 1L, Long::sum);
                // Each kind is asked for some twenty times a second, all its clients together.
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50L * kind.clients));
              }
            });
      }
    }
    clients.shutdown();
    clients.awaitTermination(1, TimeUnit.DAYS);
  }

  private static String ask(int gateway, Kind kind, int round) {
    String path = "/" + kind + "/" + System.nanoTime() + "p".repeat(round % 2 * 3_000) + "/";
    String accept = round % 3 == 2 ? "text/html" : "application/signed-exchange;v=b3";
    try (Socket socket = new Socket(LOOPBACK, gateway)) {
      socket.setSoTimeout(PATIENCE_MILLIS);
      send(
          socket,
          "GET %s HTTP/1.1\r\nHost: hostile.example.org\r\nAccept: %s\r\nConnection: close\r\n\r\n"
              .formatted(path, accept));
      String status = new String(socket.getInputStream().readNBytes(12), ISO_8859_1);
      if (kind != Kind.CLIENT_LEAVES) {
        socket.getInputStream().transferTo(OutputStream.nullOutputStream());
      }
      return status.isEmpty() ? "closed" : status;
    } catch (SocketTimeoutException e) {
      return "hung";
    } catch (IOException e) {
      return "broken off";
    }
  }

  private void accept(ServerSocket backend) {
    while (!backend.isClosed()) {
      try {
        Socket socket = backend.accept();
        threads.execute(() -> answer(socket));
      } catch (IOException e) {
        // The run is over.
      }
    }
  }

  private static void answer(Socket socket) {
    try (socket) {
      BufferedReader in =
          new BufferedReader(new InputStreamReader(socket.getInputStream(), ISO_8859_1));
      List<String> head = in.lines().takeWhile(line -> !line.isEmpty()).toList();
      if (head.isEmpty()) {
        return;
      }
      String target = head.get(0).split(" ", -1)[1];
      if (target.endsWith(".js")) {
        send(socket, whole(PAGE.replace("text/html", "text/javascript"), "let a"));
        return;
      }
      Kind kind = Kind.valueOf(target.split("/", -1)[1]);
      send(socket, kind.response);
      if (kind == Kind.SILENT) {
        in.read();
      }
    } catch (IOException | UncheckedIOException e) {
      // The gateway may hang up on any of these.
    }
  }

  private static void send(Socket socket, String text) throws IOException {
    socket.getOutputStream().write(text.getBytes(ISO_8859_1));
  }

  private static String whole(String head, String body) {
    return head + "Content-Length: " + body.length() + "\r\n\r\n" + body;
  }

  private static String repeated(int times, String format) {
    return IntStream.range(0, times)
        .mapToObj(i -> String.format(Locale.ROOT, format, i))
        .collect(Collectors.joining());
  }
}
