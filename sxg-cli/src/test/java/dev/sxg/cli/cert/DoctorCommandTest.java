package dev.sxg.cli.cert;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cli.Cli;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.xbill.DNS.CAARecord;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Section;

class DoctorCommandTest {
  @TempDir Path folder;

  private Run sxg(String line) {
    return Cli.in(folder).run(line.split(" "));
  }

  private static Set<String> codes(Run run, String label) {
    return run.out()
        .lines()
        .filter(line -> line.strip().startsWith(label + " "))
        .flatMap(
            line -> Pattern.compile("[ (]([a-z]+\\.[a-z-]+)[ ,]").matcher(line).results().limit(1))
        .map(code -> code.group(1))
        .collect(Collectors.toSet());
  }

  @Test
  void aFitPairPassesRuleByRule() {
    sxg("dev-cert example.org -o ca").succeeded();
    Run run =
        sxg("doctor --cert ca/cert.cbor --key ca/key.pem --host Example.org --offline --strict")
            .succeeded();
    assertTrue(
        codes(run, "passed")
            .containsAll(
                Set.of(
                    "key.mismatch",
                    "cert.no-extension",
                    "cert.lifetime",
                    "cert.host",
                    "ocsp.revoked")),
        run::out);
    assertEquals(
        Set.of("doctor.near-expiry", "ocsp.expired"),
        codes(sxg("doctor --cert ca/cert.cbor --offline --at +85d").succeeded(), "warning"));
    sxg("csr example.org --key other.pem -o r.csr").succeeded();
    assertEquals(
        Set.of("key.mismatch"),
        codes(sxg("doctor --cert ca/cert.pem --key other.pem --offline").exitedWith(1), "failed"));
  }

  @Test
  void anOrdinaryTlsCertificateHasEachFaultNamed() {
    Run.in(
            folder,
            Needs.program("openssl"),
            "req",
            "-x509",
            "-newkey",
            "rsa:2048",
            "-nodes",
            "-keyout",
            "k.pem",
            "-subj",
            "/CN=a",
            "-days",
            "365",
            "-addext",
            "subjectAltName=DNS:a.example",
            "-out",
            "c.pem")
        .succeeded();
    Run run = sxg("doctor --cert c.pem --key k.pem --host example.org --offline").exitedWith(1);
    assertTrue(
        codes(run, "failed")
            .containsAll(
                Set.of(
                    "cert.key-type",
                    "cert.no-extension",
                    "cert.lifetime",
                    "cert.host",
                    "chain.missing-issuer",
                    "key.type")),
        run::out);
  }

  @Test
  void aRevokedCertificateIsUnfit() {
    Run run =
        Cli.in(folder)
            .run(
                "doctor",
                "--cert",
                Needs.testdata("cases/ocsp-revoked.cbor").toString(),
                "--offline",
                "--at",
                "2026-03-10T12:00:00Z");
    assertEquals(Set.of("ocsp.revoked"), codes(run.exitedWith(1), "failed"));
  }

  /** The zone's records are parted by slashes, each as name, tag and value. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "www.example.org | example.org issue ca.example; cansignhttpexchanges=yes | 0",
        "www.example.org | www.example.org issue ca.example;account=1 CanSignHttpExchanges = yes | 0",
        "www.example.org | www.example.org issue ca.example / example.org issue ca.example; cansignhttpexchanges=yes | 1",
        "www.example.org | example.org issue ca.example; cansignhttpexchanges=no | 1",
        "www.example.org | example.org issue ; cansignhttpexchanges=yes | 1",
        "www.example.org | example.org issuewild ca.example; cansignhttpexchanges=yes | 1",
        "www.example.org | other.org issue ca.example; cansignhttpexchanges=yes | 1",
        "*.example.org | example.org issue ca.example; cansignhttpexchanges=yes | 0",
        "*.example.org | example.org issuewild ca.example / example.org issue ca.example; cansignhttpexchanges=yes | 1",
        "www.example.org | SERVFAIL | 3"
      })
  void caaIsLookedUpAsACaWould(String host, String zone, int strictCode) throws IOException {
    sxg("dev-cert " + host + " -o ca").succeeded();
    try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getByName("127.0.0.1"))) {
      new Thread(() -> serve(socket, zone)).start();
      String line = "doctor --cert ca/cert.cbor --resolver 127.0.0.1:" + socket.getLocalPort();
      Set<String> expected =
          strictCode == 0
              ? Set.of()
              : Set.of(strictCode == 1 ? "doctor.caa" : "doctor.caa-unavailable");
      assertEquals(expected, codes(sxg(line).succeeded(), "warning"));
      assertEquals(expected, codes(sxg(line + " --strict").exitedWith(strictCode), "failed"));
    }
  }

  private static void serve(DatagramSocket socket, String zone) {
    try {
      while (!socket.isClosed()) {
        DatagramPacket packet = new DatagramPacket(new byte[1500], 1500);
        socket.receive(packet);
        Message message = new Message(Arrays.copyOf(packet.getData(), packet.getLength()));
        message.getHeader().setFlag(Flags.QR);
        message.getHeader().setRcode(zone.equals("SERVFAIL") ? Rcode.SERVFAIL : Rcode.NOERROR);
        Name asked = message.getQuestion().getName();
        for (String record : zone.split(" / ")) {
          String[] parts = record.split(" ", 3);
          if (asked.toString(true).equals(parts[0])) {
            message.addRecord(
                new CAARecord(asked, DClass.IN, 60, 0, parts[1], parts[2]), Section.ANSWER);
          }
        }
        packet.setData(message.toWire());
        socket.send(packet);
      }
    } catch (IOException closed) {
      socket.close();
    }
  }
}
