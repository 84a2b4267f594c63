package dev.sxg.project;

import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import dev.sxg.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What one module may know of another, and of the command. */
class BoundariesTest {
  private static final Pattern FLAG_OR_COMMAND =
      Pattern.compile(
          "(?<![\\w-])--[a-z][a-z-]+|\\bsxg (sign|verify|renew|chain|serve|dev-cert|doctor|csr)\\b");

  /** Messages may quote the command lines of other programs. */
  private static final Pattern OTHER_PROGRAM =
      Pattern.compile(
          "gpg --|pkcs11-tool --|--user-data-dir|--no-sandbox|--ignore-certificate|--host-resolver");

  @Test
  void internalsCrossOnlyWhereTheyMay() {
    Set<String> crossings = new TreeSet<>();
    for (JavaClass type : Product.CLASSES) {
      for (Dependency dependency : type.getDirectDependenciesFromSelf()) {
        String target = dependency.getTargetClass().getBaseComponentType().getPackageName();
        if (!mayUse(module(type.getPackageName()), target)) {
          crossings.add(type.getName() + " uses " + dependency.getTargetClass().getName());
        }
      }
    }
    assertEquals(Set.of(), crossings);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("dev.sxg.(**)").should().beFreeOfCycles().check(Product.CLASSES);
  }

  @Test
  void noTwoClassesShareAName() {
    Map<String, List<String>> byName =
        Product.CLASSES.stream()
            .filter(type -> type.isTopLevelClass() && !type.getSimpleName().endsWith("-info"))
            .collect(
                Collectors.groupingBy(
                    JavaClass::getSimpleName,
                    Collectors.mapping(JavaClass::getName, Collectors.toList())));
    assertEquals(List.of(), byName.values().stream().filter(names -> names.size() > 1).toList());
  }

  @Test
  void librariesNameNoFlagAndNoCommand() throws IOException {
    List<String> found = new ArrayList<>();
    for (String module : Product.LIBRARIES) {
      try (Stream<Path> files =
          Files.walk(Needs.project().resolve(module).resolve("src/main/java"))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          Files.readAllLines(file).stream()
              .filter(
                  line ->
                      line.contains("\"")
                          && FLAG_OR_COMMAND.matcher(line.substring(line.indexOf('"'))).find()
                          && !OTHER_PROGRAM.matcher(line).find())
              .forEach(line -> found.add(file.getFileName() + ": " + line.strip()));
        }
      }
    }
    assertEquals(List.of(), found);
  }

  private static boolean mayUse(String module, String target) {
    if (!target.startsWith("dev.sxg.")
        || !target.contains(".internal")
        || module.equals(module(target))
        || target.endsWith(".internal.support")) {
      return true;
    }
    return switch (module) {
      case "cli" -> false;
      case "core" -> module(target).equals("cert");
      default -> Set.of("dev.sxg.core.internal.url", "dev.sxg.core.internal.http").contains(target);
    };
  }

  private static String module(String packageName) {
    return packageName.split("\\.", -1)[2].replace("report", "cert");
  }
}
