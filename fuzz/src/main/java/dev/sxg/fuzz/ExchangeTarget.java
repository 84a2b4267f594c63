package dev.sxg.fuzz;

import static dev.sxg.fuzz.Target.require;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sxg.core.ChainSource;
import dev.sxg.core.Exchange;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Expect;
import dev.sxg.core.Payload;
import dev.sxg.core.Profile;
import dev.sxg.core.Signer;
import dev.sxg.core.VerifiedExchange;
import dev.sxg.core.Verifier;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Whole exchanges. One that verifies must say just what a seed says. */
final class ExchangeTarget implements Target {
  private record Content(String url, int status, Map<String, String> headers, String payload) {}

  private final List<byte[]> seeds = new ArrayList<>();
  private final List<Content> signed = new ArrayList<>();
  private final List<Verifier> verifiers = new ArrayList<>();

  ExchangeTarget(Site site) throws IOException {
    for (Profile profile : Profile.values()) {
      verifiers.add(
          Verifier.builder(site.ca.trust())
              .chains(ChainSource.of(site.identity.chain()))
              .profile(profile)
              .clock(Site.CLOCK)
              .build());
    }
    Signer linked = site.signer().certUrl(Site.URL + "chain").recordSize(16).build();
    add(linked, "", "", Map.of());
    add(
        linked,
        "a%20b?q=1",
        "0123456789abcdef".repeat(2),
        Map.of("cache-control", "public, max-age=600"));
    add(
        linked,
        "en",
        "<p>A page of three short records, in English.",
        Map.of(
            "variants-04", "accept-language;en;fr",
            "variant-key-04", "en",
            "link", "<" + Site.URL + "a.css>;rel=preload;as=style"));
    add(site.signer().build(), "inline", "<p>This one carries its chain.", Map.of());
  }

  private void add(Signer signer, String path, String payload, Map<String, String> headers)
      throws IOException {
    String url = Site.URL + path;
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ExchangeHead head =
        signer.sign(Exchange.of(url, "text/html", Payload.of(payload)).withHeaders(headers), out);
    seeds.add(out.toByteArray());
    signed.add(new Content(url, 200, head.headers(), payload));
  }

  @Override
  public List<byte[]> seeds() {
    return seeds;
  }

  @Override
  public boolean accepts(byte[] input) throws IOException {
    boolean accepted = false;
    for (Verifier verifier : verifiers) {
      if (verifier.verify(input, Expect.anyUrl()).isValid()) {
        require(signed.contains(content(verifier, input)), "only what was signed verifies");
        accepted = true;
      }
    }
    byte[] head = ExchangeHead.read(new ByteArrayInputStream(input)).encoded();
    require(Arrays.equals(head, Arrays.copyOf(input, head.length)), "a head keeps its bytes");
    return accepted;
  }

  private static Content content(Verifier verifier, byte[] input) {
    try (VerifiedExchange open = verifier.open(new ByteArrayInputStream(input), Expect.anyUrl())) {
      return new Content(
          open.url(),
          open.status(),
          open.head().headers(),
          new String(open.body().readAllBytes(), ISO_8859_1));
    } catch (IOException e) {
      throw new AssertionError("what verifies as an array is refused as a stream", e);
    }
  }
}
