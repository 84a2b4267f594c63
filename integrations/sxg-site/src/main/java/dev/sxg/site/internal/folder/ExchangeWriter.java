package dev.sxg.site.internal.folder;

import dev.sxg.cert.internal.support.AtomicFile;
import dev.sxg.core.Exchange;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Signer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;

/** Publishes exchanges, each only once the record knows its version. Thread-safe. */
public record ExchangeWriter(Workspace folder, ValidityStore validity, Instant now) {
  private static final int SMALL = 65_536;

  /**
   * Signs a response with a payload of this size, and puts it in the place of a source's exchange.
   */
  public ExchangeHead write(
      String name, Signer signer, Exchange response, long size, Duration lifetime)
      throws IOException {
    try (AtomicFile file = AtomicFile.create(folder.prepare(name))) {
      ExchangeHead head;
      if (size > SMALL) {
        head = signer.sign(response, file.handOver());
      } else {
        // A small exchange takes one write this way, in place of three.
        byte[] exchange = signer.sign(response);
        file.stream().write(exchange);
        head = ExchangeHead.read(new ByteArrayInputStream(exchange));
      }
      validity.announce(name, head, lifetime, now);
      file.commit();
      return head;
    }
  }
}
