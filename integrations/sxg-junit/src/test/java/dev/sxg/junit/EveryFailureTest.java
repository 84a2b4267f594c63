package dev.sxg.junit;

import static dev.sxg.junit.SxgAssertions.assertFails;
import static dev.sxg.junit.SxgAssertions.assertRefuses;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.Certificates;
import dev.sxg.cert.CtLogList;
import dev.sxg.cert.DevCa;
import dev.sxg.cert.TrustPolicy;
import dev.sxg.core.Expect;
import dev.sxg.core.FailingExchanges;
import dev.sxg.core.Profile;
import dev.sxg.core.Signer;
import dev.sxg.core.Verifier;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import java.io.IOException;
import java.lang.reflect.Field;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(SxgExtension.class)
class EveryFailureTest {
  private static final String URL = "https://shop.example/";

  /** The codes that no exchange and chain can cause by themselves, by what does cause them. */
  private static final Set<Reason> CAUSED_OTHERWISE =
      Set.of(
          // How the exchange is delivered.
          Reason.OUTER_CONTENT_TYPE,
          Reason.OUTER_NOSNIFF,
          Reason.OUTER_TYPE_FOR_BROWSER,
          Reason.OUTER_ATTACHMENT,
          Reason.OUTER_CONFLICT,
          Reason.OUTER_INSECURE,
          Reason.FETCH_FAILED,
          Reason.FETCH_REFUSED,
          Reason.PAYLOAD_UNREADABLE,
          Reason.HEADERS_SIGNED_LIST,
          // What the verifier is set up with, or asked for.
          Reason.VARIANTS_MISMATCH,
          Reason.SIGNATURE_KEY_NOT_PINNED,
          Reason.SIGNATURE_THIRD_PARTY,
          Reason.SCT_LOGS_UNAVAILABLE,
          Reason.SCT_LOG_LIST,
          // Validity data.
          Reason.VALIDITY_MALFORMED,
          Reason.VALIDITY_UNAVAILABLE,
          Reason.VALIDITY_WITHDRAWN,
          Reason.VALIDITY_NO_NEWS,
          // Signing, renewing and stapling.
          Reason.KEY_UNREADABLE,
          Reason.KEY_PASSPHRASE,
          Reason.KEY_TYPE,
          Reason.KEY_MISMATCH,
          Reason.KEY_FAILED,
          Reason.PAYLOAD_CHANGED,
          Reason.EXCHANGE_NOT_OWN,
          Reason.CHAIN_MISSING_ISSUER,
          Reason.OCSP_UNAVAILABLE,
          // Nothing: these are skipped, and never fail.
          Reason.SIGNATURE_NOT_TRIED,
          Reason.SIGNATURE_NOT_CURRENT);

  private static final Set<Reason> CHANGE_THE_URL =
      Set.of(Reason.URL_CREDENTIALS, Reason.URL_NONCHARACTER);

  @TestFactory
  List<DynamicTest> eachCodeIsProducedOrListed(SxgKit kit) throws IllegalAccessException {
    List<DynamicTest> tests = new ArrayList<>();
    for (Field field : Reason.class.getFields()) {
      if (field.get(null) instanceof Reason reason) {
        tests.add(DynamicTest.dynamicTest(reason.code(), () -> check(kit, reason)));
      }
    }
    assertEquals(FailingExchanges.reasons().size() + CAUSED_OTHERWISE.size(), tests.size());
    return tests;
  }

  private static void check(SxgKit kit, Reason reason) throws IOException {
    if (CAUSED_OTHERWISE.contains(reason)) {
      assertThrows(IllegalArgumentException.class, () -> kit.failing(reason, URL));
      return;
    }
    byte[] exchange = kit.failing(reason, URL);
    Report report = kit.verify(exchange, URL);
    assertFalse(report.isValid());
    assertEquals(
        CHANGE_THE_URL.contains(reason) ? Set.of(reason, Reason.URL_UNEXPECTED) : Set.of(reason),
        failures(report.checks()),
        report::toString);
    if (reason.isBrowserOnly()) {
      Verifier draft =
          Verifier.builder(kit.ca().trust())
              .chains(kit.chains())
              .clock(kit.clock())
              .profile(Profile.DRAFT)
              .build();
      SxgAssertions.assertValid(draft.verify(exchange, Expect.anyUrl()));
    }
  }

  @Test
  void refusesACookie(SxgKit kit) throws IOException {
    byte[] page = kit.failing(Reason.HEADERS_STATEFUL, "https://example.org/");
    assertFails(Reason.HEADERS_STATEFUL, kit.verify(page, "https://example.org/"));
  }

  @Test
  void theSignerRefusesAnOrdinaryCertificate(DevCa ca) throws IOException {
    DevCa.Identity ordinary = ca.issueUnfit(Reason.CERT_NO_EXTENSION, "example.org");
    assertRefuses(
        Reason.CERT_NO_EXTENSION, () -> Signer.builder(ordinary.key(), ordinary.chain()).build());
  }

  @Test
  void anyUrlAndAnyLaterTimeWillDo(SxgKit kit) throws IOException {
    kit.clock().advance(Duration.ofDays(20_000));
    for (String url :
        List.of("https://other.invalid/", "https://[::1]:8443/a?b", "https://bücher.example/ü")) {
      for (Reason reason :
          List.of(Reason.CERT_HOST, Reason.SIGNATURE_VALIDITY_ORIGIN, Reason.URL_UNEXPECTED)) {
        assertEquals(Set.of(reason), failures(kit.verify(kit.failing(reason, url), url).checks()));
      }
    }
    assertRefuses(Reason.URL_INVALID, () -> kit.failing(Reason.CERT_HOST, "http://example.org/"));
  }

  @Test
  void aStoredCaMakesEachFaultAndStoresNone(@TempDir Path folder) throws IOException {
    Instant now = Instant.parse("2030-01-01T00:00:00Z");
    DevCa ca = DevCa.open(folder, InstantSource.fixed(now));
    CertChain fit = ca.issue("example.org").chain();
    for (Reason fault : DevCa.faults()) {
      CertChain unfit = ca.issueUnfit(fault, "example.org").chain();
      assertEquals(
          fault.equals(Reason.SCT_MALFORMED) ? Set.of(fault, Reason.SCT_POLICY) : Set.of(fault),
          failures(ca.trust().check(unfit, "example.org", now)));
    }
    new FailingExchanges(ca, InstantSource.fixed(now)).make(Reason.URL_INVALID, URL);
    assertEquals(fit, CertChain.read(folder.resolve("cert.cbor")));
    assertThrows(
        IllegalArgumentException.class, () -> ca.issueUnfit(Reason.URL_INVALID, "example.org"));
  }

  @Test
  void theFilesAreEnoughToJudgeBy(@TempDir Path folder) throws IOException {
    // As an earlier run that was cut short would leave it.
    String columns = "version\tfile\tverdict\tcode\tprofile\turl\tat\tcert-url\tchain";
    Files.writeString(folder.resolve("index.tsv"), columns + "\r\n");
    FailingExchanges.write(folder, URL, Instant.parse("2030-01-01T00:00:00.5Z"));
    List<String> lines = Files.readAllLines(folder.resolve("index.tsv"));
    assertEquals(columns, lines.get(0));
    assertEquals(FailingExchanges.reasons().size() + 2, lines.size());
    TrustPolicy trust =
        TrustPolicy.roots(Certificates.read(folder.resolve("root.pem")))
            .requireTransparency(CtLogList.read(folder.resolve("ct-logs.json")));
    for (String line : lines.subList(1, lines.size())) {
      String[] row = line.split("\t", -1);
      assertEquals("1", row[0]);
      Report report =
          Verifier.builder(trust)
              .profile(Profile.valueOf(row[4].toUpperCase(Locale.ROOT)))
              .clock(InstantSource.fixed(Instant.parse(row[6])))
              .chains(
                  (url, force) -> {
                    if (!url.equals(row[7])) {
                      throw new IOException("not in the index");
                    }
                    return CertChain.parse(Files.readAllBytes(folder.resolve(row[8])));
                  })
              .build()
              .verify(Files.readAllBytes(folder.resolve(row[1])), Expect.url(row[5]));
      assertEquals(row[2], report.toMap().get("verdict"), line);
      assertEquals(
          !row[3].isEmpty(),
          report.failures().stream().anyMatch(check -> check.reason().code().equals(row[3])),
          line);
    }
  }

  @Test
  void theFilesReplaceNobodyElses(@TempDir Path folder) throws IOException {
    Path root = Files.writeString(folder.resolve("root.pem"), "mine");
    IOException refusal =
        assertThrows(IOException.class, () -> FailingExchanges.write(folder, URL, Instant.now()));
    assertTrue(refusal.getMessage().contains("empty folder"));
    assertEquals("mine", Files.readString(root));
  }

  private static Set<Reason> failures(List<Check> checks) {
    return checks.stream().filter(Check::isFailed).map(Check::reason).collect(Collectors.toSet());
  }
}
