package dev.sxg.servlet;

import dev.sxg.report.SxgException;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.lang.System.Logger.Level;
import java.nio.CharBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;

/**
 * Holds a body back for as long as it may yet be signed. The head goes straight to the container.
 * Whatever rules signing out releases the body: the container gets the same writes and the last
 * flush, and from then on decides everything, as it would have without the filter.
 */
final class HeldBackResponse extends WatchedHead {
  /** An application that is still flushing after this long is streaming. */
  private static final Duration LONGEST_FLUSHING = Duration.ofSeconds(2);

  private static final System.Logger LOG = System.getLogger(SigningFilter.class.getName());

  private enum State {
    HOLDING,
    /** Released with nothing in the buffer, as at the start of a forward. */
    EMPTIED,
    RELEASED,
    SIGNED
  }

  private final WatchedRequest request;
  private final SigningAttempt attempt;
  private final InstantSource clock;
  private final HeldBody body;
  private volatile State state = State.HOLDING;
  private @Nullable Bytes stream;
  private @Nullable Chars writer;
  private @Nullable Instant firstFlush;
  private int flushedSize;
  private boolean closed;
  private boolean headChecked;

  HeldBackResponse(
      HttpServletResponse response,
      WatchedRequest request,
      SigningAttempt attempt,
      FilterSettings settings) {
    super(response);
    this.request = request;
    this.attempt = attempt;
    this.clock = settings.clock();
    this.body = new HeldBody(settings.maxBody(), settings.budget());
  }

  /** Runs the application, then sends the exchange or else the body as it was written. */
  void produce(ServletRequest dispatched, FilterChain chain) throws IOException, ServletException {
    try {
      chain.doFilter(dispatched, this);
      if (request.isAsyncStarted()) {
        releaseForAsync();
      } else if (state == State.HOLDING) {
        finish();
      }
    } finally {
      beforeTakeover("ended in an exception");
    }
  }

  /** Holds again if a forward has just emptied the buffer, and returns whether it did. */
  boolean resumeForForward() {
    if (state != State.EMPTIED) {
      return false;
    }
    holdAgain();
    return true;
  }

  void releaseForAsync() {
    beforeTakeover("is asynchronous");
  }

  private void finish() throws IOException {
    if (super.isCommitted()) {
      release(notHeld("was committed past the filter"));
      return;
    }
    SigningAttempt.Signed signed;
    try {
      signed = attempt.sign(getStatus(), headers(), body.encoded(getCharacterEncoding()));
    } catch (SxgException refusal) {
      release(refusal);
      return;
    }
    state = State.SIGNED;
    try {
      HttpServletResponse outer = (HttpServletResponse) getResponse();
      outer.reset();
      signed.outerHeaders().forEach(outer::setHeader);
      outer.setContentLength(signed.bytes().length);
      outer.getOutputStream().write(signed.bytes());
    } finally {
      // Only now, as a slow client keeps the exchange in memory.
      body.clear();
    }
  }

  private void release(SxgException why) throws IOException {
    if (state == State.EMPTIED) {
      state = State.RELEASED;
    }
    if (state != State.HOLDING) {
      return;
    }
    state = State.RELEASED;
    attempt.refusal(why);
    try {
      replay(0, flushedSize);
      if (firstFlush != null) {
        super.flushBuffer();
      }
      replay(flushedSize, body.size());
      if (closed && writer != null) {
        writer.target.close();
      } else if (closed && stream != null) {
        stream.target.close();
      }
    } finally {
      body.clear();
    }
  }

  private void replay(int from, int to) throws IOException {
    if (from < to && writer != null) {
      body.writeTo(writer.target, from, to);
    } else if (from < to && stream != null) {
      body.writeTo(stream.target, from, to);
    }
  }

  private void holdAgain() {
    state = State.HOLDING;
    firstFlush = null;
    flushedSize = 0;
    closed = false;
    headChecked = false;
    attempt.refusal(null);
  }

  @Override
  void beforeTakeover(String how) {
    if (state == State.HOLDING || state == State.EMPTIED) {
      try {
        release(notHeld(how));
      } catch (IOException e) {
        // The application learns of it at its next write, from the container.
        LOG.log(Level.DEBUG, "the client left before a held body was sent", e);
      }
    }
  }

  @Override
  boolean beforeHeadChange() {
    if (request.getDispatcherType() == DispatcherType.INCLUDE) {
      return false;
    }
    if (state == State.HOLDING && wouldBeCommitted()) {
      beforeTakeover("had its head changed after it was committed");
    }
    return true;
  }

  private boolean wouldBeCommitted() {
    return firstFlush != null
        || closed
        || body.size() > getBufferSize()
        || (statedLength() > 0 && body.size() >= statedLength());
  }

  @Override
  public boolean isCommitted() {
    return state == State.SIGNED
        || (state == State.HOLDING && wouldBeCommitted())
        || super.isCommitted();
  }

  @Override
  public void setBufferSize(int size) {
    if (body.size() > 0 || wouldBeCommitted()) {
      beforeTakeover("had its buffer resized after a write");
    }
    super.setBufferSize(size);
  }

  @Override
  public void reset() {
    boolean wasHolding = state == State.HOLDING;
    beforeTakeover("was reset");
    super.reset();
    if (request.getDispatcherType() != DispatcherType.INCLUDE) {
      forgetHead();
      stream = null;
      writer = null;
      if (wasHolding) {
        holdAgain();
      }
    }
  }

  /**
   * A forward starts with this call, and at its end Tomcat shuts the response past every wrapper.
   * What was held then would be lost, so holding resumes only if the filter sees the forward.
   */
  @Override
  public void resetBuffer() {
    boolean resumable = state == State.HOLDING || state == State.EMPTIED;
    beforeTakeover("had its buffer reset, or was forwarded where the filter is not mapped");
    super.resetBuffer();
    if (resumable) {
      state = State.EMPTIED;
    }
  }

  @Override
  public void flushBuffer() throws IOException {
    if (!holdsFlush()) {
      super.flushBuffer();
    }
  }

  /** The container's own stream is taken at once, so that it enforces its rules on the choice. */
  @Override
  public ServletOutputStream getOutputStream() throws IOException {
    if (stream == null) {
      stream = new Bytes(super.getOutputStream());
    }
    return stream;
  }

  /** Taking the container's own writer also fixes the charset, and puts it in Content-Type. */
  @Override
  public PrintWriter getWriter() throws IOException {
    if (writer == null) {
      writer = new Chars(super.getWriter());
    }
    return writer.printer;
  }

  private interface Addition {
    void run() throws SxgException;
  }

  /** Returns whether a write was taken here; if not, it is the container's. */
  private boolean holdsWrite(boolean current, Addition addition) throws IOException {
    if (state == State.EMPTIED || closed || !current) {
      beforeTakeover("was written to through a stream that was closed or reset");
    }
    if (state != State.HOLDING) {
      return state == State.SIGNED;
    }
    try {
      addition.run();
    } catch (SxgException overLimit) {
      release(overLimit);
      return false;
    }
    checkHeadOnceFinal();
    return true;
  }

  private boolean holdsFlush() throws IOException {
    if (state != State.HOLDING) {
      beforeTakeover("was flushed");
      return false;
    }
    Instant now = clock.instant();
    flushedSize = body.size();
    if (firstFlush == null) {
      firstFlush = now;
    } else if (now.isAfter(firstFlush.plus(LONGEST_FLUSHING))) {
      release(notHeld("is a stream that is still being flushed"));
    }
    checkHeadOnceFinal();
    return true;
  }

  private boolean holdsClose() throws IOException {
    if (state != State.HOLDING) {
      beforeTakeover("was closed");
      return false;
    }
    closed = true;
    checkHeadOnceFinal();
    return true;
  }

  /** From the point where the container would send the head, a refused response waits no longer. */
  private void checkHeadOnceFinal() throws IOException {
    if (state == State.HOLDING && !headChecked && wouldBeCommitted()) {
      headChecked = true;
      try {
        attempt.check(getStatus(), headers());
        body.checkSize(statedLength());
      } catch (SxgException refusal) {
        release(refusal);
      }
    }
  }

  private static SxgException notHeld(String how) {
    return new SxgException(
        SigningFilter.NOT_HELD,
        "the response " + how,
        "to have it signed, set the head first and write the whole body in one dispatch");
  }

  private final class Bytes extends ServletOutputStream {
    private final ServletOutputStream target;

    Bytes(ServletOutputStream target) {
      this.target = target;
    }

    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] source, int offset, int length) throws IOException {
      if (!holdsWrite(this == stream, () -> body.add(source, offset, length))) {
        target.write(source, offset, length);
      }
    }

    @Override
    public void flush() throws IOException {
      if (!holdsFlush()) {
        target.flush();
      }
    }

    @Override
    public void close() throws IOException {
      if (!holdsClose()) {
        target.close();
      }
    }

    @Override
    public boolean isReady() {
      return state == State.HOLDING || target.isReady();
    }

    @Override
    public void setWriteListener(WriteListener listener) {
      releaseForAsync();
      target.setWriteListener(listener);
    }
  }

  private final class Chars extends Writer {
    private final PrintWriter target;
    private final PrintWriter printer =
        new PrintWriter(this) {
          @Override
          public boolean checkError() {
            return super.checkError() || (state == State.RELEASED && target.checkError());
          }
        };

    Chars(PrintWriter target) {
      this.target = target;
    }

    @Override
    public void write(char[] source, int offset, int length) throws IOException {
      if (!holdsWrite(this == writer, () -> body.add(CharBuffer.wrap(source, offset, length)))) {
        target.write(source, offset, length);
      }
    }

    @Override
    public void flush() throws IOException {
      if (!holdsFlush()) {
        target.flush();
      }
    }

    @Override
    public void close() throws IOException {
      if (!holdsClose()) {
        target.close();
      }
    }
  }
}
