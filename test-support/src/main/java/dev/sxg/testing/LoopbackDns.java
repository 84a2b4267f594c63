package dev.sxg.testing;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/**
 * A DNS server for which every name is 127.0.0.1. Its TXT and CAA records are the lines of files in
 * a folder, named like {@code TXT-_acme-challenge.example.org.}, so that a script can set them.
 */
public final class LoopbackDns implements AutoCloseable {
  private final DatagramSocket socket =
      new DatagramSocket(0, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
  private final Path records;

  public LoopbackDns(Path records) throws IOException {
    this.records = records;
    Thread thread = new Thread(this::serve, "loopback-dns");
    thread.setDaemon(true);
    thread.start();
  }

  public InetSocketAddress address() {
    return (InetSocketAddress) socket.getLocalSocketAddress();
  }

  @Override
  public void close() {
    socket.close();
  }

  private void serve() {
    try {
      while (true) {
        DatagramPacket packet = new DatagramPacket(new byte[4096], 4096);
        socket.receive(packet);
        packet.setData(
            answer(new Message(Arrays.copyOf(packet.getData(), packet.getLength()))).toWire());
        socket.send(packet);
      }
    } catch (IOException e) {
      // The server was closed.
    }
  }

  private Message answer(Message query) throws IOException {
    Record question = query.getQuestion();
    Message answer = new Message(query.getHeader().getID());
    List.of(Flags.QR, Flags.AA, Flags.RA).forEach(answer.getHeader()::setFlag);
    answer.addRecord(question, Section.QUESTION);
    Path file = records.resolve(Type.string(question.getType()) + "-" + question.getName());
    List<String> values =
        question.getType() == Type.A
            ? List.of("127.0.0.1")
            : Files.exists(file) ? Files.readAllLines(file) : List.of();
    for (String value : values) {
      answer.addRecord(
          Record.fromString(question.getName(), question.getType(), DClass.IN, 0, value, null),
          Section.ANSWER);
    }
    return answer;
  }
}
