package dev.sxg.jetty.gateway;

import static dev.sxg.testing.Eventually.await;
import static dev.sxg.testing.ScriptedServer.page;
import static dev.sxg.testing.ScriptedServer.response;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.core.Expect;
import dev.sxg.core.ValidityData;
import dev.sxg.jetty.gateway.internal.signing.WithdrawnVersions;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.testing.Wire;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ValidityTest extends Rig {
  private static final Expect PAGE = Expect.url(ORIGIN + "/pub/a");
  private static final byte[] EMPTY_MAP = {(byte) 0xA0};

  private static String validityUrl(Wire reply) throws IOException {
    return head(reply).signatures().get(0).validityUrl();
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1 << 24})
  void refreshesAnExpiredCopyOfTheCurrentVersion(long cacheSize) throws IOException {
    start(gateway -> gateway.cacheSize(cacheSize));
    byte[] old = ask("/pub/a").body();
    advance(Duration.ofDays(2));
    assertTrue(verifier().verify(old, PAGE).failed(Reason.SIGNATURE_EXPIRED));
    ByteArrayOutputStream fresh = new ByteArrayOutputStream();
    verifier().refresh(new ByteArrayInputStream(old), PAGE, this::validity, fresh);
    assertTrue(verifier().verify(fresh.toByteArray(), PAGE).isValid());
  }

  @Test
  void hasNoNewsOfAVersionThatIsUnknownOrOutOfReach() throws IOException {
    GatewayServer signer = start();
    String url = validityUrl(ask("/pub/a"));
    assertEquals(1, validity(url).signatures().size());
    start();
    assertArrayEquals(EMPTY_MAP, validity(url).encoded());
    assertEquals(url, validityUrl(ask("/pub/a")), "replicas agree on a version's URL");

    server = signer;
    advance(Duration.ofSeconds(61));
    for (String response : List.of(response(404, ""), response(500, ""), "junk\n")) {
      backend.always(response);
      assertArrayEquals(EMPTY_MAP, validity(url).encoded());
    }
  }

  @Test
  void pointsToANewerVersionWithoutProlongingOrWithdrawingTheOld() throws IOException {
    start();
    Wire old = ask("/pub/a");
    backend.always(page("changed"));
    advance(Duration.ofSeconds(61));
    ValidityData data = validity(validityUrl(old));
    Wire current = ask("/pub/a");
    assertNotEquals(validityUrl(old), validityUrl(current));
    assertEquals(current.body().length, data.updateSize().orElseThrow());
    assertEquals(head(old).signatures().toString(), data.signatures().toString());
    assertTrue(verifier().verify(old.body(), PAGE).isValid());
    assertFalse(validity(validityUrl(current)).hasUpdate());
  }

  @Test
  void withdrawsWhatTheOperatorLists() throws Exception {
    Path list = Files.writeString(folder.resolve("withdrawn.txt"), "# none yet\n");
    start(gateway -> gateway.withdrawals(list));
    Wire bad = ask("/pub/a");
    String url = validityUrl(bad);
    Files.writeString(list, url + "  # wrong price\r\n", UTF_16);
    await("the withdrawal", () -> validity(url).isWithdrawn());
    assertTrue(verifier().verify(bad.body(), PAGE).failed(Reason.VALIDITY_WITHDRAWN));
    assertPlain("hello", ask("/pub/a"));
    backend.always(page("mended"));
    assertEquals("mended", signedText("/pub/a"));

    Files.writeString(list, "oops\n");
    await("the complaint", () -> admin("/health").text().contains("line 1 is not a version"));
    assertTrue(validity(url).isWithdrawn());
    SxgException refusal =
        assertThrows(SxgException.class, () -> start(gateway -> gateway.withdrawals(list)));
    assertEquals(WithdrawnVersions.UNREADABLE, refusal.reason());

    Files.writeString(list, "\uFEFF " + head(bad).version());
    start(gateway -> gateway.withdrawals(list));
    assertTrue(validity(url).isWithdrawn(), "a replica that never saw it says so too");
  }

  @Test
  void servesItsChainAndNothingElseUnderThatPath() throws IOException {
    start();
    CertChain chain = keeper.current().orElseThrow().chain();
    String path = "/.well-known/sxg/certs/" + chain.name() + ".cbor";
    now = chain.ocsp().orElseThrow().midpoint().minusSeconds(90);
    Wire reply = get(path);
    assertArrayEquals(chain.encoded(), reply.body());
    assertEquals(CertChain.MEDIA_TYPE, reply.header("content-type"));
    assertEquals("public, max-age=90", reply.header("cache-control"));
    assertEquals(405, Wire.send(server.port(), "PUT " + path, "").status());
    assertEquals(404, get(path.replace(chain.name(), "A".repeat(43))).status());
    assertEquals(404, get("/.well-known/sxg/certs/../key.cbor").status());
    assertEquals(List.of(), backend.requests());
  }
}
