package dev.sxg.project;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.sxg.report.Reason;
import dev.sxg.testing.Needs;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assertions;

/** The compiled classes and the files of the whole project. */
final class Product {
  static final List<String> LIBRARIES =
      List.of(
          "cert-chain",
          "sxg-core",
          "disclosure",
          "integrations/sxg-site",
          "integrations/sxg-okhttp",
          "integrations/sxg-jetty",
          "integrations/sxg-acme",
          "integrations/sxg-servlet",
          "integrations/sxg-junit");

  static final JavaClasses CLASSES =
      new ClassFileImporter()
          .importPaths(
              Stream.concat(LIBRARIES.stream(), Stream.of("sxg-cli"))
                  .map(Product::classesOf)
                  .toList());

  private Product() {}

  static Path classesOf(String module) {
    return Needs.project().resolve(module).resolve("target/classes");
  }

  /** Returns every reason that any module defines. */
  static List<Reason> reasons() throws ReflectiveOperationException {
    List<Reason> reasons = new ArrayList<>();
    for (JavaClass type : CLASSES) {
      if (type.getFields().stream()
          .anyMatch(field -> field.getRawType().isEquivalentTo(Reason.class))) {
        for (Field field : type.reflect().getDeclaredFields()) {
          if (field.getType() == Reason.class && Modifier.isStatic(field.getModifiers())) {
            field.setAccessible(true);
            reasons.add((Reason) field.get(null));
          }
        }
      }
    }
    return reasons;
  }

  /** Returns the README, SECURITY.md and the manual's pages. */
  static List<Path> pages() throws IOException {
    Path root = Needs.project();
    try (Stream<Path> top = Files.list(root);
        Stream<Path> docs = Files.list(root.resolve("docs"))) {
      return Stream.concat(top, docs)
          .filter(file -> file.toString().endsWith(".md"))
          .sorted()
          .toList();
    }
  }

  /** Returns the fenced blocks of a page that are in one language. */
  static List<String> blocks(Path page, String language) throws IOException {
    return Pattern.compile("(?ms)^```" + language + "\n(.*?)^```")
        .matcher(Files.readString(page))
        .results()
        .map(found -> found.group(1))
        .toList();
  }

  /** Leaves out the white space, which the formatter decides. */
  static String squeezed(String code) {
    return code.replaceAll("\\s+", "");
  }

  /** Compares a checked-in file with what the code gives, or rewrites it under -Dsxg.update. */
  static void assertCurrent(String name, String actual) throws IOException {
    Path file = Needs.project().resolve(name);
    if (Boolean.getBoolean("sxg.update")) {
      Files.createDirectories(file.getParent());
      Files.writeString(file, actual);
    }
    List<String> listed = Files.readAllLines(file);
    List<String> gone = new ArrayList<>(listed);
    List<String> added = new ArrayList<>(actual.lines().toList());
    actual.lines().forEach(gone::remove);
    listed.forEach(added::remove);
    Assertions.assertEquals(
        listed,
        actual.lines().toList(),
        () ->
            name
                + " is out of date; if nothing promised is gone, run with -Dsxg.update=true\ngone: "
                + gone
                + "\nadded: "
                + added
                + "\n");
  }
}
