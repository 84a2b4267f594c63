package dev.sxg.cli;

import java.util.Collection;
import java.util.List;
import java.util.Locale;

/** Finds what a mistyped command or option was meant to be. */
final class NearMiss {
  private NearMiss() {}

  /** Returns the end of a message that suggests the nearest names, or an empty string. */
  static String suggestion(String typed, Collection<String> names) {
    String word = bare(typed);
    int nearest = names.stream().mapToInt(name -> cost(word, bare(name))).min().orElse(0);
    List<String> best = names.stream().filter(name -> cost(word, bare(name)) == nearest).toList();
    if (best.isEmpty() || nearest > Math.min(2, word.length() / 3)) {
      return "";
    }
    return "; did you mean '" + String.join("' or '", best) + "'?";
  }

  private static String bare(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("=.*|[-_.]", "");
  }

  private static int cost(String word, String name) {
    boolean related = name.startsWith(word) || (name.length() > 3 && word.startsWith(name));
    return Math.min(related ? 1 : Integer.MAX_VALUE, edits(word, name));
  }

  /** Counts insertions, deletions, replacements and swaps of neighbours. */
  private static int edits(String a, String b) {
    if (Math.abs(a.length() - b.length()) > 2) {
      return Integer.MAX_VALUE;
    }
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
