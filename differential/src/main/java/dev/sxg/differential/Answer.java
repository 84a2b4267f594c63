package dev.sxg.differential;

import java.util.List;

/** A judge's verdict. Only our verifier gives codes. */
record Answer(boolean loads, List<String> codes, String reason) {
  static final Answer LOADS = new Answer(true, List.of(), "loads");

  static Answer refused(String reason) {
    return new Answer(false, List.of(), reason);
  }
}
