package dev.sxg.core;

import java.io.IOException;

/** Where validity data comes from. Implementations must be thread-safe. */
@FunctionalInterface
public interface ValiditySource {
  /**
   * Loads the validity data at an https URL.
   *
   * @throws IOException if it cannot be had
   */
  ValidityData load(String url) throws IOException;
}
