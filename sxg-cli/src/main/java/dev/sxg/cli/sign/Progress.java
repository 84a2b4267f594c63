package dev.sxg.cli.sign;

import dev.sxg.cli.Context;
import dev.sxg.site.SigningListener;
import java.io.PrintWriter;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** Prints warnings and, on a terminal once a run has proved long, a progress bar. */
final class Progress implements SigningListener, AutoCloseable {
  private static final long PATIENCE_NANOS = 500_000_000;

  private final Context context;
  private final boolean terminal;
  private final boolean quiet;
  private final String task;
  private final long start = System.nanoTime();
  private int total;
  private int done;
  private @Nullable Bar bar;

  Progress(Context context, String task) {
    this(context, task, false);
  }

  /** A quiet one prints only warnings. */
  Progress(Context context, String task, boolean quiet) {
    this.quiet = quiet;
    this.context = context;
    this.terminal = !quiet && context.isErrTerminal();
    this.task = task;
  }

  @Override
  public synchronized void warn(String message) {
    close();
    context.warn(message);
  }

  @Override
  public void note(String message) {
    if (!quiet) {
      warn(message);
    }
  }

  @Override
  public synchronized void expect(int steps) {
    close();
    total = steps;
    done = 0;
  }

  @Override
  public synchronized void step() {
    done++;
    if (bar == null && terminal && done < total && System.nanoTime() - start > PATIENCE_NANOS) {
      bar = new Bar(context.err(), task, total);
    }
    if (bar != null) {
      bar.show(done);
    }
  }

  @Override
  public synchronized void close() {
    if (bar != null) {
      bar.erase();
      bar = null;
    }
  }

  /** A class of its own, so that short runs never load the library. */
  private static final class Bar {
    private static final int WIDTH = 72;

    private final PrintWriter err;
    private final ProgressBar drawn;

    Bar(PrintWriter err, String task, int total) {
      this.err = err;
      this.drawn =
          new ProgressBarBuilder()
              .setTaskName(task)
              .setInitialMax(total)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(200)
              .hideEta()
              .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
              .build();
    }

    void show(int done) {
      drawn.stepTo(done);
    }

    void erase() {
      drawn.close();
      draw(" ".repeat(WIDTH));
    }

    private void draw(String line) {
      err.append(line).append('\r').flush();
    }
  }
}
