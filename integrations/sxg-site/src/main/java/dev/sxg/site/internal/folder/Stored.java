package dev.sxg.site.internal.folder;

import dev.sxg.cert.internal.crypto.SignatureCheck;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.format.SignatureHeader;
import dev.sxg.core.internal.mice.MiDecoder;
import dev.sxg.core.internal.rules.PayloadRules;
import dev.sxg.report.Check;
import dev.sxg.report.SxgException;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** An exchange in a folder, open to find out whose it is and whether it is whole. */
public final class Stored implements Closeable {
  private final InputStream in;
  private final ExchangeHead head;

  private Stored(InputStream in) throws IOException {
    this.in = in;
    this.head = ExchangeHead.read(in);
  }

  /**
   * Reads the head.
   *
   * @throws SxgException if the file is no exchange
   */
  public static Stored open(Path file) throws IOException {
    InputStream in = new BufferedInputStream(Files.newInputStream(file), 2048);
    try {
      return new Stored(in);
    } catch (IOException | RuntimeException e) {
      in.close();
      throw e;
    }
  }

  /** Reads the head from a stream that the caller closes. */
  public static Stored of(BufferedInputStream in) throws IOException {
    return new Stored(in);
  }

  public ExchangeHead head() {
    return head;
  }

  /** Returns the first signature that one of these keys made, whether or not it has expired. */
  public Optional<SignatureEntry> signatureBy(List<SignatureCheck> keys) throws IOException {
    Frame frame = Frame.read(new ByteArrayInputStream(head.encoded()));
    for (SignatureEntry entry : SignatureHeader.parse(frame.signature()).entries()) {
      byte[] message = entry.message(frame);
      for (SignatureCheck key : keys) {
        if (key.verifies(message, entry.sig())) {
          return Optional.of(entry);
        }
      }
    }
    return Optional.empty();
  }

  public byte[] digest() throws SxgException {
    List<Check> checks = new ArrayList<>();
    byte[] digest = PayloadRules.check(head.headers(), checks);
    if (digest == null) {
      SxgException.throwIfFailed(checks);
    }
    return Objects.requireNonNull(digest);
  }

  /** Returns whether the payload is empty or has records of this size. Ask before the body. */
  public boolean hasRecordSize(int size) throws IOException {
    in.mark(Long.BYTES);
    byte[] prefix = in.readNBytes(Long.BYTES);
    in.reset();
    return prefix.length < Long.BYTES || ByteBuffer.wrap(prefix).getLong() == size;
  }

  /** Returns the payload, proven as it is read. */
  public MiDecoder body() throws IOException {
    MiDecoder body = new MiDecoder(in, digest(), SxgException::new);
    body.start();
    return body;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
