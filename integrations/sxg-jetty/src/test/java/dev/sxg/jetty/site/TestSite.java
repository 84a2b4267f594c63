package dev.sxg.jetty.site;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.DevCa;
import dev.sxg.core.Exchange;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Payload;
import dev.sxg.core.Serving;
import dev.sxg.core.Signer;
import dev.sxg.core.internal.http.Link;
import dev.sxg.core.internal.http.Preloads;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A signed folder and its sources, made file by file. */
final class TestSite {
  static final Instant NOW = Instant.parse("2026-03-01T12:00:00Z");
  static final InstantSource CLOCK = InstantSource.fixed(NOW);
  static final DevCa CA = DevCa.create(CLOCK);
  static final String HTML = "text/html; charset=utf-8";

  final Path signed;
  final Path sources;
  final CertChain chain;
  private final String base;
  private final Signer signer;

  TestSite(Path parent, String base) throws IOException {
    this.signed = Files.createDirectories(parent.resolve("signed"));
    this.sources = Files.createDirectories(parent.resolve("sources"));
    this.base = "https://example.org" + base;
    DevCa.Identity identity = CA.issue("example.org");
    this.chain = identity.chain();
    this.signer =
        Signer.builder(identity.key(), chain)
            .certUrl(this.base + Serving.chainPath(chain))
            .clock(CLOCK)
            .build();
    put(Serving.chainPath(chain), chain.encoded());
  }

  /** Signs text. The name and the path are both percent-encoded. */
  ExchangeHead sign(String name, String path, String type, String text, ExchangeHead... preloads)
      throws IOException {
    Files.writeString(place(sources, name), text);
    Exchange exchange = Exchange.of(base + path, type, Payload.of(text));
    for (ExchangeHead preload : preloads) {
      Link link = new Link(preload.url(), Map.of("rel", "preload", "as", "style"));
      exchange =
          exchange.withHeader(
              "link",
              Preloads.signedLink(List.of(link), url -> Optional.of(preload.headerIntegrity()))
                  .orElseThrow());
    }
    return signer.sign(exchange, place(signed, name + ".sxg"));
  }

  void put(String name, byte[] content) throws IOException {
    Files.write(place(signed, name), content);
  }

  byte[] file(String name) throws IOException {
    return Files.readAllBytes(place(signed, name));
  }

  private static Path place(Path folder, String name) throws IOException {
    Path file = Path.of(URI.create(folder.toUri() + name));
    Files.createDirectories(file.getParent());
    return file;
  }
}
