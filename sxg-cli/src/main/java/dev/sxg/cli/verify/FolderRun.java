package dev.sxg.cli.verify;

import dev.sxg.cli.Context;
import dev.sxg.cli.Failures;
import dev.sxg.core.Expect;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.site.SignedFolder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/** Verifies a folder on every core, and reports in the order of its files. */
final class FolderRun {
  static final Reason EMPTY = Reason.of("folder.empty", "folder", "The folder holds an exchange");
  static final Reason UNREADABLE =
      Reason.inconclusive("folder.unreadable", "folder", "The file could be read");

  private final Context context;
  private final SignedFolder folder;
  private final Examiner examiner;
  private final @Nullable SiteBase base;

  /** Is told of each outcome, on the thread that called {@link #run}. */
  @FunctionalInterface
  interface Listener {
    void accept(Outcome outcome) throws IOException;
  }

  FolderRun(Context context, SignedFolder folder, Examiner examiner, @Nullable SiteBase base) {
    this.context = context;
    this.folder = folder;
    this.examiner = examiner;
    this.base = base;
  }

  Tally run(Listener listener) throws IOException {
    List<Path> files = folder.exchanges();
    List<CompletableFuture<Outcome>> pending = new ArrayList<>();
    if (files.isEmpty()) {
      String cure = "name the folder that `sxg sign` wrote, not the one that it read";
      Check empty = Check.failed(EMPTY, "there is no .sxg file in this folder", cure);
      pending.add(CompletableFuture.completedFuture(failed(folder.path(), empty)));
    }
    ExecutorService cores =
        Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    try {
      for (Path file : files) {
        pending.add(CompletableFuture.supplyAsync(() -> examine(file), cores));
      }
      List<Outcome> outcomes = new ArrayList<>();
      for (CompletableFuture<Outcome> next : pending) {
        outcomes.add(next.join());
        listener.accept(next.join());
      }
      return new Tally(outcomes);
    } finally {
      cores.shutdownNow();
    }
  }

  private Outcome examine(Path file) {
    try (InputStream in = context.open(file)) {
      var input = new Examiner.Input(context.name(file), in, null, url -> expect(file, url));
      return examiner.examine(input, null);
    } catch (IOException e) {
      return failed(file, Check.failed(UNREADABLE, Failures.describe(context, e), ""));
    }
  }

  private Expect expect(Path file, String claimed) {
    return base == null ? Expect.anyUrl() : base.expect(folder.path().relativize(file), claimed);
  }

  private Outcome failed(Path path, Check check) {
    return Outcome.of(context.name(path), Report.of(null, List.of(check)));
  }
}
