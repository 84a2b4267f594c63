package dev.sxg.core.internal.url;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * A pattern for a whole path: {@code *} and {@code ?} stay within a segment, {@code **} crosses
 * them, {@code {a,b}} is a choice, and a backslash quotes the next character. A leading slash makes
 * no difference, in the pattern or the path. Immutable.
 *
 * <p>All ways to match are followed at once, so the time is at most the product of the two lengths.
 */
public final class PathGlob {
  private static final int MAX_LENGTH = 1024;

  // What a step takes, besides one given code point.
  private static final int NOTHING = -1;
  private static final int IN_SEGMENT = -2;
  private static final int ANY = -3;

  private record Step(int takes, List<Integer> next) {}

  private final String glob;
  private final List<Step> steps = new ArrayList<>();
  private final int end;
  private int parsed;

  private PathGlob(String glob) {
    this.glob = glob;
    this.parsed = glob.startsWith("/") ? 1 : 0;
    this.end = after(sequence(add(NOTHING), false), NOTHING);
  }

  /**
   * Compiles a pattern.
   *
   * @throws IllegalArgumentException if it is empty, too long, or has an unpaired brace
   */
  public static PathGlob of(String glob) {
    if (glob.isEmpty() || glob.length() > MAX_LENGTH) {
      throw new IllegalArgumentException("a glob must have 1 to " + MAX_LENGTH + " characters");
    }
    return new PathGlob(glob);
  }

  public boolean matches(String path) {
    BitSet active = new BitSet(steps.size());
    BitSet following = new BitSet(steps.size());
    enter(0, active);
    for (int i = path.startsWith("/") ? 1 : 0; i < path.length() && !active.isEmpty(); ) {
      int c = path.codePointAt(i);
      i += Character.charCount(c);
      for (int at = active.nextSetBit(0); at >= 0; at = active.nextSetBit(at + 1)) {
        int takes = steps.get(at).takes();
        if (takes == c || takes == ANY || (takes == IN_SEGMENT && c != '/')) {
          leave(at, following);
        }
      }
      BitSet spent = active;
      active = following;
      following = spent;
      following.clear();
    }
    return active.get(end);
  }

  @Override
  public String toString() {
    return glob;
  }

  private void enter(int step, BitSet active) {
    if (!active.get(step)) {
      active.set(step);
      if (steps.get(step).takes() == NOTHING) {
        leave(step, active);
      }
    }
  }

  private void leave(int step, BitSet active) {
    for (int next : steps.get(step).next()) {
      enter(next, active);
    }
  }

  /** Compiles up to the end of the pattern or of one choice, and returns the last step. */
  private int sequence(int from, boolean inChoice) {
    int last = from;
    while (parsed < glob.length() && !(inChoice && ",}".indexOf(glob.charAt(parsed)) >= 0)) {
      boolean startsSegment = parsed == 0 || "/{,".indexOf(glob.charAt(parsed - 1)) >= 0;
      if (startsSegment && take("**/")) {
        int folders = after(repeat(last, ANY), '/');
        last = after(last, NOTHING);
        link(folders, last);
      } else if (take("**")) {
        last = repeat(last, ANY);
      } else if (take("*")) {
        last = repeat(last, IN_SEGMENT);
      } else if (take("?")) {
        last = after(last, IN_SEGMENT);
      } else if (take("{")) {
        last = choice(last);
      } else if (take("}")) {
        throw malformed("has a } with no {");
      } else if (take("\\") && parsed == glob.length()) {
        throw malformed("ends in a backslash");
      } else {
        int c = glob.codePointAt(parsed);
        parsed += Character.charCount(c);
        last = after(last, c);
      }
    }
    return last;
  }

  private int choice(int from) {
    int join = add(NOTHING);
    do {
      link(sequence(from, true), join);
    } while (take(","));
    if (!take("}")) {
      throw malformed("has a { with no }");
    }
    return join;
  }

  private int repeat(int from, int takes) {
    int loop = after(from, NOTHING);
    link(after(loop, takes), loop);
    return loop;
  }

  private int after(int from, int takes) {
    int step = add(takes);
    link(from, step);
    return step;
  }

  private int add(int takes) {
    steps.add(new Step(takes, new ArrayList<>(1)));
    return steps.size() - 1;
  }

  private void link(int from, int to) {
    steps.get(from).next().add(to);
  }

  private boolean take(String text) {
    boolean found = glob.startsWith(text, parsed);
    parsed += found ? text.length() : 0;
    return found;
  }

  private IllegalArgumentException malformed(String problem) {
    return new IllegalArgumentException(
        "the glob '" + glob + "' " + problem + "; put \\ before a character to mean it literally");
  }
}
