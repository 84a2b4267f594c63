package dev.sxg.core;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.Certificates;
import dev.sxg.cert.DevCa;
import dev.sxg.cert.Keys;
import dev.sxg.cert.SigningKey;
import dev.sxg.cert.TrustPolicy;
import dev.sxg.core.internal.format.InlineChains;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real Chromium and our verifier must give each exchange the same verdict. */
class ChromiumTest {
  private static final String URL = "https://example.org/page";
  private static final Exchange PAGE =
      Exchange.of(
          URL,
          "text/html; charset=utf-8",
          Payload.of("<!doctype html><title>Signed</title><p>Hello"));

  @TempDir Path folder;
  private final List<String> expected = new ArrayList<>();
  private final List<String> rows = new ArrayList<>(List.of("name\tsxg\tchain\ttime\texpected"));
  private Verifier verifier;

  @Test
  void underOurCa() throws IOException {
    DevCa ca = DevCa.create(InstantSource.system());
    DevCa.Identity identity = ca.issue("example.org");
    Files.writeString(folder.resolve("root.pem"), Certificates.toPem(List.of(ca.root())));
    Signer.Builder signer = addUsualCases(identity.key(), identity.chain(), ca.trust());

    add("inline-chain", true, Signer.builder(identity.key(), identity.chain()).build().sign(PAGE));
    add(
        "padded",
        true,
        Signer.builder(SignerTest.shortSigning(identity.key()), identity.chain())
            .build()
            .sign(PAGE));
    add(
        "third-party",
        true,
        cosign(signer.build().sign(PAGE), signerOf(ca.issue("auditor.example"))));
    add(
        "ed25519-second",
        false,
        cosign(signer.build().sign(PAGE), Signer.ed25519(Keys.of(Keys.generateEd25519())).build()));
    for (String value :
        List.of("f7", "a14000", "c100", "f93c00", "f3", "a18000", "1b8000000000000000")) {
      add(
          "chain-with-" + value,
          value.equals("f7") || value.equals("a14000"),
          withChainEntry(signer.build().sign(PAGE), identity.chain(), value));
    }
    Signer lax = signer.profile(Profile.DRAFT).build();
    add(
        "nested",
        false,
        lax.sign(Exchange.of(URL, ExchangeHead.MEDIA_TYPE, Payload.of(lax.sign(PAGE)))));
    add("cache-control-open-quote", false, lax.sign(PAGE.withHeader("cache-control", "a=\"b")));
    add("cache-control-no-name", false, lax.sign(PAGE.withHeader("cache-control", "=b")));
    askChromium();
  }

  @Test
  void underACaMadeWithOpenssl() throws IOException {
    openssl(
        "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout root.key -subj /CN=Root -days 30 -out root.pem");
    openssl("ecparam -name prime256v1 -genkey -out leaf.key");
    openssl("req -new -key leaf.key -subj /CN=example.org -out leaf.csr");
    Files.writeString(
        folder.resolve("leaf.ext"),
        "subjectAltName=DNS:example.org\n1.3.6.1.4.1.11129.2.1.22=ASN1:NULL\n");
    openssl(
        "x509 -req -in leaf.csr -CA root.pem -CAkey root.key -set_serial 0x1234 -days 20 -extfile leaf.ext -out leaf.pem");
    Files.writeString(
        folder.resolve("index.txt"), "V\t491231000000Z\t\t1234\tunknown\t/CN=example.org\n");
    openssl(
        "ocsp -issuer root.pem -cert leaf.pem -no_nonce -index index.txt -CA root.pem -rsigner root.pem -rkey root.key -ndays 6 -respout ocsp.der");
    Files.writeString(
        folder.resolve("full.pem"),
        Files.readString(folder.resolve("leaf.pem"))
            + Files.readString(folder.resolve("root.pem")));

    CertChain chain =
        CertChain.read(folder.resolve("full.pem"))
            .withOcsp(Files.readAllBytes(folder.resolve("ocsp.der")));
    addUsualCases(
        Keys.read(folder.resolve("leaf.key")),
        chain,
        TrustPolicy.roots(Certificates.read(folder.resolve("root.pem"))).skipTransparency());
    askChromium();
  }

  private Signer.Builder addUsualCases(SigningKey key, CertChain chain, TrustPolicy trust)
      throws IOException {
    Files.write(folder.resolve("chain.cbor"), chain.encoded());
    verifier = Verifier.builder(trust).chains(ChainSource.of(chain)).build();
    Signer.Builder builder = Signer.builder(key, chain).certUrl("https://example.org/chain.cbor");
    Signer signer = builder.build();
    String text = new Random(1).ints(100_000).mapToObj(Integer::toString).toList().toString();
    add("page", true, signer.sign(PAGE));
    add("empty", true, signer.sign(Exchange.of(URL, "text/html", Payload.of(""))));
    byte[] many = signer.sign(Exchange.of(URL, "text/plain", Payload.of(text)));
    add("many-records", true, many);
    many[many.length / 2] ^= 1;
    add("tampered-record", false, many);
    add(
        "tampered-signature",
        false,
        Fixture.editSignature(
            signer.sign(PAGE), header -> header.replace("validity/", "validity/x")));
    return builder;
  }

  /** Writes the chain into the exchange, with one more key in the leaf's map. */
  private static byte[] withChainEntry(byte[] exchange, CertChain chain, String valueHex)
      throws IOException {
    String hex =
        HexFormat.of()
            .formatHex(chain.encoded())
            .replaceFirst("a2(?=6463657274)", "a36161" + valueHex);
    String url = InlineChains.url(CertChain.parse(HexFormat.of().parseHex(hex)));
    return Fixture.editSignature(
        exchange, header -> header.replace("https://example.org/chain.cbor", url));
  }

  private static Signer signerOf(DevCa.Identity identity) throws IOException {
    return Signer.builder(identity.key(), identity.chain()).build();
  }

  private byte[] cosign(byte[] exchange, Signer signer) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    signer.addSignature(verifier.open(Fixture.in(exchange), Expect.url(URL)), out);
    return out.toByteArray();
  }

  private void add(String name, boolean valid, byte[] exchange) throws IOException {
    assertEquals(valid, verifier.verify(exchange, Expect.url(URL)).isValid(), name);
    String verdict = valid ? "valid" : "invalid";
    Files.write(folder.resolve(name + ".sxg"), exchange);
    rows.add(
        String.join("\t", name, name + ".sxg", "chain.cbor", Instant.now().toString(), verdict));
    expected.add(name + " " + verdict);
  }

  private void askChromium() throws IOException {
    Needs.program("chromium");
    Needs.program("certutil");
    Files.write(folder.resolve("cases.tsv"), rows);
    Run run =
        Run.in(
            folder,
            Needs.program("node"),
            Needs.shared("tools/ask-chromium.mjs").toString(),
            folder.toString());
    assertEquals(
        expected,
        run.out()
            .lines()
            .skip(1)
            .map(line -> line.split("\t"))
            .map(cells -> cells[0] + " " + cells[2])
            .toList(),
        run::toString);
  }

  private void openssl(String arguments) {
    Run.in(
            folder,
            Stream.concat(Stream.of(Needs.program("openssl")), Stream.of(arguments.split(" ")))
                .toArray(String[]::new))
        .succeeded();
  }
}
