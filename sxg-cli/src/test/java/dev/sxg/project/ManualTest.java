package dev.sxg.project;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Keeps the manual true to the code. Its shell examples are run by {@code ManualCommandsIT}. */
class ManualTest {
  private static final Map<String, String> TESTS = new HashMap<>();

  @BeforeAll
  static void readTests() throws IOException {
    for (String module : Stream.concat(Product.LIBRARIES.stream(), Stream.of("sxg-cli")).toList()) {
      try (Stream<Path> files =
          Files.walk(Needs.project().resolve(module).resolve("src/test/java"))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          TESTS.merge(
              file.getFileName().toString().replace(".java", ""),
              Product.squeezed(Files.readString(file)),
              String::concat);
        }
      }
    }
  }

  @Test
  void everyJavaExampleStandsInATest() throws IOException {
    List<String> untested = new ArrayList<>();
    for (Path page : Product.pages()) {
      for (String block : Product.blocks(page, "java")) {
        String code = Product.squeezed(block);
        if (TESTS.values().stream().noneMatch(source -> source.contains(code))) {
          untested.add(page.getFileName() + ": " + block);
        }
      }
    }
    assertEquals(List.of(), untested);
  }

  @Test
  void everyLinkLeadsToAFileAndEveryPageIsInTheReadme() throws IOException {
    String readme = Files.readString(Needs.project().resolve("README.md"));
    for (Path page : Product.pages()) {
      for (MatchResult link :
          Pattern.compile("]\\((?!https?:|#)([^)#]+)")
              .matcher(Files.readString(page))
              .results()
              .toList()) {
        assertTrue(
            Files.exists(page.resolveSibling(link.group(1))), page + " links to " + link.group(1));
      }
      assertTrue(
          page.endsWith("README.md") || readme.contains(page.getFileName() + ")"),
          "the README does not link to " + page);
    }
  }

  @Test
  void everyRowOfTheConformanceTableNamesATestThatExists() throws IOException {
    List<String> rows =
        Files.readAllLines(Needs.project().resolve("docs/conformance.md")).stream()
            .takeWhile(line -> !line.equals("## Departures"))
            .filter(line -> line.matches("\\| \\d.*"))
            .toList();
    assertFalse(rows.isEmpty());
    for (String row : rows) {
      List<MatchResult> tests =
          Pattern.compile("`(\\w+(?:Test|IT))\\.(\\w+)`").matcher(row).results().toList();
      assertFalse(tests.isEmpty(), row);
      for (MatchResult test : tests) {
        assertTrue(
            TESTS.getOrDefault(test.group(1), "").contains(test.group(2) + "("),
            test.group() + " does not exist");
      }
    }
  }
}
