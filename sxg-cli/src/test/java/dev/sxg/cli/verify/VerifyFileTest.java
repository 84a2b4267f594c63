package dev.sxg.cli.verify;

import static dev.sxg.cli.verify.Publisher.NOW;
import static dev.sxg.cli.verify.Publisher.SITE;
import static dev.sxg.cli.verify.Publisher.failures;
import static dev.sxg.cli.verify.Publisher.page;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.Keys;
import dev.sxg.cert.internal.support.Sha256;
import dev.sxg.cli.Cli;
import dev.sxg.core.Exchange;
import dev.sxg.core.Expect;
import dev.sxg.core.Payload;
import dev.sxg.core.Signer;
import dev.sxg.core.ValidityData;
import dev.sxg.core.Verifier;
import dev.sxg.core.internal.format.Frame;
import dev.sxg.okhttp.CtLogCache;
import dev.sxg.report.Reason;
import dev.sxg.testing.Run;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyStore;
import java.time.InstantSource;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VerifyFileTest {
  private static final String TEXT = "Hello, exchange. ".repeat(5000);

  @TempDir Path folder;
  private Publisher publisher;
  private byte[] exchange;

  @BeforeEach
  void sign() throws IOException {
    publisher = new Publisher(folder);
    exchange = publisher.signer().build().sign(page(SITE + "a", TEXT));
    publisher.write("a.sxg", exchange);
    byte[] tampered = exchange.clone();
    tampered[tampered.length - 1] ^= 1;
    publisher.write("tampered.sxg", tampered);
    Signer pointing = publisher.signer().certUrl(SITE + "chain").build();
    publisher.write("bare.sxg", pointing.sign(page(SITE + "a", TEXT)));
  }

  @Test
  void printsOneVerdictAndTheExpiry() {
    assertEquals(
        List.of("valid  " + SITE + "a  (a.sxg)", "  expires 2030-01-11T12:00:00Z (signature)"),
        publisher.sxg("verify a.sxg --dev").succeeded().out().lines().toList());
    assertTrue(
        publisher
            .sxg("verify a.sxg --dev --verbose")
            .out()
            .contains("passed  " + Reason.SCT_POLICY.rule()));
  }

  @Test
  void readsStdin() {
    publisher.cli().stdin(exchange).run("verify", "-", "--dev").succeeded();
    assertTrue(publisher.sxg("verify - --dev").exitedWith(1).out().contains("exchange.truncated"));
  }

  @Test
  void judgesTheUrlAndTheTime() {
    publisher.sxg("verify a.sxg --dev --url " + SITE + "a#top").succeeded();
    refuses(1, "url.unexpected", "a.sxg --dev --url " + SITE + "b");
    publisher.sxg("verify a.sxg --dev --at 2030-01-11T12:00:00Z").succeeded();
    refuses(1, "signature.expired", "a.sxg --dev --at 2030-01-11T12:00:01Z");
  }

  @Test
  void givesOutNoByteOfAnExchangeWhoseLastRecordIsBad() throws IOException {
    Path kept = publisher.write("kept", "old".getBytes(UTF_8));
    refuses(1, "payload.mismatch", "tampered.sxg --dev --payload-out kept");
    assertEquals("old", Files.readString(kept));
    try (Stream<Path> files = Files.list(folder)) {
      assertTrue(files.noneMatch(file -> file.toString().endsWith(".tmp")));
    }
    Run piped = publisher.sxg("verify tampered.sxg --dev --payload-out -").exitedWith(1);
    assertEquals("", piped.out());
    assertTrue(piped.err().contains("payload.mismatch"));
  }

  @Test
  void writesAValidPayload() throws IOException {
    assertEquals(TEXT, publisher.sxg("verify a.sxg --dev --payload-out -").succeeded().out());
    publisher.sxg("verify a.sxg --dev --payload-out p").succeeded();
    assertEquals(TEXT, Files.readString(folder.resolve("p")));
  }

  @Test
  void takesAChainAsCborOrPem() throws IOException {
    refuses(3, "chain.unavailable", "bare.sxg --dev --offline");
    publisher.sxg("verify bare.sxg --dev --chain .sxg-dev/cert.cbor").succeeded();
    Run pem = publisher.sxg("verify bare.sxg --dev --chain .sxg-dev/cert.pem --json");
    assertTrue(failures(pem.exitedWith(1).out()).contains("ocsp.missing"));
    // Also where the exchange brings a chain of its own.
    publisher.write("junk", "not a chain".getBytes(UTF_8));
    refuses(1, "cert.unreadable", "bare.sxg --dev --chain junk");
    refuses(1, "cert.unreadable", "a.sxg --dev --chain junk --payload-out p");
    assertFalse(Files.exists(folder.resolve("p")));
  }

  @Test
  void aNamedChainStandsInForTheOneThatIsCarried() throws IOException {
    publisher.write("good", publisher.chain().encoded());
    publisher.write("revoked", publisher.ca.revoke(publisher.chain()).encoded());
    var auditor = publisher.ca.issue("auditor.test");
    publisher.write("other", auditor.chain().encoded());
    assertEquals(
        TEXT, publisher.sxg("verify a.sxg --dev --chain good --payload-out -").succeeded().out());
    refuses(1, "ocsp.revoked", "a.sxg --dev --chain revoked");
    Run other = publisher.sxg("verify a.sxg --dev --chain other --json").exitedWith(1);
    assertTrue(failures(other.out()).contains("signature.cert-sha256"));

    String mistyped = new String(exchange, ISO_8859_1).replace("chain+cbor", "chain+json");
    publisher.write("mistyped.sxg", mistyped.getBytes(ISO_8859_1));
    refuses(1, "chain.content-type", "mistyped.sxg --dev --chain good");

    publisher
        .sxg("cosign a.sxg --dev --offline --sign-key .sxg-dev/key.pem --sign-cert other")
        .succeeded();
    publisher.sxg("verify a.sxg --dev --chain good --require-signer auditor.test").succeeded();
  }

  @Test
  void aBrokenSecondSignatureDoesNotSetTheNamedChainAside() throws IOException {
    publisher.write("revoked", publisher.ca.revoke(publisher.chain()).encoded());
    ByteArrayInputStream in = new ByteArrayInputStream(exchange);
    Frame head = Frame.read(in);
    String broken = head.signature().replaceFirst("data:[^\"]+", "data:,");
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(head.withSignature(head.signature() + ", " + broken).toBytes());
    in.transferTo(out);
    publisher.write("b.sxg", out.toByteArray());
    publisher.sxg("verify b.sxg --dev --offline").succeeded();
    refuses(1, "ocsp.revoked", "b.sxg --dev --chain revoked");
  }

  @Test
  void blamesNoExchangeForUnusableTrust() throws IOException {
    publisher.write("junk", "not PEM or JSON".getBytes(UTF_8));
    usage("a.sxg --trust junk", "cert.unreadable");
    usage("a.sxg --dev --ct-logs junk", "sct.log-list");
    usage("a.sxg --offline --profile draft --key junk", "key.unreadable");
  }

  @Test
  void decidesTransparencyByTheOptions() throws IOException {
    Publisher other = new Publisher(Files.createDirectory(folder.resolve("other")));
    String foreignLogs = " --ct-logs " + other.folder.resolve(".sxg-dev/ct-logs.json");
    String trusted = "a.sxg --trust .sxg-dev/root.pem";
    assertTrue(publisher.sxg("verify " + trusted).succeeded().out().contains("skipped sct.policy"));
    Run enforced = publisher.sxg("verify " + trusted + " --ct-logs .sxg-dev/ct-logs.json");
    assertFalse(enforced.succeeded().out().contains("skipped"));
    refuses(1, "sct.policy", trusted + foreignLogs);
    refuses(1, "sct.policy", "a.sxg --dev" + foreignLogs);
    assertTrue(publisher.sxg("verify a.sxg --dev --skip-ct").succeeded().out().contains("skipped"));
    Run both = publisher.sxg("verify a.sxg --dev --trust other/.sxg-dev/root.pem").succeeded();
    assertFalse(both.out().contains("skipped"));
    refuses(1, "cert.untrusted", "a.sxg --trust other/.sxg-dev/root.pem");
    refuses(1, "cert.untrusted", "a.sxg --offline");
  }

  @Test
  void pinsEd25519KeysOnlyUnderTheDraft() throws IOException {
    KeyPair pair = Keys.generateEd25519();
    Keys.write(pair, folder.resolve("key"));
    Keys.write(Keys.generateEd25519(), folder.resolve("other"));
    Signer signer = Signer.ed25519(Keys.of(pair)).clock(InstantSource.fixed(NOW)).build();
    publisher.write("k.sxg", signer.sign(page(SITE, TEXT)));

    publisher.sxg("verify k.sxg --offline --profile draft --key other --key key").succeeded();
    refuses(1, "signature.key-not-pinned", "k.sxg --offline --profile draft --key other");
    refuses(1, "signature.no-certificate", "k.sxg --offline --key key --payload-out p");
    assertFalse(Files.exists(folder.resolve("p")));
    refuses(1, "signature.no-certificate", "k.sxg --dev --profile draft");
    refuses(1, "signature.key-not-pinned", "a.sxg --dev --profile draft --key key");
  }

  @Test
  void requiresAThirdParty() throws IOException {
    refuses(1, "signature.third-party", "a.sxg --dev --require-signer auditor.test");
    Verifier verifier = Verifier.builder(publisher.ca.trust()).clock(() -> NOW).build();
    ByteArrayOutputStream both = new ByteArrayOutputStream();
    try (var first =
        verifier.open(Files.newInputStream(folder.resolve("a.sxg")), Expect.anyUrl())) {
      var auditor = publisher.ca.issue("auditor.test");
      Signer.builder(auditor.key(), auditor.chain())
          .clock(() -> NOW)
          .build()
          .addSignature(first, both);
    }
    publisher.write("both.sxg", both.toByteArray());
    publisher.sxg("verify both.sxg --dev --offline --require-signer auditor.test").succeeded();
  }

  @Test
  void asksWhetherTheVersionWasWithdrawn() throws IOException {
    publisher.write("gone", ValidityData.withdrawn().encoded());
    publisher.write("quiet", ValidityData.noNews().encoded());
    refuses(1, "validity.withdrawn", "a.sxg --dev --check-withdrawn --validity gone");
    refuses(1, "validity.withdrawn", "a.sxg --dev --validity gone");
    publisher.sxg("verify a.sxg --dev --check-withdrawn --validity quiet").succeeded();
    refuses(3, "validity.unavailable", "a.sxg --dev --check-withdrawn --offline");
  }

  @Test
  void checksVariantsAgainstRequestHeaders() throws IOException {
    Exchange french =
        page(SITE, "Bonjour")
            .withHeader("variants-04", "accept-language;en;fr")
            .withHeader("variant-key-04", "fr");
    publisher.write("fr.sxg", publisher.signer().build().sign(french));
    publisher.sxg("verify fr.sxg --dev -H Accept-Language:fr").succeeded();
    refuses(1, "variants.mismatch", "fr.sxg --dev -H accept-language:en");
  }

  @Test
  void comparesCanonicalInASecurityTxt() throws IOException {
    String url = SITE + ".well-known/security.txt";
    String text = "Contact: mailto:a@example.org\nExpires: 2030-06-01T00:00:00Z\nCanonical: ";
    Signer signer = publisher.signer().build();
    publisher.write("s.sxg", signer.sign(Exchange.of(url, "text/plain", Payload.of(text + url))));
    Payload moved = Payload.of(text + "https://example.org/.well-known/security.txt");
    publisher.write("moved.sxg", signer.sign(Exchange.of(url, "text/plain", moved)));

    assertEquals(text + url, publisher.sxg("verify s.sxg --dev --payload-out -").succeeded().out());
    refuses(1, "disclosure.canonical", "moved.sxg --dev");
    assertEquals("", publisher.sxg("verify moved.sxg --dev --payload-out -").exitedWith(1).out());
  }

  @Test
  void explainsWrongUsage(@TempDir Path empty) throws IOException {
    usage("nothing.sxg --dev", "no such file");
    usage("a.sxg --dev --chain nothing", "no such file");
    usage("a.sxg --dev --url example.org", "is not a URL");
    usage("a.sxg --dev --payload-out ./a.sxg", "would replace the exchange");
    usage("a.sxg --dev --html a.sxg", "would replace the exchange");
    usage("a.sxg --dev --html - --payload-out -", "the same output");
    usage(". --dev --payload-out p", "for one exchange");
    usage("a.sxg --skip-ct --ct-logs x", "contradict");
    usage(SITE + " --dev --offline", "fetches nothing");
    usage("a.sxg --offline --ct-logs " + SITE, "fetches nothing");
    usage("a.sxg --offline --profile draft --key .sxg-dev/key.pem", "pins Ed25519 keys");
    usage("a.sxg --dev --key k --require-signer auditor.test", "needs certificates");
    usage("a.sxg --dev --require-signer a/b", "not a host name");
    usage("a.sxg --dev -H nothing", "-H takes");
    Run noCa = Cli.in(empty).stdin(exchange).run("verify", "-", "--dev").exitedWith(2);
    assertTrue(noCa.err().contains("sxg sign --dev"), noCa.err());
    assertFalse(Files.exists(empty.resolve(".sxg-dev")));
  }

  @Test
  void streamsOfflineInLittleMemoryWithoutOkHttp() throws IOException {
    Path big = folder.resolve("big");
    try (RandomAccessFile file = new RandomAccessFile(big.toFile(), "rw")) {
      file.setLength(48 << 20);
    }
    Exchange large = Exchange.of(SITE, "application/octet-stream", Payload.of(big));
    publisher.signer().build().sign(large, folder.resolve("big.sxg"));
    String[] args = ("verify big.sxg --dev --offline --payload-out p --at " + NOW).split(" ", -1);

    // Conscrypt would load TLS classes of its own, which would hide a reading of the system roots.
    List<String> jvm = List.of("-Xmx32m", "-verbose:class", "-Dsxg.ecdsa=java");
    String classes = publisher.cli().fork(jvm, args).succeeded().out();

    assertEquals(-1, Files.mismatch(big, folder.resolve("p")));
    assertTrue(classes.contains(" dev.sxg.core.Verifier "));
    assertEquals(List.of(), classes.lines().filter(line -> line.contains(" okhttp3.")).toList());
    assertFalse(classes.contains("TrustManagerFactory"));
  }

  @Test
  void refusesJunkWithoutLoadingRoots() {
    Run run =
        publisher.cli().fork(List.of("-verbose:class"), "verify", ".sxg-dev/root.pem", "--offline");
    assertTrue(run.exitedWith(1).out().contains("exchange.magic"));
    assertFalse(run.out().contains("TrustManagerFactory"));
  }

  @Test
  void needsALogListUnderTheSystemsRootsAndTakesNoneFromTheCache() throws Exception {
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    store.setCertificateEntry("root", publisher.ca.root());
    try (var out = Files.newOutputStream(folder.resolve("roots.jks"))) {
      store.store(out, new char[0]);
    }
    List<String> jvm = List.of("-Djavax.net.ssl.trustStore=roots.jks");
    Cli cli = publisher.cli().env("XDG_CACHE_HOME", folder.resolve("cache").toString());

    String name = HexFormat.of().formatHex(Sha256.of(CtLogCache.CHROME.getBytes(UTF_8)), 0, 8);
    byte[] logs = Files.readAllBytes(folder.resolve(".sxg-dev/ct-logs.json"));
    publisher.write("cache/sxg/ct-logs-v3-" + name + ".json", logs);
    String verify = "verify a.sxg --offline --at=" + NOW;
    String json = cli.fork(jvm, (verify + " --json").split(" ")).exitedWith(3).out();
    assertEquals(List.of("sct.logs-unavailable"), failures(json));
    Run text = cli.fork(jvm, verify.split(" ")).exitedWith(3);
    for (String report : List.of(json, text.out() + text.err())) {
      assertTrue(report.contains("--ct-logs") && report.contains("--skip-ct"), report);
    }
    cli.fork(jvm, (verify + " --ct-logs .sxg-dev/ct-logs.json").split(" ")).succeeded();
  }

  private void refuses(int exitCode, String code, String arguments) {
    Run run = publisher.sxg("verify --json " + arguments).exitedWith(exitCode);
    assertEquals(List.of(code), failures(run.out()));
  }

  private void usage(String arguments, String words) {
    Run run = publisher.sxg("verify " + arguments).exitedWith(2);
    assertTrue(run.err().contains(words), run.err());
    assertEquals("", run.out());
  }
}
