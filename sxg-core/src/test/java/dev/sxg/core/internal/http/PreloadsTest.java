package dev.sxg.core.internal.http;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PreloadsTest {
  @Test
  void keepsTheFirstTwentyThatAreSignedOnceEach() throws SyntaxException {
    List<Link> wanted =
        IntStream.range(0, 60)
            .mapToObj(i -> new Link("https://e.org/" + i / 2, Map.of("rel", "preload")))
            .toList();
    List<Link> links =
        Link.parseAll(
            Preloads.signedLink(
                    wanted, url -> url.endsWith("/0") ? Optional.empty() : Optional.of("sha256-x"))
                .orElseThrow());
    assertEquals(40, links.size());
    assertEquals("https://e.org/1", links.get(0).target());
    assertEquals(
        "<https://e.org/20>;rel=\"allowed-alt-sxg\";header-integrity=\"sha256-x\"",
        links.get(39).toString());
  }

  @Test
  void anImageSetNeedsEveryCandidateSigned() throws SyntaxException {
    List<Link> image =
        Link.parseAll("<https://e.org/a>;rel=preload;imagesrcset=\"https://e.org/b 2x\"");
    assertEquals(3, Link.parseAll(Preloads.signedLink(image, Optional::of).orElseThrow()).size());
    assertEquals(
        Optional.empty(),
        Preloads.signedLink(image, url -> Optional.of(url).filter(each -> each.endsWith("a"))));
  }

  @Test
  void theOuterLinkPointsToEachAllowedExchange() {
    String signed = "<https://e.org/a>;rel=preload,<https://e.org/a>;rel=allowed-alt-sxg";
    assertEquals(
        Optional.of(
            "<https://e.org/a.sxg>;rel=\"alternate\";type=\"application/signed-exchange;v=b3\";anchor=\"https://e.org/a\""),
        Preloads.outerLink(signed, url -> Optional.of(url + ".sxg")));
    assertEquals(Optional.empty(), Preloads.outerLink("<broken", Optional::of));
  }
}
