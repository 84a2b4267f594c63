package dev.sxg.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.report.SxgException;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** A parser under test, with what must hold of every input. */
interface Target {
  /** Returns inputs that the parser accepts. */
  List<byte[]> seeds() throws IOException;

  /**
   * Feeds the parser. Anything thrown, other than a refusal, is a finding.
   *
   * @return whether the input was accepted
   * @throws SxgException to refuse the input
   */
  boolean accepts(byte[] input) throws IOException;

  /** Returns whether the input was accepted, and throws only for a finding. */
  default boolean run(byte[] input) throws IOException {
    try {
      return accepts(input);
    } catch (SxgException refusal) {
      require(!refusal.report().failures().isEmpty(), "a refusal gives its reason");
      return false;
    }
  }

  static void require(boolean holds, String property) {
    if (!holds) {
      throw new AssertionError("broken: " + property);
    }
  }

  static List<byte[]> texts(String... texts) {
    return Stream.of(texts).map(text -> text.getBytes(UTF_8)).toList();
  }
}
