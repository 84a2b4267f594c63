package dev.sxg.acme;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.sxg.cert.internal.support.AtomicFile;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;

/**
 * The key file and the certificate file, which change as one. No rename covers two files, so for a
 * moment both are links through a third, and that one is switched. They end as plain files again.
 */
final class PairFiles {
  private static final String SWAP = ".sxg-swap-";

  final Path key;
  final Path certificate;
  private final Path swap;
  private final Runnable afterStep;

  /** Takes what runs after each change that a reader could see. */
  PairFiles(Path key, Path certificate, Runnable afterStep) throws IOException {
    this.key = place(key);
    this.certificate = place(certificate);
    this.swap = this.key.resolveSibling(SWAP + this.key.getFileName());
    this.afterStep = afterStep;
  }

  /** Makes plain files of what a killed run left, and proves that their folders can be written. */
  void recover() throws IOException {
    for (Path file : List.of(key, certificate)) {
      if (Files.isSymbolicLink(file)) {
        AtomicFile.writeOwnedLike(file, Files.readAllBytes(file), file);
        afterStep.run();
      }
    }
    AcmeState.deleteFolder(swap);
  }

  /** Fails now, and not after an order, if the files can't be replaced. */
  void requireWritable() throws IOException {
    AtomicFile.create(key).close();
    AtomicFile.create(certificate).close();
  }

  void install(byte[] newKey, byte[] newCertificate) throws IOException {
    if (key.equals(certificate)) {
      write(
          key,
          (new String(newKey, US_ASCII) + new String(newCertificate, US_ASCII)).getBytes(US_ASCII),
          key,
          true);
    } else if (Files.exists(key) && Files.exists(certificate) && startSwap()) {
      fill("old", Files.readAllBytes(key), Files.readAllBytes(certificate));
      fill("new", newKey, newCertificate);
      link(key, swap.resolve("live").resolve("key"));
      link(certificate, swap.resolve("live").resolve("cert"));
      link(swap.resolve("live"), swap.resolve("new"));
      recover();
    } else {
      write(key, newKey, key, true);
      write(certificate, newCertificate, certificate, false);
    }
  }

  /** Returns false on a file system that has no links, where the next run repairs a kill. */
  private boolean startSwap() throws IOException {
    createPassable(swap);
    try {
      Files.createSymbolicLink(swap.resolve("live"), Path.of("old"));
      return true;
    } catch (UnsupportedOperationException | FileSystemException e) {
      Files.delete(swap);
      return false;
    }
  }

  private void fill(String name, byte[] keyContent, byte[] certificateContent) throws IOException {
    Path folder = createPassable(swap.resolve(name));
    write(folder.resolve("key"), keyContent, key, true);
    write(folder.resolve("cert"), certificateContent, certificate, false);
  }

  /** A new file gets the old one's owner, group and mode, as a gateway may be another user. */
  private void write(Path file, byte[] content, Path model, boolean secret) throws IOException {
    if (Files.exists(model)) {
      AtomicFile.writeOwnedLike(file, content, model);
    } else if (secret) {
      AtomicFile.writePrivate(file, content);
    } else {
      AtomicFile.write(file, content);
    }
    afterStep.run();
  }

  /** The files' own modes say who may read them, whatever the umask of cron. */
  private static Path createPassable(Path folder) throws IOException {
    Files.createDirectory(folder);
    // Where modes are fixed, this changes nothing and does not throw.
    folder.toFile().setExecutable(true, false);
    return folder;
  }

  private void link(Path file, Path target) throws IOException {
    Path temporary = file.resolveSibling(SWAP + file.getFileName() + ".tmp");
    Files.deleteIfExists(temporary);
    Files.createSymbolicLink(temporary, file.resolveSibling("").relativize(target));
    Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
    afterStep.run();
  }

  /** Follows the user's own links, so that they stay, but not one that a killed run left. */
  private static Path place(Path named) throws IOException {
    Path file = named.toAbsolutePath();
    for (int links = 0; links < 40; links++) {
      Path folder = file.resolveSibling("");
      file =
          (Files.isDirectory(folder) ? folder : Files.createDirectories(folder))
              .toRealPath()
              .resolve(file.getFileName());
      if (!Files.isSymbolicLink(file) || Files.readSymbolicLink(file).toString().contains(SWAP)) {
        return file;
      }
      file = file.resolveSibling(Files.readSymbolicLink(file));
    }
    throw new FileSystemException(named.toString(), null, "symbolic links form a loop; remove one");
  }
}
