package dev.sxg.differential;

import java.util.List;
import java.util.stream.Stream;

/** Variations of the Signature header, the signed headers and the outer response. */
final class HeadVariations {
  private HeadVariations() {}

  static List<Variation> all() {
    return Stream.of(
            SignatureHeaderVariations.all(), SignedHeaderVariations.all(), OuterVariations.all())
        .flatMap(List::stream)
        .toList();
  }
}
