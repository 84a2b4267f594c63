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
import java.time.InstantSource;

/** Signs for an international host, and verifies under the host's ASCII name. */
final class SignAndVerify {
  public static void main(String[] arguments) throws IOException {
    DevCa ca = DevCa.create(InstantSource.system());
    DevCa.Identity publisher = ca.issue("xn--strae-oqa.example");
    Signer signer = Signer.builder(publisher.key(), publisher.chain()).build();
    String url = "https://Stra\u00dfe.example/";
    byte[] signed = signer.sign(Exchange.of(url, "text/plain", Payload.of("Hello")));

    Verifier verifier = Verifier.builder(ca.trust()).build();
    Expect ascii = Expect.url("https://xn--strae-oqa.example/");
    try (VerifiedExchange page = verifier.open(new ByteArrayInputStream(signed), ascii)) {
      page.body().transferTo(System.out);
    }
    System.out.flush();
  }
}
