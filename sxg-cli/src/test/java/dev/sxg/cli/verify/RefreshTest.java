package dev.sxg.cli.verify;

import static dev.sxg.cli.verify.Loopback.typed;
import static dev.sxg.cli.verify.Publisher.NOW;
import static dev.sxg.cli.verify.Publisher.failures;
import static dev.sxg.cli.verify.Publisher.page;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.core.Exchange;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Signer;
import dev.sxg.core.ValidityData;
import dev.sxg.testing.Run;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RefreshTest {
  private static final String TEXT = "Still true. ".repeat(4000);

  private Publisher publisher;
  private Loopback web;
  private Path file;
  private byte[] original;
  private ValidityData newer;

  @BeforeEach
  void sign(@TempDir Path folder) throws IOException {
    publisher = new Publisher(folder);
    web = new Loopback(publisher);
    original = signer(0).sign(page(web.url("/a"), TEXT));
    file = publisher.write("a.sxg", original);
    newer = offer(TEXT);
  }

  @AfterEach
  void stop() {
    web.close();
  }

  @Test
  void makesAnExpiredExchangeValidAgain() {
    publish(newer);
    publisher.sxg("verify a.sxg --dev --at +2d").exitedWith(1);
    String said = refresh("--at +2d").succeeded().out();
    assertTrue(said.contains("refreshed: wrote a.sxg"), said);
    assertTrue(said.contains("expires 2030-01-13T12:00:00Z"), said);
    assertEquals(
        TEXT, publisher.sxg("verify a.sxg --dev --at +2d --payload-out -").succeeded().out());
  }

  @Test
  void leavesAWithdrawnExchangeAlone() throws IOException {
    publish(ValidityData.withdrawn().withUpdate(1234));
    String json = refuses(1, "--at +2d", "validity.withdrawn");
    assertTrue(json.contains("\"refreshed\":false,\"update\":true,\"updateSize\":1234"), json);
    refuses(1, "", "validity.withdrawn");
  }

  @Test
  void takesNoNewsAsGoodOnlyWhileTheExchangeHolds() throws IOException {
    publish(ValidityData.noNews());
    assertTrue(refresh("").succeeded().out().contains("no news"));
    refresh("-o copy.sxg").succeeded();
    assertArrayEquals(original, Files.readAllBytes(publisher.folder.resolve("copy.sxg")));
    refuses(1, "--at +2d", "signature.expired", "validity.no-news");
  }

  @Test
  void tellsOfAnUpdate() {
    publish(newer.withUpdate(5557));
    assertTrue(refresh("--at +2d").succeeded().out().contains("of about 5557 bytes"));
  }

  @Test
  void verifiesBeforeItWrites() throws IOException {
    publish(offer("Another version"));
    refuses(1, "--at +2d", "signature.mismatch");
    publish(newer);
    refuses(1, "--at +2d --url " + web.url("/b"), "url.unexpected");
    original[original.length - 1] ^= 1;
    Files.write(file, original);
    refuses(1, "--at +2d", "payload.mismatch");
    assertEquals("", refresh("--at +2d -o -").exitedWith(1).out());
    refresh("--at +2d -o new.sxg").exitedWith(1);
    assertFalse(Files.exists(publisher.folder.resolve("new.sxg")));
  }

  @Test
  void isUndeterminedWithoutValidityData() throws IOException {
    refuses(3, "--at +2d", "validity.unavailable");
    publish(newer);
    refuses(3, "--at +2d --offline", "validity.unavailable");
  }

  @Test
  void worksOfflineFromStdinToStdout() throws IOException {
    publisher.write("validity", newer.encoded());
    ByteArrayOutputStream fresh = new ByteArrayOutputStream();
    String[] args = "refresh - --dev --offline --validity validity --at +2d".split(" ", -1);
    publisher.cli().stdin(original).runTo(fresh, args).succeeded();
    publisher.cli().stdin(fresh.toByteArray()).run("verify", "-", "--dev", "--at=+2d").succeeded();
    assertEquals(0, web.server.getRequestCount());
  }

  @Test
  void comparesCanonicalWithOrWithoutNews() throws IOException {
    String url = web.url("/.well-known/security.txt");
    Exchange moved = page(url, "Canonical: https://example.org/.well-known/security.txt\n");
    original = signer(0).sign(moved);
    Files.write(file, original);
    publish(ValidityData.noNews());
    refuses(1, "", "disclosure.canonical");
    byte[] later = signer(2).sign(moved);
    publish(ValidityData.of(ExchangeHead.read(new ByteArrayInputStream(later)).signatures()));
    assertTrue(refuses(1, "--at +2d", "disclosure.canonical").contains("\"refreshed\":false"));
  }

  private Signer signer(int day) throws IOException {
    return publisher
        .signer()
        .validityUrl(web.url("/validity"))
        .clock(() -> NOW.plus(Duration.ofDays(day)))
        .build();
  }

  private ValidityData offer(String text) throws IOException {
    byte[] later = signer(2).sign(page(web.url("/a"), text));
    return ValidityData.of(ExchangeHead.read(new ByteArrayInputStream(later)).signatures());
  }

  private void publish(ValidityData data) {
    web.serve("/validity", typed(ValidityData.MEDIA_TYPE, data.encoded()));
  }

  private Run refresh(String more) {
    return publisher.sxg(("refresh a.sxg --dev --trust tls.pem --allow-private " + more).strip());
  }

  private String refuses(int exitCode, String more, String... codes) throws IOException {
    String json = refresh("--json " + more).exitedWith(exitCode).out();
    assertEquals(List.of(codes), failures(json));
    assertArrayEquals(original, Files.readAllBytes(file));
    return json;
  }

  @Test
  void refusesADamagedChainFileThoughTheExchangeCarriesItsOwn() throws IOException {
    publish(newer);
    publisher.write("damaged.pem", new byte[] {'n', 'o'});
    refuses(1, "--chain damaged.pem", "cert.unreadable");
  }
}
