package dev.sxg.project;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.sxg.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every line that a release listed is still under api/, which PublicApiTest ties to the code. */
class ReleasedApiTest {
  static List<Path> listings() throws IOException {
    try (Stream<Path> files = Files.walk(Needs.project().resolve("testdata/releases"))) {
      return files.filter(file -> file.getParent().endsWith("api")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("listings")
  void nothingIsGoneOrChanged(Path listing) throws IOException, ReflectiveOperationException {
    String name = listing.getFileName().toString();
    List<String> today =
        switch (name) {
          case "reasons.txt" ->
              Product.reasons().stream()
                  .map(reason -> reason.code() + (reason.isConclusive() ? "" : " (?)"))
                  .toList();
          case "sections.txt" ->
              Product.reasons().stream()
                  .map(reason -> reason.code() + " " + reason.section())
                  .toList();
          default -> Files.readAllLines(Needs.project().resolve("api").resolve(name));
        };
    List<String> released = Files.readAllLines(listing);
    assertFalse(released.isEmpty());
    assertEquals(List.of(), broken(released, today));
  }

  @Test
  void aMemberCountsOnlyInItsOwnClass() {
    assertEquals(
        List.of("class A:  void close()"),
        broken(
            List.of("class A", "  void close()", "class B", "  void close()"),
            List.of("class A", "class B", "  void close()")));
  }

  @Test
  void aNewAbstractMethodBreaksThoseWhoImplementAnInterface() {
    assertEquals(
        List.of("abstract interface A:  abstract void more()"),
        broken(
            List.of("abstract interface A"),
            List.of("abstract interface A", "  abstract void more()", "  default void fine()")));
  }

  private static List<String> broken(List<String> released, List<String> today) {
    List<String> before = qualified(released);
    List<String> now = qualified(today);
    List<String> broken = new ArrayList<>(before);
    broken.removeAll(now);
    for (String line : now) {
      int member = line.indexOf(":  abstract ");
      if (member > 0 && before.contains(line.substring(0, member)) && !before.contains(line)) {
        broken.add(line);
      }
    }
    return broken;
  }

  /** Puts its class before each member. */
  private static List<String> qualified(List<String> listing) {
    List<String> lines = new ArrayList<>();
    String owner = "";
    for (String line : listing) {
      owner = line.startsWith(" ") ? owner : line;
      lines.add(line.startsWith(" ") ? owner + ":" + line : line);
    }
    return lines;
  }
}
