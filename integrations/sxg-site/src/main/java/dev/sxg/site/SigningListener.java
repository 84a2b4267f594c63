package dev.sxg.site;

/** Hears of a {@link SiteSigner}'s work while it lasts. Several threads may call it at once. */
public interface SigningListener {
  /** Takes a warning. By default it goes to the {@link System.Logger} {@code dev.sxg.site}. */
  default void warn(String message) {
    System.getLogger("dev.sxg.site").log(System.Logger.Level.WARNING, message);
  }

  /**
   * Takes a remark on the site that each run repeats, and that calls for no action. By default it
   * is a warning.
   */
  default void note(String message) {
    warn(message);
  }

  /** Starts a phase, in which {@link #step()} will be called this many times. */
  default void expect(int steps) {}

  /** Says that one more file is done. */
  default void step() {}
}
