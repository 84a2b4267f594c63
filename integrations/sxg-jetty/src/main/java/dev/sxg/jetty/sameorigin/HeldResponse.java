package dev.sxg.jetty.sameorigin;

import dev.sxg.cert.internal.support.MemoryBudget;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/** Holds a body back until it is whole and can be signed, or until it is clear that it can't. */
final class HeldResponse extends Response.Wrapper {
  private final ResponseSigning signing;
  private final int maxBytes;
  private final MemoryBudget budget;
  private final AtomicLong taken = new AtomicLong();

  /** Null once writes go straight through. */
  private @Nullable ByteArrayOutputStream held = new ByteArrayOutputStream();

  HeldResponse(
      Request request,
      Response response,
      ResponseSigning signing,
      int maxBytes,
      MemoryBudget budget) {
    super(request, response);
    this.signing = signing;
    this.maxBytes = maxBytes;
    this.budget = budget;
    Request.addCompletionListener(request, failure -> giveBack());
  }

  /** Returns the handler's callback. A handler may finish without a last write. */
  Callback before(Callback outer) {
    return new Callback.Nested(outer) {
      @Override
      public void succeeded() {
        if (held == null) {
          outer.succeeded();
        } else {
          write(true, null, outer);
        }
      }

      /** Signing takes time, and may wait for a token. */
      @Override
      public InvocationType getInvocationType() {
        return InvocationType.BLOCKING;
      }
    };
  }

  @Override
  public void reset() {
    super.reset();
    giveBack();
    held = new ByteArrayOutputStream();
  }

  @Override
  public void write(boolean last, @Nullable ByteBuffer content, Callback callback) {
    ByteArrayOutputStream body = held;
    if (body == null) {
      super.write(last, content, callback);
      return;
    }
    if (!signing.admits(this) || !makeRoom(body, BufferUtil.length(content))) {
      release();
      if (body.size() == 0) {
        super.write(last, content, callback);
      } else {
        super.write(
            false,
            ByteBuffer.wrap(body.toByteArray()),
            Callback.from(
                () -> {
                  giveBack();
                  super.write(last, content, callback);
                },
                callback::failed));
      }
      return;
    }
    if (content != null) {
      byte[] bytes = new byte[content.remaining()];
      content.get(bytes);
      body.writeBytes(bytes);
    }
    if (last) {
      release();
      super.write(true, ByteBuffer.wrap(signing.apply(getHeaders(), body.toByteArray())), callback);
    } else {
      // Succeeding here would let a handler that writes from its callback overflow the stack.
      getRequest().getContext().execute(callback::succeeded);
    }
  }

  private boolean makeRoom(ByteArrayOutputStream body, int more) {
    if (more > maxBytes - body.size() || !budget.tryTake(more)) {
      return false;
    }
    taken.addAndGet(more);
    return true;
  }

  private void giveBack() {
    budget.giveBack(taken.getAndSet(0));
  }

  private void release() {
    held = null;
    getHeaders().ensureField(new HttpField(HttpHeader.VARY, "Accept-Signature"));
  }
}
