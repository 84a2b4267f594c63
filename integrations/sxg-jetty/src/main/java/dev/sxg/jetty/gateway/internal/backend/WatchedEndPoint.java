package dev.sxg.jetty.gateway.internal.backend;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import org.eclipse.jetty.client.Request;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.io.ManagedSelector;
import org.eclipse.jetty.io.SocketChannelEndPoint;
import org.eclipse.jetty.util.thread.Scheduler;
import org.jspecify.annotations.Nullable;

/** A socket that counts a head as it comes, since no listener hears of a line that has no end. */
final class WatchedEndPoint extends SocketChannelEndPoint {
  private volatile @Nullable HeadRoom room;

  WatchedEndPoint(
      SocketChannel channel, ManagedSelector selector, SelectionKey key, Scheduler scheduler) {
    super(channel, selector, key, scheduler);
  }

  /** Counts what is read from now on for a request that has its connection. */
  static void watch(Request request, HeadRoom room) {
    if (request.getConnection() instanceof Connection connection) {
      EndPoint end = connection.getEndPoint();
      while (end instanceof EndPoint.Wrapper tls) {
        end = tls.unwrap();
      }
      if (end instanceof WatchedEndPoint socket) {
        socket.room = room;
      }
    }
  }

  @Override
  public int fill(ByteBuffer buffer) throws IOException {
    HeadRoom head = room;
    if (head == null || !head.isComing()) {
      return super.fill(buffer);
    }
    // Only now is it known that all of the last read belonged to the head.
    head.takeForPart();
    int size = super.fill(buffer);
    head.count(size);
    return size;
  }
}
