package dev.sxg.cli.sign;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.net.httpserver.HttpServer;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Where answers come from: a responder over HTTP or a file, by openssl, or a development CA. */
class ResponderTest {
  @TempDir Path home;

  @Test
  void aPemChainIsStapledFromItsResponderOverHttp() throws IOException {
    AtomicInteger asked = new AtomicInteger();
    HttpServer responder = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    responder.createContext(
        "/",
        exchange -> {
          asked.incrementAndGet();
          byte[] answer = Files.readAllBytes(home.resolve("ocsp.der"));
          exchange.getResponseHeaders().set("Content-Type", "application/ocsp-response");
          exchange.sendResponseHeaders(200, answer.length);
          exchange.getResponseBody().write(answer);
          exchange.close();
        });
    responder.start();
    try {
      makeCertificate(
          "authorityInfoAccess=OCSP;URI:http://127.0.0.1:"
              + responder.getAddress().getPort()
              + "/\n");
      Site site = new Site(home).put("a.txt", "A");
      site.now = Instant.now().plusSeconds(1);
      String identity = " --url https://example.org/ --key key.pem --cert chain.pem -o ";
      site.run("sign site" + identity + "out").succeeded();

      assertEquals(1, asked.get());
      site.run("sign site/a.txt" + identity + "a.sxg").succeeded();
      assertEquals(2, asked.get());
      site.run("verify out --offline --trust root.pem").succeeded();
      site.run("verify a.sxg --offline --trust root.pem").succeeded();
    } finally {
      responder.stop(0);
    }
  }

  @Test
  void anAnswerInAFileServesWhenThereIsNoResponder() throws IOException {
    makeCertificate("");
    Site site = new Site(home).put("a.txt", "A");
    site.now = Instant.now().plusSeconds(1);
    String identity = " --key key.pem --cert chain.pem";
    String sign = "sign site --url https://example.org/ -o out" + identity;
    assertTrue(site.run(sign).exitedWith(3).err().contains("ocsp.unavailable"));
    assertFalse(Files.exists(site.out));

    site.run(sign + " --ocsp ocsp.der").succeeded();
    site.run("renew out --ocsp ocsp.der" + identity).succeeded();
    site.run("verify out --offline --trust root.pem").succeeded();
    assertTrue(site.run(sign + " --ocsp root.pem").exitedWith(1).err().contains("ocsp.malformed"));
    site.run("renew out --dev --ocsp ocsp.der").exitedWith(2);
    openssl("genpkey -algorithm ed25519 -out ed.pem");
    site.run("renew out --key ed.pem --ocsp ocsp.der").exitedWith(2);
  }

  @Test
  void aDevelopmentCaAnswersForTheChainInItsFolderAlone() throws IOException {
    Site site = new Site(home).put("a.txt", "A");
    site.run("dev-cert example.org -o certs").succeeded();
    String identity = " --key certs/key.pem --cert certs/cert.pem";
    String trust = " --offline --trust certs/root.pem --ct-logs certs/ct-logs.json";
    site.run("sign site --url https://example.org/ -o out" + identity).succeeded();
    site.run("verify out" + trust).succeeded();

    site.pass(Duration.ofDays(8));
    site.run("renew out" + identity).succeeded();
    site.run("verify out" + trust).succeeded();
    site.run("chain --cert certs/cert.pem -o new.cbor").succeeded();
    site.run("verify out --chain new.cbor" + trust).succeeded();

    Files.copy(home.resolve("certs/cert.pem"), home.resolve("copy.pem"));
    Run elsewhere = site.run("chain --cert copy.pem -o other.cbor").exitedWith(3);
    assertTrue(elsewhere.err().contains("ocsp.unavailable"), elsewhere::err);
    assertFalse(Files.exists(home.resolve("ca")));
  }

  private void makeCertificate(String extensions) throws IOException {
    Files.writeString(
        home.resolve("leaf.cnf"),
        "subjectAltName=DNS:example.org\n1.3.6.1.4.1.11129.2.1.22=ASN1:NULL\n" + extensions);
    Files.writeString(home.resolve("index.txt"), "V\t491231235959Z\t\t1001\tunknown\t/CN=leaf\n");
    openssl("ecparam -name prime256v1 -genkey -out root.key");
    openssl("ecparam -name prime256v1 -genkey -out key.pem");
    openssl("req -x509 -key root.key -subj /CN=root -days 100 -out root.pem");
    openssl("req -new -key key.pem -subj /CN=leaf -out leaf.csr");
    openssl(
        "x509 -req -in leaf.csr -CA root.pem -CAkey root.key -set_serial 0x1001 -days 80 -extfile leaf.cnf -out leaf.pem");
    openssl("ocsp -issuer root.pem -cert leaf.pem -no_nonce -reqout request.der");
    openssl(
        "ocsp -index index.txt -CA root.pem -rsigner root.pem -rkey root.key -ndays 6 -reqin request.der -respout ocsp.der");
    Files.writeString(
        home.resolve("chain.pem"),
        Files.readString(home.resolve("root.pem")) + Files.readString(home.resolve("leaf.pem")));
  }

  private void openssl(String words) {
    List<String> command = new ArrayList<>(List.of(Needs.program("openssl")));
    command.addAll(List.of(words.split(" ", -1)));
    Run.in(home, Map.of(), command).succeeded();
  }

  @Test
  void anAnswerOfSevenDaysIsRefusedWithTheCureOfAShorterOne() throws IOException {
    makeCertificate("");
    openssl(
        "ocsp -index index.txt -CA root.pem -rsigner root.pem -rkey root.key -ndays 7 -reqin request.der -respout week.der");
    Site site = new Site(home).put("a.txt", "A");
    site.now = Instant.now().plusSeconds(1);
    String sign = " --url https://example.org/ --key key.pem -o out";
    for (String command : List.of("sign site" + sign, "sign site/a.txt" + sign, "chain -o out")) {
      String refusal = site.run(command + " --cert chain.pem --ocsp week.der").exitedWith(1).err();
      assertTrue(
          refusal.contains("ocsp.lifetime") && refusal.contains("a shorter answer"), refusal);
      assertFalse(refusal.contains("--ocsp"), refusal);
      assertFalse(Files.exists(home.resolve("out")));
    }
  }
}
