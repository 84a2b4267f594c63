package dev.sxg.project;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The jar of sxg-core is light, links with jlink, and parses hosts as it does with all of ICU. */
class ImageIT {
  private static final Path CORE = Needs.project().resolve("sxg-core/target");
  private static final String URL_PACKAGE = "dev.sxg.core/dev.sxg.core.internal.url";
  private static final String MODULE = "org.example.image";

  @TempDir static Path folder;

  /** What a user's build gets for sxg-core: its jar, and all that Maven adds to it. */
  private static List<Path> jars;

  @BeforeAll
  static void link() throws IOException {
    jars = runtimeJars();
    String modules = String.join(File.pathSeparator, jars.stream().map(Path::toString).toList());
    Path sources = Needs.testdata("image");
    run(
        jdkTool("javac"),
        "--module-path=" + modules,
        "--module-source-path=" + MODULE + "=" + sources,
        "--add-exports=" + URL_PACKAGE + "=" + MODULE,
        "--module=" + MODULE,
        "-d",
        "classes");
    run(
        jdkTool("jlink"),
        "--module-path=classes" + File.pathSeparator + modules,
        "--add-modules=" + MODULE,
        // Bouncy Castle signs its jars, and an image has no place for signatures.
        "--ignore-signing-information",
        "--output=image");
  }

  @Test
  void theLibraryBringsFourteenMegabytesAtMost() {
    long bytes = jars.stream().mapToLong(jar -> jar.toFile().length()).sum();
    assertTrue(bytes <= 14_000_000, bytes + " bytes in " + jars);
  }

  @Test
  void theJarHasNoPackageThatCouldClashWithAUsersIcu() {
    ModuleFinder.of(jars.toArray(Path[]::new))
        .find("dev.sxg.core")
        .orElseThrow()
        .descriptor()
        .packages()
        .forEach(name -> assertTrue(name.startsWith("dev.sxg.core"), name));
  }

  @Test
  void theImageSignsAndVerifiesForAnInternationalHost() {
    assertEquals("Hello", run(imageJava(), "-m", MODULE + "/org.example.SignAndVerify").out());
  }

  /** Each stands alone. Those of the first two planes also meet the joiner and direction rules. */
  @Test
  void everyCodePointParsesAsWithAllOfIcu() throws IOException {
    assertSameAsWithAllOfIcu(
        Stream.concat(
                IntStream.rangeClosed(' ', Character.MAX_CODE_POINT).mapToObj(Character::toString),
                IntStream.range(' ', 0x20000)
                    .mapToObj(c -> "\u0628" + Character.toString(c) + "\u200c\u0628"))
            .map(host -> "https://" + host));
  }

  @Test
  void randomNamesParseAsWithAllOfIcu() throws IOException {
    String[] pieces =
        ("a A 1 - . xn-- tda 4db \u00df \u03c2 \u3002 \u00ad \u0301 \u0323 \u200c \u200d \u0915"
                + " \u094d \u05d0 \u0628 \u0627 \u0661 \u06f1 \u1100 \u1161 \u4e2d \ufb01")
            .split(" ", -1);
    Random random = new Random(1);
    List<String> urls = new ArrayList<>();
    while (urls.size() < 50_000) {
      StringBuilder url = new StringBuilder("https://");
      for (int i = random.nextInt(8); i >= 0; i--) {
        url.append(
            random.nextInt(8) == 0
                ? Character.toString(random.nextInt(0x80, 0x20000))
                : pieces[random.nextInt(pieces.length)]);
      }
      urls.add(url.toString());
    }
    assertSameAsWithAllOfIcu(urls.stream());
  }

  @Test
  void theWebPlatformTestsParseAsWithAllOfIcu() throws IOException {
    File vectors = Needs.shared("vectors/url/urltestdata.json").toFile();
    assertSameAsWithAllOfIcu(
        new ObjectMapper()
            .readTree(vectors).findValuesAsText("input").stream()
                .map(url -> url.replaceAll("[\r\n]", "")));
  }

  private static void assertSameAsWithAllOfIcu(Stream<String> urls) throws IOException {
    try (OutputStream out =
        new BufferedOutputStream(Files.newOutputStream(folder.resolve("urls")))) {
      for (String url : (Iterable<String>) urls::iterator) {
        out.write((url + "\n").getBytes(UTF_8));
      }
    }
    String main = "org.example.ParseUrls";
    String export = "--add-exports=" + URL_PACKAGE + "=" + MODULE;
    run(imageJava(), export, "-m", MODULE + "/" + main, "urls", "packed");
    // The classes as they were compiled come first. They use the ICU on this test's class path.
    String classPath =
        String.join(
            File.pathSeparator,
            "classes/" + MODULE,
            CORE.resolve("classes").toString(),
            System.getProperty("java.class.path"));
    run(jdkTool("java"), "-cp", classPath, main, "urls", "whole");

    int international = 0;
    try (BufferedReader input = Files.newBufferedReader(folder.resolve("urls"));
        BufferedReader whole = Files.newBufferedReader(folder.resolve("whole"));
        BufferedReader packed = Files.newBufferedReader(folder.resolve("packed"))) {
      for (String url = input.readLine(); url != null; url = input.readLine()) {
        String expected = whole.readLine();
        assertEquals(expected, packed.readLine(), url);
        international += expected.contains("xn--") ? 1 : 0;
      }
    }
    assertTrue(international > 0, "no international host was accepted");
  }

  private static List<Path> runtimeJars() throws IOException {
    List<Path> found = new ArrayList<>();
    found.add(CORE.resolve("sxg-core-" + System.getProperty("sxg.version") + ".jar"));
    Pattern file = Pattern.compile(":(?:compile|runtime):(.*[.]jar)");
    for (String line : Files.readAllLines(CORE.resolve("dependencies.txt"))) {
      Matcher jar = file.matcher(line);
      if (jar.find() && !line.contains("(optional)")) {
        found.add(Path.of(jar.group(1)));
      }
    }
    return found;
  }

  private static String imageJava() {
    return folder.resolve("image/bin/java").toString();
  }

  private static String jdkTool(String name) {
    return Needs.file(Path.of(System.getProperty("java.home"), "bin", name)).toString();
  }

  private static Run run(String... command) {
    return Run.in(folder, command).succeeded();
  }
}
