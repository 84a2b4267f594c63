package dev.sxg.site.internal.run;

/** Hears of a run while it lasts, from any of its threads. */
public interface RunListener {
  void warn(String message);

  /** Takes a remark that each run repeats, and that calls for no action. */
  default void note(String message) {
    warn(message);
  }

  /** Announces how many times {@link #step()} will be called from now on. */
  void expect(int steps);

  void step();
}
