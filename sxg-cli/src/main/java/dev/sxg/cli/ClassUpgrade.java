package dev.sxg.cli;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;

/**
 * Run by the build: rewrites picocli's classes in the jar from Java 5's format to Java 8's. The JVM
 * verifies the older format anew at every start, and leaves it out of an ahead-of-time cache.
 */
public final class ClassUpgrade {
  private ClassUpgrade() {}

  /** Takes the jar. */
  public static void main(String[] args) throws IOException {
    try (FileSystem jar = FileSystems.newFileSystem(Path.of(args[0]));
        Stream<Path> files = Files.list(jar.getPath("picocli"))) {
      for (Path file : files.filter(each -> each.toString().endsWith(".class")).toList()) {
        var time = Files.getLastModifiedTime(file);
        Files.write(file, upgraded(Files.readAllBytes(file)));
        Files.setLastModifiedTime(file, time);
      }
    }
  }

  private static byte[] upgraded(byte[] old) {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
    ClassVisitor versioned =
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public void visit(
              int version, int access, String name, String signature, String parent, String[] all) {
            super.visit(Math.max(version, Opcodes.V1_8), access, name, signature, parent, all);
          }
        };
    new ClassReader(old).accept(versioned, 0);
    return writer.toByteArray();
  }
}
