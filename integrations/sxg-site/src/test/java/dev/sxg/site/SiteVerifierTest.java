package dev.sxg.site;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.DevCa;
import dev.sxg.cert.TrustPolicy;
import dev.sxg.core.Delivery;
import dev.sxg.core.Exchange;
import dev.sxg.core.Expect;
import dev.sxg.core.Payload;
import dev.sxg.core.Serving;
import dev.sxg.core.Signer;
import dev.sxg.core.Verifier;
import dev.sxg.report.Diagnosis;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import dev.sxg.report.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SiteVerifierTest {
  private static final String SITE = "https://example.org/";

  @TempDir Path out;
  private final DevCa ca = DevCa.create(InstantSource.system());
  private Signer signer;
  private SiteVerifier verifier;

  @BeforeEach
  void publishChain() throws IOException {
    DevCa.Identity identity = ca.issue("example.org");
    String chain = Serving.chainPath(identity.chain());
    Files.createDirectories(out.resolve(chain).getParent());
    Files.write(out.resolve(chain), identity.chain().encoded());
    signer = Signer.builder(identity.key(), identity.chain()).certUrl(SITE + chain).build();
    verifier = SiteVerifier.of(Verifier.builder(ca.trust()).build());
  }

  private Path sign(String file, String path, String text) throws IOException {
    signer.sign(Exchange.of(SITE + path, "text/plain", Payload.of(text)), out.resolve(file));
    return out.resolve(file);
  }

  @Test
  void theManualsExampleFindsTheFoldersChain() throws IOException {
    sign("index.html.sxg", "", "home");
    TrustPolicy trust = ca.trust();
    SiteVerifier verifier =
        SiteVerifier.of(Verifier.builder(trust).build()).withSiteUrl("https://example.org/");
    SiteReport report = verifier.verify(out);
    Map<Path, Diagnosis> advice = SiteLinter.create().lintFolder(out);
    assertTrue(report.isValid(), report::toString);
    assertTrue(report.validUntil().isPresent());
    assertEquals(report.reports().keySet(), advice.keySet());
  }

  @Test
  void aFileInAnothersPlaceIsInvalidOnlyUnderASiteUrl() throws IOException {
    Path swapped = sign("a.sxg", "b", "b");
    assertTrue(verifier.verify(out).isValid());
    SiteReport report = verifier.withSiteUrl(SITE).verify(out);
    assertEquals(Verdict.INVALID, report.verdict());
    assertTrue(report.reports().get(swapped).failed(Reason.URL_UNEXPECTED));
  }

  @Test
  void aSecurityTxtForAnotherUrlIsRefusedEverywhere() throws IOException {
    Path file =
        sign(
            ".well-known/security.txt.sxg",
            ".well-known/security.txt",
            "Canonical: https://other.example/.well-known/security.txt\n");
    Report alone = verifier.verify(file, Expect.anyUrl());
    assertEquals(
        List.of("disclosure.canonical"),
        alone.failures().stream().map(check -> check.reason().code()).toList());
    assertEquals(alone.toJson(), verifier.verify(out).reports().get(file).toJson());
    SiteVerifier local = verifier.withChainsFrom(SignedFolder.open(out));
    SxgException refusal =
        assertThrows(
            SxgException.class,
            () -> local.open(Delivery.file(Files.newInputStream(file)), Expect.anyUrl()));
    assertEquals("disclosure.canonical", refusal.reason().code());
  }

  @Test
  void aFolderWithNoExchangeIsInvalid() throws IOException {
    assertTrue(verifier.verify(out).reports().get(out).failed(SiteReport.EMPTY));
  }
}
