package dev.sxg.jetty.sameorigin;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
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

  /** Null once writes go straight through. */
  private @Nullable ByteArrayOutputStream held = new ByteArrayOutputStream();

  HeldResponse(Request request, Response response, ResponseSigning signing, int maxBytes) {
    super(request, response);
    this.signing = signing;
    this.maxBytes = maxBytes;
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
    held = new ByteArrayOutputStream();
  }

  @Override
  public void write(boolean last, @Nullable ByteBuffer content, Callback callback) {
    ByteArrayOutputStream body = held;
    if (body == null) {
      super.write(last, content, callback);
      return;
    }
    if (!signing.mayApply(this) || BufferUtil.length(content) > maxBytes - body.size()) {
      release();
      if (body.size() == 0) {
        super.write(last, content, callback);
      } else {
        super.write(
            false,
            ByteBuffer.wrap(body.toByteArray()),
            Callback.from(() -> super.write(last, content, callback), callback::failed));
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

  private void release() {
    held = null;
    getHeaders().ensureField(new HttpField(HttpHeader.VARY, "Accept-Signature"));
  }
}
