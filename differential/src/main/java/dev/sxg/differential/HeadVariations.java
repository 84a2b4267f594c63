package dev.sxg.differential;

import java.util.List;

/** Variations of the Signature header, the signed headers and the outer response. */
final class HeadVariations {
  private HeadVariations() {}

  static List<Variation> all() {
    return List.of(
        new Variation(
            "status",
            (draft, dice) -> draft.headers.set(":status", dice.pick("200", "203", "404"))),
        new Variation(
            "label", (draft, dice) -> draft.members.get(0).label = dice.pick("a", "a-b", "1", "")));
  }
}
