package dev.sxg.acme;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.Certificates;
import dev.sxg.cert.Keys;
import dev.sxg.cert.internal.support.AtomicFile;
import dev.sxg.cert.internal.support.LockFile;
import dev.sxg.cert.internal.support.Sha256;
import dev.sxg.cert.internal.support.Text;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.net.URI;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.PublicKey;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.bouncycastle.util.io.pem.PemReader;

/**
 * The state folder, which one run holds at a time. Each CA has a folder in it, with the account and
 * a folder for each order that is under way. {@code previous} has the certificates that were in
 * use.
 */
final class AcmeState implements Closeable {
  private static final String FORMAT = "sxg acme 1";
  private static final String POINTER_SUFFIX = ".acme";
  private static final int LONGEST_NOTE = 16_384;

  private final Path root;
  private final Closeable lock;

  private AcmeState(Path root, Closeable lock) {
    this.root = root;
    this.lock = lock;
  }

  static AcmeState open(Path root) throws IOException {
    Files.createDirectories(root);
    Closeable lock = LockFile.hold(root, "another run is using it; wait for that to end");
    try {
      if (!hasFormat(root)) {
        note(root.resolve("format"), FORMAT);
      }
      return new AcmeState(root, lock);
    } catch (IOException e) {
      lock.close();
      throw e;
    }
  }

  /** Returns the keys of the certificates that were in this file, if a state knows of any. */
  static List<PublicKey> previousKeys(Path certificate) throws IOException {
    Path pointer = pointerOf(certificate);
    Path root = read(pointer).map(pointer::resolveSibling).orElse(null);
    Path folder = root == null || !hasFormat(root) ? null : previousFolder(root, certificate);
    List<PublicKey> keys = new ArrayList<>();
    if (folder != null && Files.isDirectory(folder)) {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file : files.filter(each -> each.toString().endsWith(".pem")).sorted().toList()) {
          keys.add(Keys.readPublic(file));
        }
      }
    }
    return keys;
  }

  Path caFolder(URI directory) throws IOException {
    return Files.createDirectories(root.resolve("ca-" + digest(directory.toString())));
  }

  static Path orderFolder(Path caFolder, List<String> hosts) {
    return caFolder.resolve("order-" + digest(String.join(" ", new TreeSet<>(hosts))));
  }

  /**
   * Notes a certificate that is about to be replaced, and keeps the last pair in case of regret.
   */
  void retire(Path key, Path certificate, X509Certificate leaf) throws IOException {
    Path folder = Files.createDirectories(previousFolder(root, certificate));
    String pem = Certificates.toPem(List.of(leaf));
    AtomicFile.write(folder.resolve(digest(pem) + ".pem"), pem.getBytes(US_ASCII));
    Path last = Files.createDirectories(folder.resolve("last"));
    AtomicFile.writePrivate(last.resolve("cert.pem"), Files.readAllBytes(certificate));
    if (Files.exists(key)) {
      AtomicFile.writePrivate(last.resolve("key.pem"), Files.readAllBytes(key));
    }
  }

  /** Leaves the way to this folder beside the certificate, for whoever renews exchanges. */
  void pointFrom(Path certificate) throws IOException {
    Path pointer = pointerOf(certificate);
    String way = pointer.resolveSibling("").toRealPath().relativize(root.toRealPath()).toString();
    note(pointer, way.isEmpty() ? "." : way);
  }

  /** Returns the key in a file, which is made if it is not there. Only its owner may read it. */
  static KeyPair key(Path file) throws IOException {
    if (!Files.exists(file)) {
      Keys.write(Keys.generateP256(), file);
    } else if (file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
    }
    PublicKey publicKey = Keys.read(file).publicKey();
    try (PemReader pem = new PemReader(new StringReader(read(file).orElse("")))) {
      KeyFactory keys = KeyFactory.getInstance("EC");
      return new KeyPair(
          publicKey,
          keys.generatePrivate(new PKCS8EncodedKeySpec(pem.readPemObject().getContent())));
    } catch (GeneralSecurityException | RuntimeException e) {
      throw new FileSystemException(
          file.toString(), null, "it is not a P-256 key in PKCS#8 PEM; restore it");
    }
  }

  static Optional<String> read(Path file) throws IOException {
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    try (InputStream in = Files.newInputStream(file)) {
      return Optional.of(Text.decode(in.readNBytes(LONGEST_NOTE)).strip())
          .filter(text -> !text.isEmpty());
    }
  }

  static void note(Path file, Object text) throws IOException {
    AtomicFile.write(file, (text + "\n").getBytes(UTF_8));
  }

  static void deleteFolder(Path folder) throws IOException {
    if (Files.exists(folder)) {
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }

  private static boolean hasFormat(Path root) throws IOException {
    Optional<String> found = read(root.resolve("format"));
    if (found.isPresent() && !found.get().equals(FORMAT)) {
      throw new FileSystemException(
          root.resolve("format").toString(),
          null,
          "it does not say '" + FORMAT + "'; use the release that wrote it");
    }
    return found.isPresent();
  }

  /** One state may serve several certificates, whose keys must not vouch for each other. */
  private static Path previousFolder(Path root, Path certificate) throws IOException {
    Path way = root.toRealPath().relativize(pointerOf(certificate).resolveSibling("").toRealPath());
    return root.resolve("previous").resolve(digest(way + " " + certificate.getFileName()));
  }

  private static Path pointerOf(Path certificate) {
    return certificate.toAbsolutePath().resolveSibling(certificate.getFileName() + POINTER_SUFFIX);
  }

  private static String digest(String text) {
    return HexFormat.of().formatHex(Sha256.of(text.getBytes(UTF_8)), 0, 8);
  }
}
