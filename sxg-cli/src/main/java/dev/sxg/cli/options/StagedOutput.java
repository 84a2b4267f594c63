package dev.sxg.cli.options;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.sxg.cli.Context;
import dev.sxg.cli.Output;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** An output that gets all of its bytes or none, even if it is stdout or a pipe. */
public final class StagedOutput implements Closeable {

  private final Output output;
  private @Nullable FileChannel spool;

  public StagedOutput(Context context, Path path) throws IOException {
    this.output = context.create(path);
  }

  /** Returns the unbuffered stream to write to. */
  public OutputStream stream() throws IOException {
    if (output.channel().isPresent()) {
      return output.stream();
    }
    if (spool == null) {
      spool = FileChannel.open(Files.createTempFile("sxg-", ".tmp"), READ, WRITE, DELETE_ON_CLOSE);
    }
    return Channels.newOutputStream(spool);
  }

  public void commit() throws IOException {
    if (spool != null) {
      Channels.newInputStream(spool.position(0)).transferTo(output.stream());
    }
    output.commit();
  }

  @Override
  public void close() throws IOException {
    try (output) {
      if (spool != null) {
        spool.close();
      }
    }
  }
}
