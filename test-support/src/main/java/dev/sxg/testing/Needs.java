package dev.sxg.testing;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.opentest4j.TestAbortedException;

/** What a test needs from outside. A missing thing skips the test, or fails it when CI=true. */
public final class Needs {
  private Needs() {}

  /** Returns the root folder of this project. */
  public static Path project() {
    for (Path folder = Path.of("").toAbsolutePath(); folder != null; folder = folder.getParent()) {
      if (Files.isDirectory(folder.resolve(".mvn"))) {
        return folder;
      }
    }
    throw new IllegalStateException("tests must run inside the project");
  }

  /** Returns a file or folder of the project's own test data, which every clone has. */
  public static Path testdata(String name) {
    return project().resolve("testdata").resolve(name);
  }

  /** Returns a file or folder of the public test material beside the project. */
  public static Path shared(String name) {
    return file(project().resolveSibling("shared").resolve(name));
  }

  /** Returns a file or folder that must exist. */
  public static Path file(Path path) {
    if (!Files.exists(path)) {
      throw missing(path.toString());
    }
    return path;
  }

  /** Returns the full path of an installed program. */
  public static String program(String name) {
    String folders = System.getenv("PATH") + File.pathSeparator + "/usr/sbin";
    return Stream.of(folders.split(File.pathSeparator, -1))
        .map(folder -> Path.of(folder, name))
        .filter(path -> Files.isRegularFile(path) && Files.isExecutable(path))
        .findFirst()
        .orElseThrow(() -> missing("the program " + name))
        .toString();
  }

  private static RuntimeException missing(String what) {
    String message = "this test needs " + what;
    if ("true".equals(System.getenv("CI"))) {
      return new IllegalStateException(message);
    }
    System.err.println("SKIPPED: " + message);
    return new TestAbortedException(message);
  }
}
