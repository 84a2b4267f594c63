package dev.sxg.jetty.site.internal;

import dev.sxg.cert.internal.support.Sha256;
import dev.sxg.core.ExchangeHead;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** An open exchange file. It stays the same even if the folder is signed again meanwhile. */
public final class StoredExchange implements Closeable {
  private final FileChannel file;
  private final InputStream body;
  private final ExchangeHead head;

  private StoredExchange(FileChannel file) throws IOException {
    this.file = file;
    this.body = Channels.newInputStream(file);
    this.head = ExchangeHead.read(body);
  }

  public static StoredExchange open(Path path) throws IOException {
    FileChannel file = FileChannel.open(path);
    try {
      return new StoredExchange(file);
    } catch (IOException | RuntimeException e) {
      file.close();
      throw e;
    }
  }

  public ExchangeHead head() {
    return head;
  }

  /** Returns the head that was read, and all that follows it. */
  InputStream
      whole() { // A sequence closes each part at its end, and the file is still needed then.
    InputStream kept =
        new FilterInputStream(body) {
          @Override
          public void close() {}
        };
    return new SequenceInputStream(new ByteArrayInputStream(head.encoded()), kept);
  }

  void rewind() throws IOException {
    file.position(head.encodedLength());
  }

  /** Returns all that follows the head. */
  public InputStream encoded() {
    return body;
  }

  public long encodedLength() throws IOException {
    return file.size() - head.encodedLength();
  }

  /** Returns the payload, each record once it matches the head's digest. */
  public InputStream decoded() throws IOException {
    return head.readUnverifiedPayload(body);
  }

  /** Returns the payload's length. Call it after {@link #decoded()} has checked the record size. */
  public long decodedLength() throws IOException {
    long recordsAndProofs = encodedLength() - Long.BYTES;
    if (recordsAndProofs <= 0) {
      return 0;
    }
    ByteBuffer recordSize = ByteBuffer.allocate(Long.BYTES);
    file.read(recordSize, head.encodedLength());
    long proofs = (recordsAndProofs - 1) / (recordSize.getLong(0) + Sha256.LENGTH);
    return recordsAndProofs - proofs * Sha256.LENGTH;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
