package dev.sxg.cli;

import dev.sxg.cert.Keys;
import dev.sxg.cert.internal.support.AtomicFile;
import dev.sxg.core.ExchangeHead;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where a command's product goes. A file appears whole at {@link #commit()} or not at all; stdout,
 * a pipe or a device gets each byte as it is written.
 */
public final class Output implements Closeable {
  /** Room for a chain in front of its key. */
  private static final int KEY_WITHIN = 65_536;

  private final OutputStream stream;
  private final @Nullable AtomicFile file;

  private Output(OutputStream stream, @Nullable AtomicFile file) {
    this.stream = stream;
    this.file = file;
  }

  static Output onto(OutputStream stream) {
    return new Output(stream, null);
  }

  static Output at(Path path) throws IOException {
    if (Files.isDirectory(path)) {
      throw new FileSystemException(path.toString(), null, "Is a directory");
    }
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      return onto(Files.newOutputStream(path, StandardOpenOption.WRITE));
    }
    boolean link = Files.isSymbolicLink(path) && Files.exists(path);
    AtomicFile file = AtomicFile.create(link ? path.toRealPath() : path);
    return new Output(file.stream(), file);
  }

  /** A key may be the only copy, and no command's product is one. */
  static boolean holdsKey(Path path) throws IOException {
    if (!Files.isRegularFile(path) || !Files.isReadable(path)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(path)) {
      byte[] start = in.readNBytes(KEY_WITHIN);
      // Most often it is the exchange of an earlier run.
      return !ExchangeHead.startsExchange(start) && Keys.looksPrivate(start);
    }
  }

  /** Returns the unbuffered stream to write to. */
  public OutputStream stream() {
    return stream;
  }

  /** Returns the channel for positional writes, if the output is a regular file. */
  public Optional<FileChannel> channel() {
    return file == null ? Optional.empty() : Optional.of(file.channel());
  }

  public void commit() throws IOException {
    if (file != null) {
      file.commit();
    }
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    } else {
      stream.close();
    }
  }
}
