package dev.sxg.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * An HTTP/1.1 message as it was on the wire. Tests of a proxy need this, as HTTP libraries add,
 * decode and normalise the very things that are being tested.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Wire(String startLine, List<String> headers, byte[] body) {
  /** The header by which a crawler asks for an exchange. */
  public static final String WANTS_EXCHANGE = "Accept: application/signed-exchange;v=b3";

  private static final int PATIENCE_MILLIS = 60_000;

  /** Sends a GET to a loopback port, with no header but these, Host and Connection. */
  public static Wire get(int port, String target, String... headers) throws IOException {
    return send(port, "GET " + target, "", headers);
  }

  /** Sends a method and target, and a body that is already framed as its headers say. */
  public static Wire send(int port, String request, String body, String... headers)
      throws IOException {
    try (Socket socket = open(port, request, headers)) {
      socket.getOutputStream().write(body.getBytes(ISO_8859_1));
      InputStream in = new BufferedInputStream(socket.getInputStream());
      Wire head;
      do {
        head = readHead(in);
      } while (head.status() < 200);
      boolean none = request.startsWith("HEAD ") || List.of(204, 304).contains(head.status());
      return none ? head : head.withBody(in, true);
    }
  }

  /** Sends the head of a request, and leaves the rest to the caller. */
  public static Socket open(int port, String request, String... headers) throws IOException {
    List<String> lines = new ArrayList<>(List.of(headers));
    Wire given = new Wire("", lines, new byte[0]);
    if (!given.has("host")) {
      lines.add("Host: gateway.test");
    }
    if (!given.has("connection")) {
      lines.add("Connection: close");
    }
    Socket socket = new Socket(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port);
    socket.setSoTimeout(PATIENCE_MILLIS);
    String head = request + " HTTP/1.1\r\n" + String.join("\r\n", lines) + "\r\n\r\n";
    socket.getOutputStream().write(head.getBytes(ISO_8859_1));
    return socket;
  }

  /** Reads a start line and headers. */
  public static Wire readHead(InputStream in) throws IOException {
    String start = line(in);
    List<String> headers = new ArrayList<>();
    for (String line = line(in); !line.isEmpty(); line = line(in)) {
      headers.add(line);
    }
    return new Wire(start, headers, new byte[0]);
  }

  /**
   * Reads the body that follows this head, and throws if it is cut short. Trailers join the
   * headers.
   */
  public Wire withBody(InputStream in, boolean mayRunToEnd) throws IOException {
    ByteArrayOutputStream content = new ByteArrayOutputStream();
    List<String> lines = new ArrayList<>(headers);
    if (has("transfer-encoding")) {
      for (int size = chunkSize(in); size != 0; size = chunkSize(in)) {
        content.write(exactly(in, size));
        line(in);
      }
      for (String trailer = line(in); !trailer.isEmpty(); trailer = line(in)) {
        lines.add(trailer);
      }
    } else if (has("content-length")) {
      content.write(exactly(in, Integer.parseInt(header("content-length"))));
    } else if (mayRunToEnd) {
      in.transferTo(content);
    }
    return new Wire(startLine, lines, content.toByteArray());
  }

  public int status() {
    return Integer.parseInt(target());
  }

  public String target() {
    return startLine.split(" ", -1)[1];
  }

  public String text() {
    return new String(body, UTF_8);
  }

  public boolean has(String name) {
    return names().contains(name);
  }

  /** Returns the name of each header line, in lower case and sorted. */
  public List<String> names() {
    return headers.stream().map(Wire::name).sorted().toList();
  }

  /** Returns the values under a lower-case name, joined by a bar; empty if there is none. */
  public String header(String name) {
    return String.join(
        "|",
        headers.stream()
            .filter(line -> name(line).equals(name))
            .map(line -> line.substring(name.length() + 1).strip())
            .toList());
  }

  public boolean isExchange() {
    return header("content-type").equals("application/signed-exchange;v=b3");
  }

  private static int chunkSize(InputStream in) throws IOException {
    return Integer.parseInt(line(in), 16);
  }

  private static String name(String line) {
    return line.substring(0, line.indexOf(':')).toLowerCase(Locale.ROOT);
  }

  private static byte[] exactly(InputStream in, int length) throws IOException {
    byte[] bytes = in.readNBytes(length);
    if (bytes.length < length) {
      throw new EOFException("the body is cut short");
    }
    return bytes;
  }

  private static String line(InputStream in) throws IOException {
    StringBuilder line = new StringBuilder();
    for (int c = in.read(); c != '\n'; c = in.read()) {
      if (c < 0) {
        throw new EOFException("the message is cut short");
      } else if (c != '\r') {
        line.append((char) c);
      }
    }
    return line.toString();
  }
}
