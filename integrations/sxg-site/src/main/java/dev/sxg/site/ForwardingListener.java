package dev.sxg.site;

import dev.sxg.site.internal.run.RunListener;

/** Passes what a run reports on to the caller's listener. */
record ForwardingListener(SigningListener to) implements RunListener {
  @Override
  public void warn(String message) {
    to.warn(message);
  }

  @Override
  public void note(String message) {
    to.note(message);
  }

  @Override
  public void expect(int steps) {
    to.expect(steps);
  }

  @Override
  public void step() {
    to.step();
  }
}
