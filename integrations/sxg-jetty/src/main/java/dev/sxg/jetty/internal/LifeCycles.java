package dev.sxg.jetty.internal;

import java.io.IOException;
import org.eclipse.jetty.util.component.LifeCycle;

/** Starts and stops Jetty's components, which declare any exception. */
public final class LifeCycles {
  private LifeCycles() {}

  /** Starts a component, or leaves it stopped. */
  public static void start(LifeCycle component) throws IOException {
    try {
      component.start();
    } catch (Exception e) {
      stop(component);
      throw new IOException("Jetty did not start: " + e.getMessage(), e);
    }
  }

  public static void stop(LifeCycle component) throws IOException {
    try {
      component.stop();
    } catch (Exception e) {
      throw new IOException("Jetty did not stop: " + e.getMessage(), e);
    }
  }
}
