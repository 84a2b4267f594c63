package dev.sxg.disclosure.csaf.provider;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.JsonReader;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.internal.Utf16;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;

/** Finds, reads and writes the files of a provider's folder. */
final class ProviderFiles {
  static final String WELL_KNOWN = ".well-known/csaf";
  static final String METADATA = "provider-metadata.json";
  static final String INDEX = "index.txt";
  static final String CHANGES = "changes.csv";
  static final String SIGNATURE = ".asc";

  /** The algorithms of hash files, by their endings. */
  static final Map<String, String> HASHES =
      Map.of(
          ".sha256",
          "SHA-256",
          ".sha384",
          "SHA-384",
          ".sha512",
          "SHA-512",
          ".sha3-256",
          "SHA3-256",
          ".sha3-512",
          "SHA3-512");

  private ProviderFiles() {}

  /**
   * Lists the files below a folder, in order, broken links included. Hidden ones and links to
   * folders are passed over.
   */
  static List<Path> below(Path folder) throws IOException {
    List<Path> files = new ArrayList<>();
    Path real = folder.toRealPath();
    Files.walkFileTree(
        real,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path each, BasicFileAttributes attributes) {
            return each.equals(real) || !isHidden(each)
                ? FileVisitResult.CONTINUE
                : FileVisitResult.SKIP_SUBTREE;
          }

          @Override
          public FileVisitResult visitFile(Path each, BasicFileAttributes attributes) {
            if (!isHidden(each) && (Files.isRegularFile(each) || !Files.exists(each))) {
              files.add(folder.resolve(real.relativize(each)));
            }
            return FileVisitResult.CONTINUE;
          }
        });
    Collections.sort(files);
    return files;
  }

  static boolean isJson(Path file) {
    return name(file).toLowerCase(Locale.ROOT).endsWith(".json");
  }

  static String name(Path file) {
    return String.valueOf(file.getFileName());
  }

  static Path beside(Path file, String ending) {
    return file.resolveSibling(name(file) + ending);
  }

  /** Returns the way from a folder to a file, as a URL or an index writes it. */
  static String relative(Path folder, Path file) {
    return folder.relativize(file).toString().replace(folder.getFileSystem().getSeparator(), "/");
  }

  static byte[] read(Path file) throws IOException {
    if (Files.size(file) > JsonReader.MAX_BYTES) {
      throw new FileSystemException(
          file.toString(), null, "it is over 150 MiB; split it, or move it away");
    }
    return Files.readAllBytes(file);
  }

  /** Reads text as an editor may have saved it. */
  static String text(Path file) throws IOException {
    byte[] bytes = read(file);
    return new String(bytes, Utf16.detect(bytes).orElse(UTF_8)).replaceFirst("^\uFEFF", "");
  }

  static Optional<Value> json(byte[] content, FindingLog log) throws IOException {
    return JsonReader.read(new ByteArrayInputStream(content), log);
  }

  static String hash(String algorithm, byte[] content) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance(algorithm).digest(content));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has " + algorithm, e);
    }
  }

  /** Returns the hash at the start of a hash file. */
  static String statedHash(Path file) throws IOException {
    return text(file).split("\\s", 2)[0].toLowerCase(Locale.ROOT);
  }

  /** Writes a file whole or not at all, unless it is so already. Returns whether it wrote. */
  static boolean write(Path file, byte[] content) throws IOException {
    if (Files.isRegularFile(file)
        && Files.size(file) == content.length
        && Arrays.equals(content, Files.readAllBytes(file))) {
      return false;
    }
    Path folder = file.resolveSibling("");
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    Path temporary =
        folder.resolve(".sxg-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp");
    try {
      // The owner may have closed a restricted file to others, or opened one to the web server.
      try (OutputStream out = Files.newOutputStream(temporary, StandardOpenOption.CREATE_NEW)) {
        if (Files.exists(file)
            && file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
          Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(file));
        }
        out.write(content);
      }
      Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(temporary);
    }
    return true;
  }

  private static boolean isHidden(Path file) {
    return name(file).startsWith(".") && !name(file).equals(".well-known");
  }
}
