package dev.sxg.site.internal.folder;

import dev.sxg.core.ExchangeHead;
import dev.sxg.core.SignatureInfo;
import dev.sxg.report.SxgException;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;

/** An exchange in a folder, open to find out whose it is and whether it is whole. */
public final class ExchangeFile implements Closeable {
  private final InputStream in;
  private final ExchangeHead head;

  private ExchangeFile(InputStream in) throws IOException {
    this.in = in;
    this.head = ExchangeHead.read(in);
  }

  /**
   * Reads the head.
   *
   * @throws SxgException if the file is no exchange
   */
  public static ExchangeFile open(Path file) throws IOException {
    InputStream in = new BufferedInputStream(Files.newInputStream(file), 2048);
    try {
      return new ExchangeFile(in);
    } catch (IOException | RuntimeException e) {
      in.close();
      throw e;
    }
  }

  /** Reads the head from a stream that the caller closes. */
  public static ExchangeFile of(BufferedInputStream in) throws IOException {
    return new ExchangeFile(in);
  }

  public ExchangeHead head() {
    return head;
  }

  /** Returns whether a signature's integrity parameter, which it does not cover, is undamaged. */
  public static boolean hasUsualIntegrity(SignatureInfo signature) {
    return signature.integrity().equals("digest/mi-sha256-03");
  }

  /** Returns whether the payload is empty or has records of this size. Ask before the body. */
  public boolean hasRecordSize(int size) throws IOException {
    in.mark(Long.BYTES);
    byte[] prefix = in.readNBytes(Long.BYTES);
    in.reset();
    return prefix.length < Long.BYTES || ByteBuffer.wrap(prefix).getLong() == size;
  }

  /** Returns the payload, proven as it is read. */
  public InputStream body() throws IOException {
    return head.readUnverifiedPayload(in);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
