package org.example;

import dev.sxg.cert.DevCa;
import dev.sxg.core.Exchange;
import dev.sxg.core.Expect;
import dev.sxg.core.Payload;
import dev.sxg.core.Signer;
import dev.sxg.core.VerifiedExchange;
import dev.sxg.core.Verifier;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.InstantSource;

/** The README's example. */
final class Hello {
  static void run(OutputStream out) throws IOException {
    DevCa ca = DevCa.create(InstantSource.system());
    DevCa.Identity publisher = ca.issue("example.org");
    Signer signer = Signer.builder(publisher.key(), publisher.chain()).build();
    String url = "https://example.org/hello";
    byte[] signed = signer.sign(Exchange.of(url, "text/plain", Payload.of("Hello")));

    Verifier verifier = Verifier.builder(ca.trust()).build();
    try (VerifiedExchange page = verifier.open(new ByteArrayInputStream(signed), Expect.url(url))) {
      page.body().transferTo(out); // each record is proven before it is handed over
    }
  }
}
