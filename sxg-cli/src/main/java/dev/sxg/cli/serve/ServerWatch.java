package dev.sxg.cli.serve;

import dev.sxg.cli.Context;
import dev.sxg.cli.HostPort;
import dev.sxg.report.Check;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Stays with a server until a signal stops it, and tells of its problems. */
final class ServerWatch {
  private final Context context;
  private final Runnable stop;
  private final Stopped stopped;
  private Set<String> told = Set.of();

  @FunctionalInterface
  interface Stopped {
    boolean await(Duration patience) throws InterruptedException;
  }

  ServerWatch(Context context, Runnable stop, Stopped stopped) {
    this.context = context;
    this.stop = stop;
    this.stopped = stopped;
  }

  static void announce(
      PrintWriter out, HostPort listen, int port, @Nullable HostPort admin, OptionalInt adminPort) {
    out.println("Listening at http://" + new HostPort(listen.host(), port));
    if (admin != null) {
      out.println(
          "Health and metrics at http://" + new HostPort(admin.host(), adminPort.orElseThrow()));
    }
  }

  /** Announces the server only once a signal would stop it gracefully. */
  void run(Runnable announce, Runnable everySecond) throws InterruptedException {
    Thread onSignal = new Thread(stop, "sxg-stop");
    Runtime.getRuntime().addShutdownHook(onSignal);
    try {
      announce.run();
      do {
        everySecond.run();
      } while (!stopped.await(Duration.ofSeconds(1)));
    } catch (InterruptedException e) {
      Runtime.getRuntime().removeShutdownHook(onSignal);
      throw e;
    }
  }

  /**
   * Tells of each kind of problem once, when it begins.
   *
   * @param fromFile whether problems of no site are a file's, of which each new one is news
   */
  void tell(List<Check> problems, boolean fromFile) {
    Set<String> present = new HashSet<>();
    for (Check problem : problems) {
      String site = problem.values().get("site");
      String kind = (site == null ? "" : site + ": ") + problem.reason().code();
      // Other messages quote the time.
      String news = fromFile && site == null ? problem.message() : kind;
      if (present.add(news) && !told.contains(news)) {
        context.warn(kind + ": " + problem.message() + "; " + problem.cure());
      }
    }
    told = present;
  }
}
