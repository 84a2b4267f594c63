package dev.sxg.jetty.site;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.core.internal.http.HeaderFields;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.HashMap;
import java.util.Map;

/** An answer as it came off the wire, to a request whose path no client has tidied. */
@SuppressWarnings("ArrayRecordComponent")
record Reply(int status, Map<String, String> headers, byte[] body) {
  static Reply to(int port, String method, String target, String... lines) throws IOException {
    try (Socket socket = new Socket(InetAddress.getByName("127.0.0.1"), port)) {
      socket.setSoTimeout(60_000);
      StringBuilder request = new StringBuilder(method + " " + target + " HTTP/1.1\r\n");
      for (String line : lines) {
        request.append(line).append("\r\n");
      }
      request.append("Host: cache.test:81\r\nConnection: close\r\n\r\n");
      socket.getOutputStream().write(request.toString().getBytes(UTF_8));
      String all = new String(socket.getInputStream().readAllBytes(), ISO_8859_1);
      int end = all.indexOf("\r\n\r\n");
      Map<String, String> headers = new HashMap<>();
      all.substring(0, end)
          .lines()
          .skip(1)
          .map(line -> line.split(": ?", 2))
          .forEach(field -> HeaderFields.add(headers, field[0], field[1]));
      return new Reply(
          Integer.parseInt(all.substring(9, 12)),
          headers,
          all.substring(end + 4).getBytes(ISO_8859_1));
    }
  }

  String header(String name) {
    return headers.getOrDefault(name, "");
  }

  String text() {
    return new String(body, UTF_8);
  }

  long maxAge() {
    return Long.parseLong(header("cache-control").replace("public, max-age=", ""));
  }
}
