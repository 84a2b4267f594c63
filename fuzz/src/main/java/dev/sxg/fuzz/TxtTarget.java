package dev.sxg.fuzz;

import static dev.sxg.fuzz.Target.require;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.disclosure.txt.TxtBuilder;
import dev.sxg.disclosure.txt.TxtChecker;
import dev.sxg.disclosure.txt.TxtException;
import dev.sxg.disclosure.txt.TxtKind;
import dev.sxg.disclosure.txt.TxtReport;
import dev.sxg.disclosure.txt.TxtSigner;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Date;
import java.util.List;
import org.bouncycastle.openpgp.PGPException;
import org.bouncycastle.openpgp.api.bc.BcOpenPGPApi;

/** security.txt and canary.txt, bare and signed. A good signature must cover a seed's fields. */
final class TxtTarget implements Target {
  private static final String URL = Site.URL + ".well-known/security.txt";
  private static final List<String> FIELDS =
      List.of(
          "Contact",
          "Expires",
          "Canonical",
          "Encryption",
          "Acknowledgments",
          "Policy",
          "Hiring",
          "CSAF",
          "Preferred-Languages");

  private final byte[] bare;
  private final byte[] signed;
  private final TxtChecker strict;
  private final List<List<String>> signedFields;

  TxtTarget(Path folder) throws IOException {
    try {
      bare =
          TxtBuilder.of(TxtKind.SECURITY)
              .comment("Grüße")
              .contact("mailto:security@" + Site.HOST)
              .contact("tel:+1-201-555-0123")
              .canonical(URL)
              .encryption("dns:key." + Site.HOST + "?type=OPENPGPKEY")
              .policy("https://[2001:db8::1]:8443/a%20b?c#d")
              .csaf(Site.URL + "provider-metadata.json")
              .language("en")
              .language("zh-Hant-TW")
              .expires(Site.NOW.plusSeconds(9_000_000))
              .build(Site.NOW);
      TxtSigner signer =
          TxtSigner.read(new ByteArrayInputStream(secretKey(folder)), () -> new char[0]);
      signed = signer.sign(bare, TxtKind.SECURITY, Site.NOW);
      strict = TxtChecker.of(TxtKind.SECURITY).signedBy(signer.publicKeys());
    } catch (TxtException | PGPException e) {
      throw new IOException("the seeds could not be made", e);
    }
    signedFields = fields(strict.check(signed, Site.NOW));
  }

  @SuppressWarnings("JavaUtilDate") // Bouncy Castle takes nothing else.
  private static byte[] secretKey(Path folder) throws IOException, PGPException {
    Path file = folder.resolve("key.pgp");
    if (!Files.exists(file)) {
      Files.write(
          file,
          new BcOpenPGPApi()
              .generateKey(4, Date.from(Site.NOW.minusSeconds(60)))
              .classicKey("security@" + Site.HOST)
              .build()
              .getEncoded());
    }
    return Files.readAllBytes(file);
  }

  @Override
  public List<byte[]> seeds() {
    String text = new String(signed, UTF_8);
    // Armor may omit its checksum, which would otherwise turn away every mutated packet.
    String unsummed = text.replaceAll("(?m)^=.{4}\\R", "");
    return List.of(
        bare,
        signed,
        unsummed.getBytes(UTF_8),
        unsummed.replaceAll("\\R", "\r\n").replace("Policy", "- Policy").getBytes(UTF_8));
  }

  @Override
  public boolean accepts(byte[] input) {
    TxtReport report = strict.check(input, Site.NOW, URL);
    require(
        !report.isValid() || fields(report).equals(signedFields), "only what was signed verifies");
    TxtChecker.of(TxtKind.CANARY).check(input, Site.NOW);
    return report.claimsSignature()
        ? report.isValid()
        : TxtChecker.of(TxtKind.SECURITY).check(input, Site.NOW).isValid();
  }

  private static List<List<String>> fields(TxtReport report) {
    return FIELDS.stream().map(report::values).toList();
  }
}
