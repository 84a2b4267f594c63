package dev.sxg.acme;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.sxg.cert.internal.support.AtomicFile;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Answers HTTP-01. */
final class HttpProofs {
  private static final String PATH = ".well-known/acme-challenge/";

  private HttpProofs() {}

  static Closeable inFolder(Path webroot, AcmeChallenge.Proof proof) throws IOException {
    if (!Files.isDirectory(webroot)) {
      throw new NoSuchFileException(webroot.toString());
    }
    // The web server is another user, whatever the umask of cron.
    Path folder = webroot;
    for (Path name : Path.of(PATH)) {
      folder = folder.resolve(name);
      if (!Files.isDirectory(folder)) {
        permit(Files.createDirectory(folder), "rwxr-xr-x");
      }
    }
    Path file = folder.resolve(proof.name());
    AtomicFile.write(file, proof.value().getBytes(US_ASCII));
    permit(file, "rw-r--r--");
    return () -> Files.deleteIfExists(file);
  }

  static Closeable onListener(InetSocketAddress address, AcmeChallenge.Proof proof)
      throws IOException {
    HttpServer server;
    try {
      server = HttpServer.create(address, 64);
    } catch (IOException e) {
      throw new IOException(
          "can't listen on %s:%d (%s); free the port, or answer from a folder"
              .formatted(address.getHostString(), address.getPort(), e.getMessage()),
          e);
    }
    // A stranger's idle connection must not keep the CA waiting.
    ExecutorService threads = Executors.newFixedThreadPool(16);
    server.setExecutor(threads);
    server.createContext("/", exchange -> answer(exchange, proof));
    server.start();
    return () -> {
      server.stop(0);
      threads.shutdownNow();
    };
  }

  private static void answer(HttpExchange exchange, AcmeChallenge.Proof proof) throws IOException {
    try (exchange) {
      if (exchange.getRequestMethod().equals("GET")
          && ("/" + PATH + proof.name()).equals(exchange.getRequestURI().getRawPath())) {
        exchange.sendResponseHeaders(200, proof.value().length());
        exchange.getResponseBody().write(proof.value().getBytes(US_ASCII));
      } else {
        exchange.sendResponseHeaders(404, -1);
      }
    }
  }

  private static void permit(Path file, String mode) throws IOException {
    PosixFileAttributeView view = Files.getFileAttributeView(file, PosixFileAttributeView.class);
    if (view != null) {
      view.setPermissions(PosixFilePermissions.fromString(mode));
    }
  }
}
