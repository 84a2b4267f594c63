package dev.sxg.differential;

import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;

/** Ways to vary text that headers and URLs share. */
final class Texts {
  /** The characters that mean something to some parser, and some that mean nothing to any. */
  private static final String MARKS = " \t\"\\,;=*/:@?#%&+-._'()<>[]^`|~!$aZ09";

  private Texts() {}

  /** Makes a variation that puts one of these values somewhere. */
  static Variation oneOf(String name, BiConsumer<Draft, String> put, String... values) {
    return new Variation(name, (draft, dice) -> put.accept(draft, dice.pick(values)));
  }

  /** Makes a variation that puts up to five of these pieces somewhere, joined. */
  static Variation madeOf(String name, BiConsumer<Draft, String> put, String... pieces) {
    return new Variation(
        name,
        (draft, dice) -> {
          StringBuilder text = new StringBuilder();
          for (int left = dice.nextInt(1, 6); left > 0; left--) {
            text.append(pieces[dice.nextInt(pieces.length)]);
          }
          dice.note(text.toString());
          put.accept(draft, text.toString());
        });
  }

  /** Makes a variation that puts one of these values somewhere, with a slip in it. */
  static Variation mistyped(String name, BiConsumer<Draft, String> put, String... values) {
    return new Variation(
        name,
        (draft, dice) -> {
          String text = slip(dice).apply(values[dice.nextInt(values.length)]);
          dice.note(text);
          put.accept(draft, text);
        });
  }

  /** Makes a variation that puts one character somewhere, most often ASCII. */
  static Variation anyCharacter(String name, BiConsumer<Draft, String> put) {
    return new Variation(
        name,
        (draft, dice) ->
            put.accept(
                draft, Character.toString(dice.between(0, dice.nextInt(4) == 0 ? 255 : 127))));
  }

  /** Returns an edit that adds, drops, replaces or capitalises one character. */
  static UnaryOperator<String> slip(Dice dice) {
    double place = dice.nextDouble();
    int kind = dice.nextInt(5);
    char mark = MARKS.charAt(dice.nextInt(MARKS.length()));
    return text -> {
      int at = (int) (place * text.length());
      String old = text.substring(at, at + 1);
      String slip =
          switch (kind) {
            case 0 -> "";
            case 1 -> old.toUpperCase(Locale.ROOT);
            case 2 -> String.valueOf(mark);
            case 3 -> mark + old;
            default -> old + mark;
          };
      return text.substring(0, at) + slip + text.substring(at + 1);
    };
  }
}
