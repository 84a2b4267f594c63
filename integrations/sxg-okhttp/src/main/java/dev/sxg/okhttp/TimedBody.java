package dev.sxg.okhttp;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import okhttp3.Call;
import okio.AsyncTimeout;

/**
 * A body that may keep its reader waiting only so long. Time spent elsewhere is not counted, and a
 * body that keeps flowing can earn the whole timeout again.
 */
final class TimedBody extends InputStream {
  /** What counts as flowing: 64 kbit/s. */
  static final long LEAST_BYTES_PER_SECOND = 8192;

  private final InputStream in;
  private final Duration timeout;
  private final long bytesToRenew;
  private final AsyncTimeout watchdog;
  private final LongSupplier nanoTime;
  private long nanosLeft;
  private long bytesSinceRenewal;

  TimedBody(
      InputStream in,
      Call call,
      Duration timeout,
      long nanosLeft,
      boolean renewable,
      LongSupplier nanoTime) {
    this.nanoTime = nanoTime;
    this.in = in;
    this.timeout = timeout;
    this.nanosLeft = nanosLeft;
    this.bytesToRenew =
        renewable ? timeout.toMillis() * LEAST_BYTES_PER_SECOND / 1000 : Long.MAX_VALUE;
    this.watchdog =
        new AsyncTimeout() {
          @Override
          protected void timedOut() {
            call.cancel();
          }
        };
  }

  boolean isRenewable() {
    return bytesToRenew != Long.MAX_VALUE;
  }

  static SocketTimeoutException timedOut(Duration timeout) {
    String seconds = BigDecimal.valueOf(timeout.toMillis(), 3).stripTrailingZeros().toPlainString();
    return new SocketTimeoutException("the server did not finish within " + seconds + " s");
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    int count = readInTime(target, offset, length);
    bytesSinceRenewal += Math.max(count, 0);
    if (bytesSinceRenewal >= bytesToRenew) {
      bytesSinceRenewal = 0;
      nanosLeft = timeout.toNanos();
    }
    return count;
  }

  private int readInTime(byte[] target, int offset, int length) throws IOException {
    if (nanosLeft <= 0) {
      throw timedOut(timeout);
    }
    long start = nanoTime.getAsLong();
    watchdog.timeout(nanosLeft, TimeUnit.NANOSECONDS);
    watchdog.enter();
    try {
      return in.read(target, offset, length);
    } catch (IOException e) {
      throw nanoTime.getAsLong() - start >= nanosLeft ? timedOut(timeout) : e;
    } finally {
      watchdog.exit();
      nanosLeft -= nanoTime.getAsLong() - start;
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
