package dev.sxg.jetty.push;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.WeakHashMap;
import java.util.concurrent.Executor;
import org.eclipse.jetty.http.MetaData;
import org.eclipse.jetty.http2.ErrorCode;
import org.eclipse.jetty.http2.HTTP2Session;
import org.eclipse.jetty.http2.api.Session;
import org.eclipse.jetty.http2.api.Stream;
import org.eclipse.jetty.http2.api.server.ServerSessionListener;
import org.eclipse.jetty.http2.frames.Frame;
import org.eclipse.jetty.http2.frames.HeadersFrame;
import org.eclipse.jetty.http2.frames.ResetFrame;
import org.eclipse.jetty.http2.frames.SettingsFrame;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/** The server's side of one connection: the setting of section 5.2.1, and what was pushed. */
final class ServerSession implements HTTP2Session.FrameListener {
  /** A reset may come long after its stream has ended, so this many pushes are remembered. */
  private static final int REMEMBERED = 1024;

  record Settings(
      PushServer.Responder responder,
      PushCodes codes,
      PushServer.ResetListener resets,
      Executor executor) {}

  private enum State {
    OFF,
    ON,
    BROKEN
  }

  final Settings settings;
  private final TreeMap<Integer, String> promised = new TreeMap<>();
  private volatile State state = State.OFF;

  private ServerSession(Settings settings) {
    this.settings = settings;
  }

  boolean allowsPush() {
    return state == State.ON;
  }

  synchronized void promised(int streamId, String url) {
    promised.put(streamId, url);
    if (promised.size() > REMEMBERED) {
      promised.pollFirstEntry();
    }
  }

  /** Jetty tells a stream's listener of a reset only while the stream is open; this sees all. */
  @Override
  public void onIncomingFrame(Session session, Frame frame) {
    if (frame instanceof ResetFrame reset) {
      String url = forget(reset.getStreamId());
      if (url != null) {
        settings.resets().onReset(url, reset.getError());
      }
    }
  }

  private synchronized @Nullable String forget(int streamId) {
    return promised.remove(streamId);
  }

  private void onSettings(Session session, SettingsFrame frame) {
    Integer value = frame.getSettings().get(settings.codes().setting());
    if (value == null || state == State.BROKEN) {
      return;
    }
    if (value == 1) {
      state = State.ON;
    } else if (value != 0 || state == State.ON) {
      state = State.BROKEN;
      session.close(
          ErrorCode.PROTOCOL_ERROR.code, "invalid_enable_cross_origin_push", Callback.NOOP);
    }
  }

  /** Jetty has one listener for all connections; this one gives each its own state. */
  static final class Acceptor implements ServerSessionListener {
    private final Settings settings;
    private final Map<Session, ServerSession> sessions =
        Collections.synchronizedMap(new WeakHashMap<>());

    Acceptor(Settings settings) {
      this.settings = settings;
    }

    @Override
    public void onSettings(Session session, SettingsFrame frame) {
      of(session).onSettings(session, frame);
    }

    @Override
    public Stream.Listener onNewStream(Stream stream, HeadersFrame frame) {
      PushCall call =
          new PushCall(of(stream.getSession()), stream, (MetaData.Request) frame.getMetaData());
      settings.executor().execute(call::run);
      stream.demand();
      return Stream.Listener.AUTO_DISCARD;
    }

    private ServerSession of(Session session) {
      return sessions.computeIfAbsent(
          session,
          opened -> {
            ServerSession state = new ServerSession(settings);
            ((HTTP2Session) opened).addEventListener(state);
            return state;
          });
    }
  }
}
