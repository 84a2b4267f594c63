package dev.sxg.jetty.gateway.internal.backend;

import org.eclipse.jetty.io.ByteBufferPool;
import org.eclipse.jetty.io.RetainableByteBuffer;

/**
 * Lends a pool's memory through a new view each time, with its own position, limit and count of
 * users. When a response fails, Jetty's client (12.1.15, HttpReceiverOverHTTP.parse) may clear a
 * buffer that it has already given back. Without the view, whichever connection had that buffer by
 * then would lose what it had read.
 */
final class LentBuffers extends ByteBufferPool.Wrapper {
  LentBuffers(ByteBufferPool pool) {
    super(pool);
  }

  /** Returns false on Jetty 12.0, where {@link #acquire} has another type and overrides nothing. */
  static boolean isSupported() {
    try {
      return ByteBufferPool.class.getMethod("acquire", int.class, boolean.class).getReturnType()
          != RetainableByteBuffer.class;
    } catch (NoSuchMethodException e) {
      return false;
    }
  }

  @Override
  public RetainableByteBuffer.Mutable acquire(int size, boolean direct) {
    RetainableByteBuffer pooled = super.acquire(size, direct);
    return RetainableByteBuffer.wrap(pooled.getByteBuffer().duplicate(), pooled::release);
  }
}
