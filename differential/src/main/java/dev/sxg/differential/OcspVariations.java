package dev.sxg.differential;

import java.util.List;

/** Variations of the OCSP answer. */
final class OcspVariations {
  private OcspVariations() {}

  static List<Variation> all() {
    return List.of(
        new Variation("ocsp-unknown-status", (draft, dice) -> draft.ocsp.status = Der.of(0x82)),
        new Variation(
            "ocsp-unknown-extension",
            (draft, dice) ->
                draft.ocsp.responseExtensions.add(
                    Der.extension("1.2.3.4", dice.pick(true, false), Der.nul()))));
  }
}
