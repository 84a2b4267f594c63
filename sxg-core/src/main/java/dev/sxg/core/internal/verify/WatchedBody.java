package dev.sxg.core.internal.verify;

import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;

/** A payload that tells its verification when the input fails, so that the report shows it. */
public final class WatchedBody extends InputStream {
  private final InputStream payload;
  private final Verification<?> verification;

  public WatchedBody(InputStream payload, Verification<?> verification) {
    this.payload = payload;
    this.verification = verification;
  }

  @Override
  public int read() throws IOException {
    try {
      return payload.read();
    } catch (IOException | RuntimeException e) {
      verification.inputFailed(e);
      throw e;
    }
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, target.length);
    try {
      return payload.read(target, offset, length);
    } catch (IOException | RuntimeException e) {
      verification.inputFailed(e);
      throw e;
    }
  }

  @Override
  public int available() throws IOException {
    return payload.available();
  }

  @Override
  public void close() throws IOException {
    payload.close();
  }
}
