package dev.sxg.cli.cert;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.Certificates;
import dev.sxg.cli.Cli;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CertCommandsTest {
  @TempDir Path folder;

  private Run sxg(String line) {
    return Cli.in(folder).run(line.split(" "));
  }

  @Test
  void devCertWritesTheSixFiles() throws IOException {
    assertTrue(
        sxg("dev-cert example.org *.example.org -o ca --json")
            .succeeded()
            .out()
            .contains("\"*.example.org\""));
    for (String name :
        List.of("root.pem", "cert.pem", "key.pem", "ocsp.der", "cert.cbor", "ct-logs.json")) {
      assertTrue(Files.size(folder.resolve("ca").resolve(name)) > 0, name);
    }
    assertEquals(
        "rw-------",
        PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.resolve("ca/key.pem"))));
    assertTrue(
        sxg("dev-cert https://example.org/ -o other").exitedWith(1).err().contains("cert.host"));
    assertFalse(Files.exists(folder.resolve("other")));
  }

  @Test
  void devFailuresWritesWhatVerifyRefuses() throws IOException {
    String at = "2030-01-01T00:00:00Z";
    sxg("dev-failures https://example.org/ -o set --date " + at).succeeded();
    String trust = " --trust set/root.pem --ct-logs set/ct-logs.json --offline --json --at " + at;
    sxg("verify set/valid.sxg" + trust).succeeded();
    sxg("verify set/signature.expired.sxg" + trust).exitedWith(1);
    assertTrue(Files.readString(folder.resolve("set/index.tsv")).contains("\t" + at + "\t"));
    assertTrue(
        sxg("dev-failures http://example.org/ -o other")
            .exitedWith(1)
            .err()
            .contains("url.invalid"));
    assertFalse(Files.exists(folder.resolve("other")));
  }

  @Test
  void chainGivesTheReferenceToolsBytesWhateverTheOrder() throws IOException {
    Path vectors = Needs.shared("vectors/interop");
    List<X509Certificate> messy =
        new ArrayList<>(Certificates.read(vectors.resolve("fullchain.pem")));
    Collections.reverse(messy);
    messy.add(messy.get(0));
    Files.writeString(
        folder.resolve("messy.pem"), "\ufeff" + Certificates.toPem(messy).replace("\n", "\r\n"));
    Instant then = CertChain.read(vectors.resolve("cert.cbor")).ocsp().orElseThrow().midpoint();
    for (Path pem : List.of(vectors.resolve("fullchain.pem"), folder.resolve("messy.pem"))) {
      Cli.in(folder)
          .at(then)
          .run(
              "chain",
              "--cert",
              pem.toString(),
              "--ocsp",
              vectors.resolve("ocsp.der").toString(),
              "-o",
              "out.cbor")
          .succeeded();
      assertArrayEquals(
          Files.readAllBytes(vectors.resolve("cert.cbor")),
          Files.readAllBytes(folder.resolve("out.cbor")));
    }
  }

  @Test
  void chainPacksNoBadAnswerAndLosesNoFile() throws IOException {
    sxg("dev-cert example.org -o a").succeeded();
    sxg("dev-cert example.org -o b").succeeded();
    Files.writeString(
        folder.resolve("leaf.pem"),
        Certificates.toPem(Certificates.read(folder.resolve("a/cert.pem")).subList(0, 1)));
    assertTrue(
        sxg("chain --cert a/cert.pem --ocsp b/ocsp.der -o c")
            .exitedWith(1)
            .err()
            .contains("ocsp.other-certificate"));
    assertTrue(
        sxg("chain --cert a/cert.pem --ocsp a/key.pem -o c")
            .exitedWith(1)
            .err()
            .contains("ocsp.malformed"));
    assertTrue(
        sxg("chain --cert a/cert.pem --ocsp a/ocsp.der --date +8d -o c")
            .exitedWith(1)
            .err()
            .contains("ocsp.expired"));
    assertTrue(
        sxg("chain --cert a/cert.pem --ocsp a/ocsp.der --sct a/root.pem -o c")
            .exitedWith(1)
            .err()
            .contains("sct.malformed"));
    assertTrue(
        sxg("chain --cert leaf.pem --ocsp a/ocsp.der -o c")
            .exitedWith(1)
            .err()
            .contains("chain.missing-issuer"));
    assertFalse(Files.exists(folder.resolve("c")));
    sxg("chain --cert a/cert.pem --ocsp a/ocsp.der -o a/cert.pem").exitedWith(2);
    sxg("chain --cert a/cert.cbor --ocsp a/ocsp.der -o a/cert.cbor").succeeded();
  }

  @Test
  void aRefusalNamesTheFileAtFault() throws IOException {
    sxg("dev-cert example.org -o a").succeeded();
    Files.writeString(folder.resolve("junk"), "sxg1");
    Files.write(folder.resolve("array"), new byte[] {(byte) 0x81});
    Files.write(folder.resolve("map"), new byte[] {(byte) 0xa1});
    String sign = "sign map --url https://example.org/ --key a/key.pem --cert a/cert.pem -o c";
    names("junk", "ocsp.malformed", "chain --cert a/cert.pem --ocsp junk -o c");
    names("junk", "sct.malformed", "chain --cert a/cert.pem --ocsp a/ocsp.der --sct junk -o c");
    names("junk", "ocsp.malformed", sign + " --ocsp junk");
    names("junk", "exchange.truncated", "inspect junk");
    names("array", "cbor.malformed", "inspect array");
    names("map", "cbor.malformed", "inspect map");
    names("a/root.pem", "chain.missing-issuer", "inspect a/root.pem");
    String empty = sxg("chain --cert - -o c").exitedWith(1).err();
    assertTrue(empty.contains("cert.unreadable") && empty.contains("): stdin "), empty);
    assertTrue(sxg("verify junk --offline --chain -").exitedWith(2).err().contains("stdin"));
  }

  private void names(String file, String code, String line) {
    String err = sxg(line).exitedWith(1).err();
    assertTrue(err.contains(code) && err.contains("): " + file + ": "), err);
  }

  @Test
  void csrMakesAKeyOnceAndARequestThatOpensslVerifies() throws IOException {
    sxg("csr example.org www.example.org --key k.pem -o r.csr").succeeded();
    String text =
        Run.in(
                folder,
                Needs.program("openssl"),
                "req",
                "-in",
                "r.csr",
                "-verify",
                "-noout",
                "-text")
            .succeeded()
            .out();
    assertTrue(
        text.contains("1.3.6.1.4.1.11129.2.1.22") && text.contains("DNS:www.example.org"), text);
    String key = Files.readString(folder.resolve("k.pem"));
    sxg("csr example.org --key k.pem -o r.csr").succeeded();
    sxg("csr example.org --key k.pem -o ./k.pem").exitedWith(2);
    assertEquals(key, Files.readString(folder.resolve("k.pem")));
    assertTrue(sxg("csr a/b --key new.pem -o r.csr").exitedWith(1).err().contains("cert.host"));
    assertFalse(Files.exists(folder.resolve("new.pem")));
  }
}
