package dev.sxg.cli.serve;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cli.Cli;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** {@code sxg serve} on a thread, on a free port. */
final class RunningServe implements AutoCloseable {
  private final BlockingQueue<String> lines = new LinkedBlockingQueue<>();
  private final Thread thread;
  private final String url;

  RunningServe(Path folder, String... arguments) throws InterruptedException {
    List<String> all = new ArrayList<>(List.of("serve", "--listen", "127.0.0.1:0"));
    all.addAll(List.of(arguments));
    OutputStream stdout =
        new OutputStream() {
          private final StringBuilder line = new StringBuilder();

          @Override
          public void write(int b) {
            if (b == '\n') {
              lines.add(line.toString());
              line.setLength(0);
            } else {
              line.append((char) b);
            }
          }
        };
    thread =
        new Thread(
            () -> lines.add(Cli.in(folder).runTo(stdout, all.toArray(String[]::new)).toString()));
    thread.start();
    String first = nextLine();
    assertTrue(first.startsWith("Serving "), first);
    url = first.substring(first.indexOf("http://"));
  }

  /** Returns the printed address, which ends with a slash. */
  String url() {
    return url;
  }

  String nextLine() throws InterruptedException {
    return Objects.requireNonNull(lines.poll(2, TimeUnit.MINUTES));
  }

  @Override
  public void close() {
    thread.interrupt();
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
