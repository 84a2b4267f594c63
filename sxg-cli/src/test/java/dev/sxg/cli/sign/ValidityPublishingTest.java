package dev.sxg.cli.sign;

import static dev.sxg.cli.sign.Site.assertRefused;
import static dev.sxg.cli.sign.Site.assertSays;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.DevCa;
import dev.sxg.cert.Keys;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.ValidityData;
import dev.sxg.core.internal.format.WellKnown;
import dev.sxg.report.Reason;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ValidityPublishingTest {
  @TempDir Path home;
  private Site site;
  private ExchangeHead first;

  @BeforeEach
  void signed() throws IOException {
    site =
        new Site(home)
            .put("d/index.html", "<link rel=stylesheet href=../s.css>")
            .put("s.css", "p{}");
    site.sign("--validity-data").succeeded();
    first = site.head("d/index.html");
  }

  @Test
  void turningItOffRemovesTheDataAndIsRemembered() throws IOException {
    site.sign("--no-validity-data").succeeded();
    site.renew().succeeded();
    assertFalse(Files.exists(site.out.resolve(WellKnown.VALIDITY)));
    site.sign("--validity-data", "--validity-url", Site.URL + "v").exitedWith(2);
  }

  @Test
  void withdrawTakesThePathAsTheShellCompletesIt() throws IOException {
    site.run("withdraw out out/d/index.html.sxg").succeeded();
    assertEquals(Set.of("s.css"), site.names());
    assertTrue(site.validity(first).isWithdrawn());
  }

  @Test
  void earlierVersionsCanBeWithdrawnAlone() throws IOException {
    assertSays(site.run("withdraw out d/ --earlier").exitedWith(2), "no earlier version");
    site.put("d/index.html", "corrected").sign().succeeded();
    site.run("withdraw out d/ --earlier").succeeded();
    site.renew().succeeded();
    assertTrue(site.validity(first).isWithdrawn());
    assertFalse(site.validity(site.head("d/index.html")).isWithdrawn());
    site.put("d/index.html", "<link rel=stylesheet href=../s.css>");
    assertSays(site.sign().succeeded(), "skipped d/index.html: it was withdrawn");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " --validity current.cbor"})
  void thePublishersDataLeavesACosignatureAlone(String flags) throws IOException {
    DevCa.open(home.resolve(".sxg-dev"), InstantSource.fixed(site.now)).issue("auditor.example");
    site.run(
            "cosign out/d/index.html.sxg --offline --dev --sign-key .sxg-dev/key.pem"
                + " --sign-cert .sxg-dev/cert.cbor -o both.sxg")
        .succeeded();
    String cosignature = ExchangeHead.read(home.resolve("both.sxg")).signatures().get(1).toString();
    String refresh = "refresh out/both.sxg --dev --offline --profile draft" + flags;
    Files.write(home.resolve("current.cbor"), site.validity(first).encoded());
    Files.copy(home.resolve("both.sxg"), site.exchange("both"));
    assertSays(site.run(refresh).succeeded(), "no news");

    Files.delete(site.exchange("both"));
    site.pass(Duration.ofDays(1));
    site.renew().succeeded();
    Files.write(home.resolve("current.cbor"), site.validity(first).encoded());
    Files.copy(home.resolve("both.sxg"), site.exchange("both"));
    assertSays(site.run(refresh).succeeded(), "refreshed");
    assertEquals(
        List.of(site.head("d/index.html").signatures().get(0).toString(), cosignature),
        site.head("both").signatures().stream().map(Object::toString).toList());
  }

  @Test
  void aPinnedKeysValidityUrlWithdrawsFromAnyOrigin() throws IOException {
    Keys.write(Keys.generateEd25519(), home.resolve("ed.pem"));
    Files.write(home.resolve("gone.cbor"), ValidityData.withdrawn().encoded());
    String elsewhere = " --validity-url https://keys.example/v -o ";
    site.run("sign site/s.css --url https://example.org/s --key ed.pem" + elsewhere + "own.sxg")
        .succeeded();
    site.run("cosign out/s.css.sxg --offline --dev --sign-key ed.pem" + elsewhere + "second.sxg")
        .succeeded();
    String pinned = " --offline --profile draft --key ed.pem --validity gone.cbor";
    for (String file : List.of("own.sxg", "second.sxg")) {
      assertRefused(site.run("verify " + file + pinned), Reason.VALIDITY_WITHDRAWN);
      assertRefused(site.run("refresh " + file + pinned), Reason.VALIDITY_WITHDRAWN);
      assertRefused(site.run("refresh " + file + pinned + " --at +8d"), Reason.VALIDITY_WITHDRAWN);
    }
  }

  @Test
  void refusesAWithdrawalThatNoHolderWouldSee() throws IOException {
    assertSays(site.run("withdraw out nothing.html").exitedWith(2), "has no exchange");
    site.sign("--validity-url", Site.URL + "v").succeeded();
    assertRefused(site.run("withdraw out s.css"), Reason.SIGNATURE_VALIDITY_URL);
    assertEquals("p{}", site.text("s.css"));
  }
}
