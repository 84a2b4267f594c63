package dev.sxg.project;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClass;
import dev.sxg.cli.CommandModel;
import dev.sxg.report.Reason;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import picocli.CommandLine.Model.CommandSpec;

/** What is promised is listed under api/, so that a change to it shows as a diff. */
class PublicApiTest {
  @ParameterizedTest
  @FieldSource("dev.sxg.project.Product#LIBRARIES")
  void classesAndMembers(String module) throws IOException {
    Set<String> exported =
        ModuleFinder.of(Product.classesOf(module))
            .findAll()
            .iterator()
            .next()
            .descriptor()
            .exports()
            .stream()
            .filter(export -> !export.isQualified())
            .map(ModuleDescriptor.Exports::source)
            .collect(Collectors.toSet());
    List<String> lines = new ArrayList<>();
    Product.CLASSES.stream()
        .filter(type -> exported.contains(type.getPackageName()))
        .sorted(Comparator.comparing(JavaClass::getName))
        .map(JavaClass::reflect)
        .filter(PublicApiTest::isVisible)
        .forEach(type -> describe(type, lines));
    assertEquals(
        List.of(),
        lines.stream()
            .filter(line -> line.matches(".*(\\.internal\\.|bouncycastle|fasterxml).*"))
            .toList());
    Product.assertCurrent(
        "api/" + Path.of(module).getFileName() + ".txt", String.join("\n", lines) + "\n");
  }

  @Test
  void commandsAndFlags() throws IOException {
    Set<String> lines = new TreeSet<>();
    describe(CommandModel.whole(), lines);
    Product.assertCurrent("api/sxg-cli.txt", String.join("\n", lines) + "\n");
  }

  @Test
  void reasonCodes() throws IOException, ReflectiveOperationException {
    // A public constant may be another name for an internal one.
    Set<Reason> reasons = Collections.newSetFromMap(new IdentityHashMap<>());
    reasons.addAll(Product.reasons());
    assertEquals(reasons.size(), Set.copyOf(reasons).size(), "two reasons share a code");
    String rows =
        reasons.stream()
            .sorted(Comparator.comparing(Reason::code))
            .map(
                reason ->
                    "| `%s`%s | %s | %s |\n"
                        .formatted(
                            reason.code(),
                            reason.isConclusive() ? "" : " (?)",
                            reason.section(),
                            reason.rule()))
            .collect(Collectors.joining());
    Product.assertCurrent(
        "docs/reasons.md",
        """
        # Reason codes

        Every check and every refusal has one of these codes. A code names the fault and never changes;
        later releases add codes. The message and the cure that come with it may be reworded.

        A number is a section of the draft. `browser` marks what Chromium alone demands, which the draft
        profile leaves out. A failure marked (?) makes the verdict undetermined, and any other makes it
        invalid. [security.txt](security-txt.md) and [CSAF](csaf.md) findings have codes of their own.

        | Code | Source | It passes when |
        |---|---|---|
        """
            + rows);
  }

  private static boolean isVisible(Class<?> type) {
    return Modifier.isPublic(type.getModifiers())
        && (type.getDeclaringClass() == null || isVisible(type.getDeclaringClass()));
  }

  private static void describe(Class<?> type, List<String> lines) {
    String parents =
        Stream.concat(
                Stream.ofNullable(type.getGenericSuperclass()),
                Arrays.stream(type.getGenericInterfaces()))
            .filter(parent -> parent != Object.class)
            .map(parent -> " : " + parent.getTypeName())
            .collect(Collectors.joining());
    lines.add(shorten(type.toGenericString() + parents));
    Stream.of(type.getDeclaredFields(), type.getDeclaredConstructors(), type.getDeclaredMethods())
        .<Member>flatMap(Arrays::stream)
        .filter(
            member ->
                !member.isSynthetic()
                    && (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0)
        .map(member -> "  " + shorten(signature(member).replace(type.getName() + ".", "")))
        .sorted()
        .forEach(lines::add);
  }

  private static String signature(Member member) {
    if (member instanceof Field field) {
      return field.toGenericString();
    }
    return member instanceof Method method
        ? method.toGenericString()
        : ((Constructor<?>) member).toGenericString();
  }

  /** Leaves out what differs between JDKs or says nothing. */
  private static String shorten(String signature) {
    return signature.replaceAll(
        "\\b(public|sealed|synchronized) |\\bjava\\.(lang|util|io|time|nio\\.file)\\.(?=[A-Z])",
        "");
  }

  private static void describe(CommandSpec command, Set<String> lines) {
    lines.add(command.qualifiedName());
    command
        .positionalParameters()
        .forEach(parameter -> lines.add(command.qualifiedName() + " " + parameter.paramLabel()));
    command.options().stream()
        .filter(option -> !option.usageHelp() && !option.versionHelp())
        .forEach(
            option ->
                Arrays.stream(option.names())
                    .forEach(
                        name ->
                            lines.add(
                                command.qualifiedName()
                                    + " "
                                    + name
                                    + (option.arity().max() > 0 ? " VALUE" : ""))));
    command
        .subcommands()
        .values()
        .forEach(subcommand -> describe(subcommand.getCommandSpec(), lines));
  }
}
