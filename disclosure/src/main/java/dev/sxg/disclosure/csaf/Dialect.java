package dev.sxg.disclosure.csaf;

import dev.sxg.disclosure.csaf.internal.json.Value;

/** The two forms of CSAF 2.0. Both say {@code "csaf_version": "2.0"}. */
public enum Dialect {
  /** The committee draft of November 2020, which has {@code /document/type}. */
  DRAFT_2020_11,
  /** The OASIS Standard, which has {@code /document/category}. */
  FINAL_2_0;

  static Dialect of(Value root) {
    Value document = root.get("document");
    boolean draft =
        !document.has("category")
            && (document.has("type") || document.get("publisher").has("type"));
    return draft ? DRAFT_2020_11 : FINAL_2_0;
  }
}
