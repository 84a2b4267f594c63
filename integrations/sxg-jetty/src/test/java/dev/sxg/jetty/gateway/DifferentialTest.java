package dev.sxg.jetty.gateway;

import static dev.sxg.testing.ScriptedServer.response;
import static dev.sxg.testing.ScriptedServer.write;
import static dev.sxg.testing.Wire.WANTS_EXCHANGE;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.sxg.testing.Wire;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What a client makes of a backend's answer is the same with the gateway as without. */
class DifferentialTest extends Rig {
  private static final String OK = "HTTP/1.1 200 OK\r\nContent-Type: text/html\r\n";
  private static final String CHUNKED = "Transfer-Encoding: chunked\r\n\r\n";
  private static final String PUBLIC = "Cache-Control: public\r\n";

  /** At the end of a script, makes the backend hang up. */
  private static final String CLOSE = "<close>";

  /** These belong to one hop, or are the gateway's to add. */
  private static final Set<String> UNCOMPARED =
      Set.of("connection", "keep-alive", "content-length", "transfer-encoding", "date", "vary");

  private static final Seen FAILURE = new Seen(List.of(), List.of(), "", List.of());

  private record Seen(
      List<Integer> statuses, List<String> headers, String body, List<String> trailers) {}

  static Stream<Named<String>> answers() {
    String large = Integer.toHexString(200_000) + "\r\n" + "x".repeat(200_000) + "\r\n";
    return Stream.of(
        Named.of(
            "a length", response(200, "hello", "X-A: 1", "x-a: 2", "X-Empty: ", "X-B: caf\u00e9")),
        Named.of(
            "cookies", response(302, "", "Set-Cookie: a=1", "Set-Cookie: b=2", "Location: ../a")),
        Named.of("an odd status", response(599, "odd")),
        Named.of("a challenge", response(401, "who?", "WWW-Authenticate: Basic realm=a")),
        Named.of("no content", "HTTP/1.1 204 No Content\r\n\r\n"),
        Named.of("not modified", "HTTP/1.1 304 Not Modified\r\nETag: \"a\"\r\n\r\n"),
        Named.of("chunks", OK + CHUNKED + "2\r\nab\r\n" + large + "0\r\n\r\n"),
        Named.of("no chunks", OK + CHUNKED + "0\r\n\r\n"),
        Named.of(
            "trailers", OK + "Trailer: X-Sum\r\n" + CHUNKED + "2\r\nab\r\n0\r\nX-Sum: 7\r\n\r\n"),
        Named.of("up to the close", "HTTP/1.0 200 OK\r\n\r\nall of it" + CLOSE),
        Named.of("a long link", response(200, "a", "Link: <" + "a".repeat(65_536) + ">")),
        Named.of("100 unasked", "HTTP/1.1 100 Continue\r\n\r\n" + response(200, "a")),
        Named.of("hints", "HTTP/1.1 103 Early Hints\r\nLink: </a>\r\n\r\n" + response(200, "a")),
        Named.of(
            "unknown 1xx", "HTTP/1.1 104 A\r\n\r\nHTTP/1.1 199 B\r\n\r\n" + response(200, "a")),
        Named.of("cut before a length", OK + "Content-Length: 9\r\n\r\nabc" + CLOSE),
        Named.of("cut after the head", OK + CHUNKED + CLOSE),
        Named.of("cut between chunks", OK + CHUNKED + large + CLOSE),
        Named.of("cut in a chunk", OK + CHUNKED + "9\r\nabc" + CLOSE),
        Named.of("cut, and signable", OK + PUBLIC + CHUNKED + "2\r\nab\r\n" + CLOSE),
        Named.of("cut, and too large to sign", OK + PUBLIC + CHUNKED + large + CLOSE),
        Named.of("cut in the head", OK + CLOSE),
        Named.of("nothing", CLOSE));
  }

  @ParameterizedTest
  @MethodSource("answers")
  void theClientSeesTheSame(String script) throws IOException {
    start(gateway -> gateway.maxBodySize(100_000));
    backend.script(
        (request, out) -> {
          write(out, script.replace(CLOSE, ""));
          if (script.endsWith(CLOSE)) {
            out.close();
          }
        });
    for (String version : List.of("1.0", "1.1")) {
      for (String connection : List.of("close", "keep-alive")) {
        String rest =
            " HTTP/" + version + "\r\nHost: example.org\r\nConnection: " + connection + "\r\n";
        Seen direct = see(backend.port(), "GET /app" + rest);
        for (String request :
            List.of(
                "GET /app" + rest,
                "GET /pub/a" + rest,
                "GET /pub/a" + rest + WANTS_EXCHANGE + "\r\n")) {
          assertEquals(
              comparable(direct, request),
              comparable(see(server.port(), request), request),
              request);
        }
      }
    }
  }

  /** HTTP/1.0 has no 1xx or trailers, and the 1xx to a request made for signing is not kept. */
  private static Seen comparable(Seen seen, String request) {
    boolean old = request.contains("HTTP/1.0");
    boolean interims = !old && !request.contains(WANTS_EXCHANGE);
    return new Seen(
        seen.statuses().stream()
            .filter(status -> status >= 200 || (interims && status > 100))
            .toList(),
        seen.headers().stream().filter(line -> !old || !line.startsWith("trailer:")).toList(),
        seen.body(),
        old ? List.of() : seen.trailers());
  }

  private static Seen see(int port, String request) throws IOException {
    try (Socket socket = new Socket(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port)) {
      socket.setSoTimeout(60_000);
      write(socket.getOutputStream(), request + "\r\n");
      InputStream in = new BufferedInputStream(socket.getInputStream());
      List<Integer> statuses = new ArrayList<>();
      Wire head;
      do {
        head = Wire.readHead(in);
        statuses.add(head.status());
      } while (head.status() < 200);
      return head.status() == 502 ? FAILURE : rest(statuses, head, in);
    } catch (EOFException | SocketException e) {
      return FAILURE;
    }
  }

  private static Seen rest(List<Integer> statuses, Wire head, InputStream in) throws IOException {
    List<String> headers =
        head.names().stream()
            .distinct()
            .filter(name -> !UNCOMPARED.contains(name))
            .map(name -> name + ": " + head.header(name))
            .toList();
    if (head.status() == 204 || head.status() == 304) {
      return new Seen(statuses, headers, "", List.of());
    }
    Wire whole = head.withBody(in, true);
    List<String> trailers = whole.headers().subList(head.headers().size(), whole.headers().size());
    return new Seen(statuses, headers, whole.text(), trailers);
  }
}
