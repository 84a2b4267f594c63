package dev.sxg.fuzz;

import dev.sxg.cert.DevCa;
import dev.sxg.cert.Keys;
import dev.sxg.core.Exchange;
import dev.sxg.core.Payload;
import dev.sxg.core.SignatureInfo;
import dev.sxg.core.Signer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;

/** A publisher with a development CA, at a fixed time. */
final class Site {
  static final String HOST = "example.test";
  static final String URL = "https://" + HOST + "/";
  static final Instant NOW = Instant.parse("2026-12-01T00:00:00Z");
  static final InstantSource CLOCK = InstantSource.fixed(NOW);

  final Path caFolder;
  final DevCa ca;
  final DevCa.Identity identity;

  Site(Path folder) throws IOException {
    caFolder = folder.resolve("ca");
    ca = DevCa.open(caFolder, CLOCK);
    identity = ca.issue(HOST, "*." + HOST);
  }

  Signer.Builder signer() {
    return Signer.builder(identity.key(), identity.chain()).clock(CLOCK);
  }

  /** Returns a signature by the certificate, and one by a bare key. */
  List<SignatureInfo> signatures() throws IOException {
    Signer bare = Signer.ed25519(Keys.of(Keys.generateEd25519())).clock(CLOCK).build();
    Exchange page = Exchange.of(URL, "text/html", Payload.of("page"));
    return List.of(
        signer().certUrl(URL + "chain").build().signResponse(page).head().signatures().get(0),
        bare.signResponse(page).head().signatures().get(0));
  }
}
