package dev.sxg.differential;

import java.util.List;

/** Variations of the fallback URL, cert-url and validity-url. */
final class UrlVariations {
  private UrlVariations() {}

  static List<Variation> all() {
    return List.of(
        new Variation(
            "fallback-suffix",
            (draft, dice) -> draft.fallbackUrl += dice.pick("?a", "#a", "/../b")),
        new Variation(
            "cert-url-data",
            (draft, dice) -> draft.certUrl = "data:application/cert-chain+cbor;base64,{chain}"));
  }
}
