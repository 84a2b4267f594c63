package dev.sxg.differential;

import java.util.List;

/** Variations of certificates, paths and roots. */
final class CertificateVariations {
  private CertificateVariations() {}

  static List<Variation> all() {
    return List.of(
        new Variation("no-intermediate", (draft, dice) -> draft.intermediates.clear()),
        new Variation(
            "leaf-hash", (draft, dice) -> draft.leaf.hash = dice.pick("SHA1", "SHA384", "SHA512")),
        new Variation(
            "root-unknown-extension",
            (draft, dice) -> draft.root().put("1.2.3.4", dice.pick(true, false), Der.nul())));
  }
}
