package dev.sxg.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.Certificates;
import dev.sxg.cert.CtLogList;
import dev.sxg.cert.DevCa;
import dev.sxg.cert.Keys;
import dev.sxg.cert.TrustPolicy;
import dev.sxg.report.Report;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples of docs/library.md. */
class LibraryRecipesTest {
  @Test
  void signVerifyAndRefresh(@TempDir Path dir) throws IOException {
    DevCa.open(dir, InstantSource.system()).issue("example.org");
    Files.writeString(dir.resolve("page.html"), "<p>Hello");

    CertChain chain = CertChain.read(dir.resolve("cert.cbor"));
    Signer signer =
        Signer.builder(Keys.read(dir.resolve("key.pem")), chain)
            .certUrl("https://example.org/certs/" + chain.name())
            .lifetime(Duration.ofDays(1))
            .build();
    String url = "https://example.org/page.html";
    Exchange page =
        Exchange.of(url, "text/html; charset=utf-8", Payload.of(dir.resolve("page.html")))
            .withHeader("cache-control", "public, max-age=3600");
    signer.sign(page, dir.resolve("page.sxg"));

    TrustPolicy trust =
        TrustPolicy.roots(Certificates.read(dir.resolve("root.pem")))
            .requireTransparency(CtLogList.read(dir.resolve("ct-logs.json")));
    Verifier verifier = Verifier.builder(trust).chains(ChainSource.of(chain)).build();
    Report report;
    try (InputStream in = Files.newInputStream(dir.resolve("page.sxg"))) {
      report = verifier.verify(in, Expect.url(url));
    }
    List<String> codes = report.failures().stream().map(check -> check.reason().code()).toList();

    assertTrue(report.isValid());
    assertEquals(List.of(), codes);

    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ExchangeHead newer = signer.sign(page, dir.resolve("newer.sxg"));
    ValiditySource source = validityUrl -> ValidityData.of(newer.signatures());
    try (InputStream in = Files.newInputStream(dir.resolve("page.sxg"))) {
      verifier.refresh(in, Expect.url(url), source, out);
    }
    assertEquals(
        newer.signatures().toString(),
        ExchangeHead.read(Fixture.in(out.toByteArray())).signatures().toString());
  }

  @Test
  void pinAKey() throws IOException {
    Exchange page = Fixture.PAGE;
    String url = Fixture.URL;

    KeyPair pair = Keys.generateEd25519();
    byte[] signed = Signer.ed25519(Keys.of(pair)).build().sign(page);
    Report report = KeyVerifier.builder(pair.getPublic()).build().verify(signed, Expect.url(url));

    assertTrue(report.isValid());
  }
}
