package dev.sxg.cli.options;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** A stream's content in a temporary file that only its owner can read. Closing deletes it. */
public record Spool(Path file) implements Closeable {
  /** Copies up to {@code limit} bytes. */
  public static Spool of(InputStream in, long limit) throws IOException {
    Spool spool = new Spool(Files.createTempFile("sxg-stdin-", ""));
    spool.file.toFile().deleteOnExit();
    try (OutputStream out = Files.newOutputStream(spool.file)) {
      byte[] buffer = new byte[65_536];
      long left = limit;
      int count;
      while (left > 0 && (count = in.read(buffer, 0, (int) Math.min(buffer.length, left))) >= 0) {
        out.write(buffer, 0, count);
        left -= count;
      }
    } catch (IOException e) {
      spool.close();
      throw e;
    }
    return spool;
  }

  @Override
  public void close() throws IOException {
    Files.deleteIfExists(file);
  }
}
