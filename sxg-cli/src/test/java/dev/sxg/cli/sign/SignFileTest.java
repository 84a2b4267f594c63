package dev.sxg.cli.sign;

import static dev.sxg.cli.sign.Site.assertRefused;
import static dev.sxg.cli.sign.Site.assertSays;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.DevCa;
import dev.sxg.cert.Keys;
import dev.sxg.cli.Cli;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Expect;
import dev.sxg.core.KeyVerifier;
import dev.sxg.core.SignatureInfo;
import dev.sxg.report.Reason;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SignFileTest {
  private static final String SIGN = "sign site/a.html --url https://example.org/a -o a.sxg";

  @TempDir Path home;
  private Site site;
  private Path signed;

  @BeforeEach
  void page() throws IOException {
    site = new Site(home).put("a.html", "<p>Hello");
    signed = home.resolve("a.sxg");
  }

  @Test
  void carriesItsChainAndIsBackdatedWithinSevenDays() throws IOException {
    site.run(SIGN + " --dev").succeeded();
    assertArrayEquals("<p>Hello".getBytes(UTF_8), Site.payload(site.verifier(), signed));
    assertEquals(
        "text/html; charset=utf-8", ExchangeHead.read(signed).headers().get("content-type"));
    assertTrue(signature().certUrl().orElseThrow().startsWith("data:"));
    assertEquals(site.now.minusSeconds(3600), signature().date());
    assertEquals(signature().date().plus(Duration.ofDays(7)), signature().expires());
  }

  @Test
  void backdatingDoesNotConsumeAShortLifetime() throws IOException {
    site.run(SIGN + " --dev --lifetime 10m").succeeded();
    assertEquals(site.now.plusSeconds(600), signature().expires());
  }

  @Test
  void dateIsNowForEverything() throws IOException {
    site.run(SIGN + " --dev --date 2041-05-06T07:08:09Z").succeeded();
    site.now = Instant.parse("2041-05-06T07:08:09Z");
    assertEquals(site.now, signature().date());
    assertEquals(site.now.plus(Duration.ofDays(7)), signature().expires());
    assertTrue(site.verify(signed).isValid());
  }

  @Test
  void headersAreLoweredAndJoinedAndContentTypeReplaces() throws IOException {
    site.run(SIGN + " --dev", "-H", "X-A: 1,0", "-H", "x-a:2", "-H", "CONTENT-type: text/x-own")
        .succeeded();
    Map<String, String> headers = ExchangeHead.read(signed).headers();
    assertEquals("1,0, 2", headers.get("x-a"));
    assertEquals("text/x-own", headers.get("content-type"));
  }

  @Test
  void streamsFromStdinToStdoutAndTakesTheTypeFromTheUrl() throws IOException {
    byte[] payload = new byte[3_000_000];
    new Random(1).nextBytes(payload);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    site.cli()
        .stdin(payload)
        .runTo(out, "sign", "-", "--url", Site.URL + "a%20b.PNG?x", "--dev", "-o", "-")
        .succeeded();
    Files.write(signed, out.toByteArray());
    assertArrayEquals(payload, Site.payload(site.verifier(), signed));
    assertEquals(Site.URL + "a%20b.PNG?x", ExchangeHead.read(signed).url());
    assertEquals("image/png", ExchangeHead.read(signed).headers().get("content-type"));
  }

  @Test
  void signsAnEmptyBody() throws IOException {
    site.put("a.html", "").run(SIGN + " --dev").succeeded();
    assertEquals(0, Site.payload(site.verifier(), signed).length);
  }

  @ParameterizedTest
  @CsvSource({
    "-H,Set-Cookie: a=b,headers.stateful",
    "-H,Strict-Transport-Security: max-age=1,headers.stateful",
    "-H,Connection: close,headers.hop-by-hop",
    "-H,Cache-Control: private,cache.not-storable",
    "--lifetime,604801,signature.lifetime",
    "--record-size,16385,payload.record-size",
    "--validity-url,https://other.example/v,signature.validity-origin"
  })
  void refusesBeforeWriting(String flag, String value, String code) {
    assertSays(site.run(SIGN + " --dev", flag, value).exitedWith(1), code);
    assertFalse(Files.exists(signed));
    assertSays(site.sign(flag, value).exitedWith(1), code);
    assertFalse(Files.exists(site.out));
  }

  @Test
  void refusesHeadersTooLargeForTheFormat() {
    assertRefused(
        site.run(SIGN + " --dev", "-H", "x: " + "a".repeat(524_288)),
        Reason.EXCHANGE_HEADERS_TOO_LONG);
    assertFalse(Files.exists(signed));
  }

  @Test
  void namesEachWayInWhichACertificateIsUnfit() throws IOException {
    DevCa.open(home.resolve("ca"), InstantSource.fixed(site.now)).issue("other.example");
    Keys.write(Keys.generateP256(), home.resolve("other.key"));
    site.pass(Duration.ofDays(100));
    Run run = site.run(SIGN + " --key other.key --cert ca/cert.pem");
    for (Reason reason : List.of(Reason.KEY_MISMATCH, Reason.CERT_EXPIRED, Reason.CERT_HOST)) {
      assertRefused(run, reason);
    }
  }

  @Test
  void neverReplacesOrSignsItsOwnInputs() throws IOException {
    DevCa.open(home.resolve("ca"), InstantSource.fixed(site.now)).issue("example.org");
    Files.createSymbolicLink(home.resolve("link"), site.source.resolve("a.html"));
    String rest = " --url https://example.org/ --key ca/key.pem --cert ca/cert.cbor -o ";
    for (String output : List.of("site/../site/a.html", "link", "ca/key.pem", "ca/cert.cbor")) {
      byte[] before = Files.readAllBytes(home.resolve(output));
      assertSays(site.run("sign site/a.html" + rest + output).exitedWith(2), "would replace");
      assertArrayEquals(before, Files.readAllBytes(home.resolve(output)));
    }
    assertSays(site.run("sign ca/key.pem" + rest + "a.sxg").exitedWith(1), "site.private-key ");
  }

  @Test
  void wrongUsageIsNamed() throws IOException {
    Keys.write(Keys.generateP256(), home.resolve("k.pem"));
    assertSays(site.run(SIGN).exitedWith(2), "no key");
    assertSays(site.run(SIGN + " --dev --key k.pem").exitedWith(2), "drop --key");
    assertSays(site.run(SIGN + " --key k.pem").exitedWith(2), "give --cert");
    assertSays(site.run(SIGN + " --dev -H nocolon").exitedWith(2), "is not a header");
    assertSays(site.run(SIGN + " --dev --dry-run").exitedWith(2), "need a folder");
    assertSays(site.run("sign site/a.html --dev -o a.sxg").exitedWith(2), "no URL");
    assertSays(
        site.run("sign gone --url https://example.org/ --dev -o a.sxg").exitedWith(2),
        "gone: no such file");
    assertSays(
        site.run("sign - --url https://example.org/ --key - -o a.sxg").exitedWith(2),
        "stdin can hold only one");
    assertFalse(Files.exists(home.resolve(".sxg-dev")));
  }

  @Test
  void ed25519NeedsNoCertificate() throws IOException {
    KeyPair pair = Keys.generateEd25519();
    Keys.write(pair, home.resolve("ed.pem"));
    site.run(SIGN + " --key ed.pem").succeeded();
    site.run("sign site --url https://example.org --key ed.pem -o out").succeeded();
    site.pass(Duration.ofDays(1));
    assertEquals(
        Set.of(),
        site.touchedBy(
            () -> site.run("sign site --url https://example.org --key ed.pem -o out").succeeded()));
    assertTrue(pinned(pair).verify(Files.readAllBytes(signed), Expect.anyUrl()).isValid());

    site.pass(Duration.ofDays(7));
    site.run("renew out --key ed.pem").succeeded();
    assertTrue(
        pinned(pair)
            .verify(Files.readAllBytes(site.exchange("a.html")), Expect.anyUrl())
            .isValid());
    assertFalse(Files.exists(site.out.resolve(".well-known")));
  }

  @Test
  void passphraseComesFromAFileOrTheEnvironment() throws IOException {
    DevCa.open(home.resolve("ca"), InstantSource.fixed(site.now)).issue("example.org");
    Run.in(
            home,
            Needs.program("openssl"),
            "pkcs8",
            "-topk8",
            "-in",
            "ca/key.pem",
            "-out",
            "locked.pem",
            "-passout",
            "pass:open sesame")
        .succeeded();
    String command = SIGN + " --key locked.pem --cert ca/cert.cbor";
    assertRefused(site.run(command), Reason.KEY_PASSPHRASE);
    site.cli().env("SXG_PASSPHRASE", "open sesame").run(command.split(" ", -1)).succeeded();
    Files.writeString(home.resolve("site/secret.txt"), "open sesame\r\n", UTF_16);
    site.run(command + " --passphrase-file site/secret.txt").succeeded();
    site.run(
            "sign site --url https://example.org/ -o out --key locked.pem --cert ca/cert.cbor --passphrase-file site/secret.txt")
        .succeeded();
    assertEquals(Set.of("a.html"), site.names());
  }

  @Test
  void oneFileMayHoldTheKeyAndTheChainAndACertUrlNeedsNoOcsp() throws IOException {
    DevCa.open(home.resolve("ca"), InstantSource.fixed(site.now)).issue("example.org");
    Files.writeString(
        home.resolve("both.pem"),
        Files.readString(home.resolve("ca/cert.pem"))
            + Files.readString(home.resolve("ca/key.pem")));
    site.run(SIGN + " --key both.pem --cert-url https://cdn.example/c").succeeded();
    assertEquals(Optional.of("https://cdn.example/c"), signature().certUrl());
    assertSays(site.run(SIGN + " --key both.pem").exitedWith(3), Reason.OCSP_UNAVAILABLE.code());
  }

  @Test
  void oneFileLoadsNoParserClientOrProgressBar() throws IOException {
    Path log = home.resolve("classes.log");
    Cli.in(home)
        .fork(
            List.of("-XX:TieredStopAtLevel=1", "-Xlog:class+load:file=classes.log"),
            (SIGN + " --dev").split(" ", -1))
        .succeeded();
    String loaded = Files.readString(log);
    assertTrue(loaded.contains("dev.sxg.core.Signer "));
    for (String heavy : List.of("org.jsoup.", "jackson.databind.", "okhttp3.", "me.tongfei.")) {
      assertFalse(loaded.contains(heavy), heavy);
    }
  }

  private KeyVerifier pinned(KeyPair pair) {
    return KeyVerifier.builder(pair.getPublic()).clock(InstantSource.fixed(site.now)).build();
  }

  private SignatureInfo signature() throws IOException {
    return ExchangeHead.read(signed).signatures().get(0);
  }
}
