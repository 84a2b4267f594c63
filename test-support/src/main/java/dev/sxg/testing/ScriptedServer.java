package dev.sxg.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;

/** A loopback HTTP server that records what it is sent, and answers with exactly given bytes. */
public final class ScriptedServer implements AutoCloseable {
  private final ServerSocket listener;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Queue<Socket> sockets = new ConcurrentLinkedQueue<>();
  private final Queue<Wire> requests = new ConcurrentLinkedQueue<>();
  private volatile Script script = (request, out) -> out.close();

  private volatile Script onExpect = (head, out) -> write(out, "HTTP/1.1 100 Continue\r\n\r\n");

  /** Answers one request. Closing the stream hangs up. */
  @FunctionalInterface
  public interface Script {
    void answer(Wire request, OutputStream out) throws IOException, InterruptedException;
  }

  public ScriptedServer() throws IOException {
    listener = new ServerSocket(0, 256, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
    threads.execute(this::accept);
  }

  /** Returns a response with a Content-Length. Each character stands for one byte. */
  public static String response(int status, String body, String... headers) {
    StringBuilder text = new StringBuilder("HTTP/1.1 " + status + " Scripted\r\n");
    for (String header : headers) {
      text.append(header).append("\r\n");
    }
    return text + "Content-Length: " + body.length() + "\r\n\r\n" + body;
  }

  /** Returns a public HTML page that is fresh for ten minutes. */
  public static String page(String body, String... headers) {
    return response(200, body, headers)
        .replaceFirst(
            "\r\n", "\r\nContent-Type: text/html\r\nCache-Control: public, max-age=600\r\n");
  }

  public static void write(OutputStream out, String bytes) throws IOException {
    out.write(bytes.getBytes(ISO_8859_1));
  }

  public void script(Script next) {
    script = next;
  }

  /** Sets what is done, in place of 100 Continue, before the body of a request with Expect. */
  public void onExpect(Script next) {
    onExpect = next;
  }

  public int port() {
    return listener.getLocalPort();
  }

  /** Returns how many connections are open. One whose script still runs counts as open. */
  public long openConnections() {
    return sockets.stream().filter(socket -> !socket.isClosed()).count();
  }

  public void answers(Function<Wire, String> response) {
    script((request, out) -> write(out, response.apply(request)));
  }

  public void always(String response) {
    answers(request -> response);
  }

  public String url() {
    return "http://127.0.0.1:" + port();
  }

  /** Returns the requests so far, in order. */
  public List<Wire> requests() {
    return List.copyOf(requests);
  }

  public Wire last() {
    List<Wire> all = requests();
    return all.get(all.size() - 1);
  }

  @Override
  public void close() throws IOException {
    listener.close();
    threads.shutdownNow();
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  private void accept() {
    try {
      while (true) {
        Socket socket = listener.accept();
        sockets.add(socket);
        threads.execute(() -> serve(socket));
      }
    } catch (IOException | RuntimeException e) {
      // The server was closed.
    }
  }

  private void serve(Socket socket) {
    try (socket) {
      socket.setTcpNoDelay(true);
      InputStream in = new BufferedInputStream(socket.getInputStream());
      while (true) {
        Wire head = Wire.readHead(in);
        if (head.has("expect")) {
          onExpect.answer(head, socket.getOutputStream());
        }
        Wire request = head.withBody(in, false);
        requests.add(request);
        script.answer(request, socket.getOutputStream());
      }
    } catch (IOException e) {
      // One side hung up.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
