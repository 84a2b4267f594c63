package dev.sxg.cert;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TokenReloaderTest {
  private Instant now = Instant.now();
  private DevCa.Identity renewal;
  private int opened;

  @BeforeEach
  void issue() throws IOException {
    renewal = DevCa.create(() -> now).issue("example.org");
  }

  @Test
  void findsAKeyThatComesAfterItsCertificate() throws IOException {
    SigningKey old = Keys.of(Keys.generateP256());
    Queue<SigningKey> inToken = new ArrayDeque<>(List.of(old, renewal.key()));
    TokenReloader reloader = new TokenReloader(chain -> inToken.remove(), () -> now);
    assertSame(old, reloader.load(renewal.chain()));
    assertSame(old, reloader.load(renewal.chain()));
    now = now.plusSeconds(5);
    assertSame(renewal.key(), reloader.load(renewal.chain()));
  }

  @ParameterizedTest
  @CsvSource({"true, 1", "false, 3"})
  void triesAgainUnlessThePinWasRefused(boolean pin, int tries) {
    Reason reason = pin ? Reason.KEY_PASSPHRASE : Reason.KEY_UNREADABLE;
    TokenReloader reloader =
        new TokenReloader(
            chain -> {
              opened++;
              throw new SxgException(reason, "the token refused", "see to it");
            },
            () -> now);
    for (int i = 0; i < 3; i++) {
      assertEquals(
          reason, assertThrows(SxgException.class, () -> reloader.load(renewal.chain())).reason());
      now = now.plusSeconds(5);
    }
    assertEquals(tries, opened);
  }
}
