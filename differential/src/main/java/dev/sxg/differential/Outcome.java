package dev.sxg.differential;

import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A case with both answers. Chromium has none if the root could not be installed. */
record Outcome(Recipe.Made made, Answer ours, @Nullable Answer chromium) {
  enum Kind {
    BOTH_LOAD,
    BOTH_REFUSE,
    BY_DESIGN,
    PUBLIC_SUFFIX,
    NOT_ASKED,
    ONLY_CHROMIUM_REFUSES,
    ONLY_WE_REFUSE,
    WE_CRASH
  }

  Kind kind() {
    if (ours.codes().contains(OurJudge.CRASH)) {
      return Kind.WE_CRASH;
    } else if (chromium == null) {
      return Kind.NOT_ASKED;
    } else if (ours.loads() == chromium.loads()) {
      return ours.loads() ? Kind.BOTH_LOAD : Kind.BOTH_REFUSE;
    } else if (ByDesign.explaining(ours, made.values()).isPresent()) {
      return ours.loads() ? Kind.PUBLIC_SUFFIX : Kind.BY_DESIGN;
    }
    return ours.loads() ? Kind.ONLY_CHROMIUM_REFUSES : Kind.ONLY_WE_REFUSE;
  }

  boolean isFinding() {
    return Set.of(Kind.ONLY_CHROMIUM_REFUSES, Kind.ONLY_WE_REFUSE, Kind.WE_CRASH).contains(kind());
  }

  String describe() {
    return "  case "
        + made.recipe().number()
        + ": "
        + printable(made.values())
        + "\n    sxg:      "
        + printable(ours.reason())
        + "\n    Chromium: "
        + (chromium == null ? "not asked" : printable(chromium.reason()));
  }

  private static String printable(String text) {
    return text.chars()
        .limit(400)
        .mapToObj(c -> c >= ' ' && c <= '~' ? Character.toString(c) : String.format("\\u%04x", c))
        .collect(Collectors.joining());
  }
}
