package dev.sxg.differential;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/** A variation's random source. It notes what it picks, so that a report can show the values. */
final class Dice extends Random {
  private static final long serialVersionUID = 1;
  final List<String> notes = new ArrayList<>();

  Dice(long seed) {
    super(new SplittableRandom(seed).nextLong());
  }

  @SafeVarargs
  @SuppressWarnings("varargs") // The array is only read.
  final <T> T pick(T... choices) {
    return pickFrom(Arrays.asList(choices));
  }

  <T> T pickFrom(List<T> choices) {
    int index = nextInt(choices.size());
    T choice = choices.get(index);
    boolean readable =
        choice instanceof String
            || choice instanceof Number
            || choice instanceof Boolean
            || choice instanceof Enum;
    note(readable ? String.valueOf(choice) : "#" + index);
    return choice;
  }

  /** Picks a number, with both bounds included. */
  int between(int least, int most) {
    int number = nextInt(least, most + 1);
    note(Integer.toString(number));
    return number;
  }

  void note(String value) {
    notes.add(value.length() > 80 ? value.substring(0, 80) + "..." : value);
  }
}
