package dev.sxg.cert;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.sxg.cert.internal.support.AtomicFile;
import dev.sxg.cert.internal.support.SmallFiles;
import dev.sxg.cert.internal.support.Text;
import dev.sxg.report.Reason;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** A folder with the last good copy of each chain. It holds no secret, and may be shared. */
final class KeeperFolder {
  private static final String VERSION_FILE = "chains.version";
  private static final String VERSION = "1";
  private static final String SUFFIX = ".cbor";
  private static final Pattern NAME = Pattern.compile("[\\w-]{43}");

  private final Path folder;

  KeeperFolder(Path folder) throws IOException {
    this.folder = folder;
    Path file = folder.resolve(VERSION_FILE);
    if (Files.exists(file)
        && !Text.decode(SmallFiles.read(file, 1024, Reason.CHAIN_TOO_LARGE))
            .strip()
            .equals(VERSION)) {
      throw new FileSystemException(
          folder.toString(),
          null,
          "it was written by a newer version of sxg; upgrade, or name another folder");
    }
  }

  static boolean isName(String name) {
    return NAME.matcher(name).matches();
  }

  List<String> names() throws IOException {
    List<String> names = new ArrayList<>();
    if (Files.isDirectory(folder)) {
      try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*" + SUFFIX)) {
        for (Path file : files) {
          String name = file.getFileName().toString();
          names.add(name.substring(0, name.length() - SUFFIX.length()));
        }
      }
    }
    names.removeIf(name -> !isName(name));
    return names;
  }

  /** A copy that is empty, damaged or another certificate's is as good as none. */
  Optional<CertChain> read(String name) {
    try {
      return Optional.of(CertChain.read(file(name))).filter(chain -> chain.name().equals(name));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  void write(CertChain chain) throws IOException {
    Files.createDirectories(folder);
    if (!Files.exists(folder.resolve(VERSION_FILE))) {
      AtomicFile.write(folder.resolve(VERSION_FILE), (VERSION + "\n").getBytes(US_ASCII));
    }
    AtomicFile.write(file(chain.name()), chain.encoded());
  }

  void delete(String name) throws IOException {
    Files.deleteIfExists(file(name));
  }

  private Path file(String name) {
    return folder.resolve(name + SUFFIX);
  }
}
