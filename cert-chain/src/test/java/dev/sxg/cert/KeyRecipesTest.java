package dev.sxg.cert;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.sun.net.httpserver.HttpServer;
import dev.sxg.cert.internal.support.Sha256;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PublicKey;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the code of docs/keys.md. */
class KeyRecipesTest {
  record RemoteKey(PublicKey publicKey, HttpClient client, URI service) implements SigningKey {
    @Override
    public byte[] sign(byte[] message) throws IOException {
      HttpRequest request =
          HttpRequest.newBuilder(service)
              .timeout(Duration.ofSeconds(10))
              .POST(HttpRequest.BodyPublishers.ofByteArray(message))
              .build();
      try {
        var response = client.send(request, HttpResponse.BodyHandlers.ofByteArray());
        if (response.statusCode() != 200) {
          throw new IOException("the signing service answered " + response.statusCode());
        }
        return response.body();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException();
      }
    }
  }

  @Test
  void readsAnEncryptedKeyAndMakesARequest(@TempDir Path folder) throws IOException {
    KeyLab lab = new KeyLab(folder);
    Path keyFile = lab.make("encrypted.pem", "pkcs8 -topk8 -in key.pem -passout file:secret");
    Path passphraseFile = folder.resolve("secret");

    SigningKey key =
        Keys.read(keyFile, () -> Files.readAllLines(passphraseFile).get(0).toCharArray());
    String request = CertificateRequest.create(key, List.of("example.com", "www.example.com"));

    Files.writeString(folder.resolve("csr.pem"), request);
    assertEquals(lab.pem("pkey -in key.pem -pubout"), lab.pem("req -in csr.pem -pubkey -noout"));
  }

  @Test
  void signsThroughARemoteService(@TempDir Path folder) throws IOException {
    KeyLab lab = new KeyLab(folder);
    Path publicKeyFile = lab.make("public.pem", "pkey -in key.pem -pubout");
    InetAddress loopback = InetAddress.getByName("127.0.0.1");
    HttpServer server = HttpServer.create(new InetSocketAddress(loopback, 0), 0);
    server.createContext(
        "/sign",
        exchange -> {
          Files.write(
              folder.resolve("digest"), Sha256.of(exchange.getRequestBody().readAllBytes()));
          byte[] signature = lab.bytes("pkeyutl -sign -inkey key.pem -in digest");
          exchange.sendResponseHeaders(200, signature.length);
          exchange.getResponseBody().write(signature);
          exchange.close();
        });
    server.start();
    try {
      URI service = URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/sign");
      HttpClient client = HttpClient.newHttpClient();

      SigningKey key = new RemoteKey(Keys.readPublic(publicKeyFile), client, service);

      lab.assertSignsAs("key.pem", key);
      SigningKey lost = new RemoteKey(key.publicKey(), client, service.resolve("/absent"));
      assertThrows(IOException.class, () -> lost.sign(new byte[1]));
    } finally {
      server.stop(0);
    }
  }
}
