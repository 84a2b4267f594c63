package dev.sxg.cert;

import static dev.sxg.cert.Chains.LABEL;
import static dev.sxg.cert.Chains.array;
import static dev.sxg.cert.Chains.assertFails;
import static dev.sxg.cert.Chains.assertPasses;
import static dev.sxg.cert.Chains.assertRefused;
import static dev.sxg.cert.Chains.bytes;
import static dev.sxg.cert.Chains.cert;
import static dev.sxg.cert.Chains.failures;
import static dev.sxg.cert.Chains.join;
import static dev.sxg.cert.Chains.map;
import static dev.sxg.cert.Chains.text;
import static dev.sxg.cert.Chains.trusting;
import static dev.sxg.cert.Party.HOST;
import static dev.sxg.cert.Party.ISSUER;
import static dev.sxg.cert.Party.LEAF;
import static dev.sxg.cert.Party.NOW;
import static dev.sxg.cert.Party.ROOT;
import static dev.sxg.cert.Party.ca;
import static dev.sxg.cert.Party.leaf;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.internal.asn1.StrictDer;
import dev.sxg.cert.internal.asn1.UntrustedAsn1;
import dev.sxg.cert.internal.crypto.Der;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.cert.internal.support.Sha256;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.x509.AuthorityKeyIdentifier;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.SubjectKeyIdentifier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CertChainTest {
  private static final byte[] CERT = text("cert");
  private static final byte[] ENTRY = map(CERT, cert(LEAF));
  private static final byte[] NULL = {5, 0};

  private static CertChain of(Party... parties) throws SxgException {
    return CertChain.of(Stream.of(parties).map(Party::certificate).toList());
  }

  private static void assertUnparsed(Reason reason, byte[]... items) {
    assertRefused(reason, () -> CertChain.parse(array(items)));
  }

  @Test
  void ordersCertificatesAndDropsRepeats() throws IOException {
    CertChain chain = of(ROOT, ISSUER, LEAF, ISSUER);
    assertEquals(
        List.of(LEAF.certificate(), ISSUER.certificate(), ROOT.certificate()),
        chain.certificates());
    assertEquals(of(LEAF, ROOT, ISSUER), chain);
    assertEquals(of(LEAF, ROOT, ISSUER).hashCode(), chain.hashCode());
    assertNotEquals(of(LEAF, ISSUER), chain);
    assertEquals(List.of(HOST), chain.hosts());
    assertArrayEquals(Sha256.of(X509.encoded(LEAF.certificate())), chain.leafSha256());
    assertArrayEquals(chain.leafSha256(), Base64.getUrlDecoder().decode(chain.name()));
    assertEquals(43, chain.name().length());
    assertEquals(Optional.empty(), chain.ocsp());
    assertFails(chain.checkOcsp(NOW), Reason.OCSP_MISSING);
    assertEquals(
        3,
        of(ca("Issuer").keys(ISSUER.keys()).by(ca("Other").selfSigned()), LEAF, ISSUER)
            .certificates()
            .size());
  }

  @Test
  void namesWhatIsMissingOrStray() {
    assertRefused(Reason.CHAIN_EMPTY, () -> of());
    assertTrue(assertRefused(Reason.CHAIN_MISSING_ISSUER, () -> of(LEAF)).contains("CN=Issuer"));
    assertTrue(
        assertRefused(Reason.CHAIN_MISSING_ISSUER, () -> of(ROOT, LEAF)).contains("CN=Issuer"));
    assertTrue(
        assertRefused(Reason.CHAIN_MISSING_ISSUER, () -> of(leaf().selfSigned()))
            .contains("self-signed"));
    assertRefused(Reason.CHAIN_MISSING_ISSUER, () -> of(LEAF, ca("Issuer").by(ROOT)));
    assertTrue(
        assertRefused(Reason.CHAIN_MISSING_ISSUER, () -> of(ca("Stray").by(ROOT), LEAF, ISSUER))
            .contains("CN=Stray"));
  }

  @Test
  void keyIdentifiersTellANamesakeFromTheIssuer() throws IOException {
    Party issuer =
        ca("I")
            .with(Extension.subjectKeyIdentifier, new SubjectKeyIdentifier(new byte[] {1}))
            .by(ROOT);
    Party namesake =
        ca("I")
            .with(Extension.subjectKeyIdentifier, new SubjectKeyIdentifier(new byte[] {2}))
            .by(ROOT);
    Party leaf =
        leaf()
            .with(Extension.authorityKeyIdentifier, new AuthorityKeyIdentifier(new byte[] {1}))
            .by(issuer);
    assertEquals(leaf.certificate(), of(issuer, leaf).leaf());
    assertRefused(Reason.CHAIN_MISSING_ISSUER, () -> of(leaf, namesake, issuer));
  }

  @Test
  void readsEitherFormAndNamesTheFileAtFault(@TempDir Path folder) throws IOException {
    CertChain chain = of(LEAF, ISSUER);
    Path file = folder.resolve("chain");
    assertEquals(chain, CertChain.read(Files.write(file, chain.encoded())));
    String pem = Certificates.toPem(List.of(ISSUER.certificate(), LEAF.certificate()));
    assertEquals(
        chain,
        CertChain.read(
            Files.write(file, ("\ufeff" + pem.replace("\n", "\r\n")).getBytes(UTF_16LE))));
    Files.writeString(file, Certificates.toPem(List.of(LEAF.certificate())));
    assertTrue(
        assertRefused(Reason.CHAIN_MISSING_ISSUER, () -> CertChain.read(file))
            .contains(file.toString()));
  }

  @Test
  void aTagUnderAnUnknownKeyIsRefusedForBrowsers() throws IOException {
    byte[] tagged = {(byte) 0xc1, 0};
    CertChain chain =
        CertChain.parse(
                array(LABEL, map(text("z"), tagged, CERT, cert(LEAF)), map(CERT, cert(ISSUER))))
            .withOcsp(new Answer(LEAF, ISSUER).encoded());
    assertFails(trusting(ROOT).check(chain, HOST, NOW), Reason.CHAIN_CBOR_FOR_BROWSER);
  }

  @Test
  void keepsUnknownKeysInCanonicalOrder() throws IOException {
    byte[] value = array(text("x"), map(text("y"), new byte[] {(byte) 0xf5}));
    byte[] longKey = text("k".repeat(9000));
    byte[] issuer = map(text("z"), value, CERT, cert(ISSUER));
    byte[] ocsp = new Answer(LEAF, ISSUER).encoded();
    CertChain chain =
        CertChain.parse(
            array(
                LABEL,
                map(
                    text("z"),
                    value,
                    CERT,
                    cert(LEAF),
                    text("\u00e9\u00e9"),
                    value,
                    longKey,
                    value),
                issuer));
    assertArrayEquals(
        array(
            LABEL,
            map(
                text("z"),
                value,
                CERT,
                cert(LEAF),
                text("ocsp"),
                bytes(ocsp),
                text("\u00e9\u00e9"),
                value,
                longKey,
                value),
            issuer),
        chain.withOcsp(ocsp).encoded());
  }

  @Test
  void staplesOnlyAnAnswerAboutItsLeaf() {
    assertRefused(
        Reason.OCSP_OTHER_CERTIFICATE,
        () -> of(LEAF, ISSUER).withOcsp(new Answer(ISSUER, ROOT).encoded()));
  }

  @Test
  void sharesNoArray() throws IOException {
    byte[] input = array(LABEL, ENTRY);
    CertChain chain = CertChain.parse(input);
    String name = chain.name();
    input[0] = 0;
    chain.encoded()[1] = 0;
    chain.leafSha256()[0]++;
    assertArrayEquals(array(LABEL, ENTRY), chain.encoded());
    assertEquals(name, chain.name());
  }

  @Test
  void refusesOtherShapes() {
    assertRefused(Reason.CHAIN_MALFORMED, () -> CertChain.parse(new byte[0]));
    assertRefused(Reason.CHAIN_MALFORMED, () -> CertChain.parse("-----BEGIN".getBytes(UTF_8)));
    assertRefused(
        Reason.CBOR_MALFORMED, () -> CertChain.parse(join(array(LABEL, ENTRY), new byte[1])));
    assertUnparsed(Reason.CHAIN_MALFORMED);
    assertUnparsed(Reason.CHAIN_MALFORMED, text("x"), ENTRY);
    assertUnparsed(Reason.CHAIN_EMPTY, LABEL);
    assertUnparsed(Reason.CHAIN_MALFORMED, LABEL, map());
    assertUnparsed(Reason.CHAIN_MALFORMED, LABEL, map(CERT, text("x")));
    assertUnparsed(Reason.CHAIN_MALFORMED, LABEL, map(new byte[] {1}, LABEL, CERT, cert(LEAF)));
    assertUnparsed(
        Reason.CHAIN_MISPLACED_OCSP,
        LABEL,
        ENTRY,
        map(CERT, cert(ISSUER), text("ocsp"), bytes(NULL)));
    assertUnparsed(
        Reason.SCT_MALFORMED, LABEL, ENTRY, map(text("sct"), bytes(NULL), CERT, cert(ISSUER)));
  }

  @Test
  void refusesCertificatesThatAreNotVersionThreeInDer() {
    byte[] der = X509.encoded(LEAF.certificate());
    byte[] content = Arrays.copyOfRange(der, 4, der.length);
    List<Der> fields = Der.of(der).child(0).children();
    byte[] versionOne =
        join(fields.subList(1, 7).stream().map(Der::encoded).toArray(byte[][]::new));
    for (byte[] faulty :
        List.of(
            new byte[0],
            join(der, new byte[1]),
            Certificates.toPem(List.of(LEAF.certificate())).getBytes(UTF_8),
            join(new byte[] {0x30, (byte) 0x80}, content, new byte[2]),
            join(new byte[] {0x30, (byte) 0x83, 0, der[2], der[3]}, content),
            StrictDer.frame(
                0x30,
                join(
                    StrictDer.frame(0x30, versionOne),
                    Der.of(der).child(1).encoded(),
                    Der.of(der).child(2).encoded())))) {
      assertUnparsed(Reason.CERT_UNREADABLE, LABEL, ENTRY, map(CERT, bytes(faulty)));
    }
  }

  @Test
  void holdsDerToItsFramingAndLimits() throws IOException {
    for (int length : new int[] {0, 127, 128, 255, 256, 65_536}) {
      byte[] framed = StrictDer.frame(4, new byte[length]);
      assertArrayEquals(new DEROctetString(new byte[length]).getEncoded(), framed);
      assertEquals(length, StrictDer.of(framed).octets().length);
    }
    assertEquals(0x30, StrictDer.of(nested(Der.MAX_DEPTH - 1, NULL)).tag());
    byte[] many =
        StrictDer.frame(0x30, join(Collections.nCopies(19_000, NULL).toArray(byte[][]::new)));
    byte[] indefinite = HexFormat.of().parseHex("3080".repeat(20_000) + "0000".repeat(20_000));
    for (byte[] faulty :
        List.of(
            join(new byte[] {4, (byte) 0x81, 127}, new byte[127]),
            new byte[] {0x24, 2, 4, 0},
            nested(Der.MAX_DEPTH, NULL),
            nested(20, StrictDer.frame(4, nested(20, StrictDer.frame(4, new byte[9000])))),
            StrictDer.frame(0x30, join(many, many, many)),
            StrictDer.frame(4, indefinite),
            StrictDer.frame(3, join(new byte[1], indefinite)))) {
      assertThrows(IOException.class, () -> StrictDer.of(faulty));
    }
  }

  @Test
  void aStackOverflowInALibraryIsARefusal() {
    assertRefused(
        Reason.OCSP_MALFORMED,
        () ->
            UntrustedAsn1.parse(
                Reason.OCSP_MALFORMED,
                "x",
                "y",
                () -> {
                  throw new StackOverflowError();
                }));
  }

  @Test
  void keepsItsLimits() throws IOException {
    List<byte[]> items = new ArrayList<>(List.of(LABEL));
    items.addAll(Collections.nCopies(64, ENTRY));
    assertEquals(64, CertChain.parse(array(items.toArray(byte[][]::new))).certificates().size());
    items.add(ENTRY);
    assertUnparsed(Reason.CHAIN_TOO_LARGE, items.toArray(byte[][]::new));
    byte[][] keys =
        IntStream.range(100, 356)
            .mapToObj(i -> Stream.of(text("" + i), LABEL))
            .flatMap(pair -> pair)
            .toArray(byte[][]::new);
    byte[][] withCert =
        Stream.concat(Stream.of(keys), Stream.of(CERT, cert(LEAF))).toArray(byte[][]::new);
    assertUnparsed(Reason.CHAIN_TOO_LARGE, LABEL, map(withCert));
    assertEquals(CertChain.MAX_BYTES, padded(CertChain.MAX_BYTES).encodedLength());
    assertRefused(Reason.CHAIN_TOO_LARGE, () -> padded(CertChain.MAX_BYTES + 1));
    assertPasses(trusting(ROOT).check(padded(102_400), HOST, NOW));
    assertFails(
        trusting(ROOT).check(padded(102_401), HOST, NOW), Reason.CHAIN_TOO_LARGE_FOR_BROWSER);
  }

  @Test
  @Tag("slow")
  void noChangedOrCutChainIsTrustedOrThrowsAnythingElse() throws IOException {
    DevCa ca = DevCa.create(InstantSource.fixed(NOW));
    byte[] good = ca.issue(HOST).chain().encoded();
    Random random = new Random(1);
    for (int at = 0; at < good.length; at++) {
      byte[] cut = Arrays.copyOf(good, at);
      assertThrows(SxgException.class, () -> CertChain.parse(cut));
      byte[] changed = good.clone();
      changed[at] ^= (byte) (1 << random.nextInt(8));
      List<Check> checks;
      try {
        CertChain chain = CertChain.parse(changed);
        chain.ocsp().ifPresent(OcspAnswer::midpoint);
        checks = ca.trust().check(chain, HOST, NOW);
      } catch (SxgException e) {
        checks = e.report().failures();
      }
      assertFalse(
          failures(checks).isEmpty(),
          "byte "
              + at
              + " of "
              + HexFormat.of()
                  .formatHex(changed, Math.max(at - 8, 0), Math.min(at + 8, good.length)));
    }
  }

  private static CertChain padded(int size) throws SxgException {
    byte[] first = map(CERT, cert(LEAF), text("ocsp"), bytes(new Answer(LEAF, ISSUER).encoded()));
    int overhead =
        array(LABEL, first, map(text("p"), bytes(new byte[70_000]), CERT, cert(ISSUER))).length
            - 70_000;
    return CertChain.parse(
        array(LABEL, first, map(text("p"), bytes(new byte[size - overhead]), CERT, cert(ISSUER))));
  }

  private static byte[] nested(int levels, byte[] core) {
    return levels == 0 ? core : StrictDer.frame(0x30, nested(levels - 1, core));
  }
}
