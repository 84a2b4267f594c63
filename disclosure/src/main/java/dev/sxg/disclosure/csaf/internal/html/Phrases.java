package dev.sxg.disclosure.csaf.internal.html;

import java.text.Normalizer;
import java.util.Iterator;
import java.util.Locale;
import java.util.regex.Pattern;

/** Shortens and compares the phrases that name products. */
final class Phrases {
  private static final String GAP = "...";
  private static final Pattern BLANKS = Pattern.compile("[\\s\\p{Z}]++");
  private static final Pattern UNSEEN = Pattern.compile("[\\p{C}\\uFE00-\\uFE0F\\uFFFD&&\\S]++");

  private Phrases() {}

  /** Takes the middle out of a text that is too long, since a version stands at the end. */
  static String cut(String text, int length) {
    if (text.length() <= length) {
      return text;
    }
    int half = (length - GAP.length()) / 2;
    int end = Character.isLowSurrogate(text.charAt(half)) ? half - 1 : half;
    int start = text.length() - half;
    return text.substring(0, end)
        + GAP
        + text.substring(Character.isLowSurrogate(text.charAt(start)) ? start + 1 : start);
  }

  /** Joins two texts within a length. Each may fill half, and what the other leaves. */
  static String pair(String first, String joint, String second, int length) {
    int room = length - joint.length();
    String start = cut(first, Math.max(room / 2, room - second.length()));
    return start + joint + cut(second, room - start.length());
  }

  /** Whether a text has all the words of another, in their order. */
  static boolean says(String text, String other) {
    Iterator<String> words = BLANKS.splitAsStream(text).iterator();
    return BLANKS.splitAsStream(other.strip()).allMatch(word -> skipPast(word, words));
  }

  private static boolean skipPast(String word, Iterator<String> words) {
    while (words.hasNext()) {
      if (words.next().equalsIgnoreCase(word)) {
        return true;
      }
    }
    return word.isEmpty();
  }

  /** What is left of a text for a reader, who overlooks case, spacing and unseen characters. */
  static String reading(String text) {
    String seen = Normalizer.normalize(UNSEEN.matcher(text).replaceAll(""), Normalizer.Form.NFKC);
    return BLANKS.matcher(seen).replaceAll(" ").strip().toLowerCase(Locale.ROOT);
  }
}
