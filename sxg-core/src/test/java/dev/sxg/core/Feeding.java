package dev.sxg.core;

import static dev.sxg.core.Fixture.PUBLISHER;
import static dev.sxg.core.Fixture.URL;
import static dev.sxg.core.Fixture.signer;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;

/** Ways to feed an exchange, and to see what came of it. */
final class Feeding {
  static final AsyncChainSource AT_ONCE =
      (url, force) -> CompletableFuture.completedFuture(PUBLISHER.chain());

  private Feeding() {}

  static byte[] randomBytes(int size) {
    byte[] bytes = new byte[size];
    new Random(size).nextBytes(bytes);
    return bytes;
  }

  static byte[] signed(byte[] payload, int recordSize) throws IOException {
    return signer()
        .recordSize(recordSize)
        .build()
        .sign(Exchange.of(URL, "text/plain", Payload.of(payload)));
  }

  static ExchangeFeed.Receiver into(ByteArrayOutputStream out) {
    return proven -> Channels.newChannel(out).write(proven);
  }

  /** Returns the report of a stage that has succeeded or been refused. */
  static Report report(CompletionStage<Report> stage) {
    assertTrue(stage.toCompletableFuture().isDone());
    try {
      return stage.toCompletableFuture().join();
    } catch (CompletionException e) {
      return assertInstanceOf(SxgException.class, e.getCause()).report();
    }
  }

  static Report feedWhole(ExchangeFeed feed, byte[] exchange) {
    return report(feed.write(ByteBuffer.wrap(exchange)).thenCompose(done -> feed.end()));
  }
}
