package dev.sxg.site.internal.sign;

import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Signer;
import dev.sxg.report.SxgException;
import dev.sxg.site.internal.config.SiteSettings;
import dev.sxg.site.internal.folder.ExchangeFile;
import dev.sxg.site.internal.folder.ExchangeWriter;
import dev.sxg.site.internal.folder.FolderRecord;
import dev.sxg.site.internal.folder.Layout;
import dev.sxg.site.internal.folder.ValidityStore;
import dev.sxg.site.internal.folder.Workspace;
import dev.sxg.site.internal.run.FileOutcome;
import dev.sxg.site.internal.run.FileOutcome.Action;
import dev.sxg.site.internal.run.ParallelJobs;
import dev.sxg.site.internal.run.RunListener;
import dev.sxg.site.internal.source.Content;
import dev.sxg.site.internal.source.FileResponse;
import dev.sxg.site.internal.source.SiteReasons;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Brings each source's exchange up to date, and notes what the record must learn. Thread-safe. */
final class ExchangeUpdater {

  /** What became of a file, with its response and head if it has an exchange now. */
  record Result(FileOutcome outcome, @Nullable FileResponse response, @Nullable ExchangeHead head) {
    Result(FileOutcome outcome) {
      this(outcome, null, null);
    }
  }

  /** Adds what a response gets from the rest of the site. */
  interface Linker {
    FileResponse link(FileResponse response) throws IOException;
  }

  /** The exchange that each source or alias has now. */
  final Map<String, FolderRecord.Made> made = new ConcurrentHashMap<>();

  /** Sources whose earlier exchanges must go, with the reason. */
  final Map<String, String> barred = new ConcurrentHashMap<>();

  private final Workspace folder;
  private final ValidityStore validity;
  private final SiteSettings settings;
  private final Signer signer;
  private final Staleness staleness;

  private final RunListener listener;

  ExchangeUpdater(
      Workspace folder,
      ValidityStore validity,
      SiteSettings settings,
      Signer signer,
      Staleness staleness,
      RunListener listener) {
    this.folder = folder;
    this.validity = validity;
    this.settings = settings;
    this.signer = signer;
    this.staleness = staleness;

    this.listener = listener;
  }

  /**
   * Signs a source if it needs it.
   *
   * @param url its own URL, or that of an alias
   */
  Result attempt(String source, Path file, String ownUrl, String url, Linker linker)
      throws IOException {
    boolean alias = !url.equals(ownUrl);
    String name = alias ? Layout.aliasName(source, url) : source;
    Consumer<String> warn = alias ? repeated -> {} : listener::warn;
    try {
      Content content = Content.read(file);
      FileResponse response;
      try {
        response = FileResponse.of(source, content, ownUrl, settings, staleness.now(), warn);
      } catch (SxgException unfit) {
        // A small heap is no fault of the file.
        if (!unfit.reason().equals(SiteReasons.UNCHECKED_DOCUMENT)) {
          // Otherwise renewal would keep the earlier exchange alive for ever.
          barred.put(name, "its source can no longer be signed");
        }
        return new Result(
            unfit.reason().equals(SiteReasons.PRIVATE_KEY)
                ? FileOutcome.of(name, Action.SKIPPED, "it holds a private key")
                : FileOutcome.refused(name, unfit));
      }
      return update(name, linker.link(response.at(url)));
    } catch (IOException e) {
      return new Result(ParallelJobs.refusal(name, e));
    }
  }

  private Result update(String name, FileResponse response) throws IOException {
    String why = "it is new";
    ExchangeHead head = null;
    Path existing = folder.found().get(name);
    if (existing != null && settings.force) {
      why = "asked for";
    } else if (existing != null) {
      try (ExchangeFile stored = ExchangeFile.open(existing)) {
        why = staleness.whyStale(stored, response).orElse("");
        head = why.isEmpty() ? stored.head() : null;
      } catch (SxgException damaged) {
        why = "its exchange is damaged";
      }
    }
    Signer timed = response.timed(signer);
    if (head == null && (folder.isDryRun() || validity.hasWithdrawals())) {
      head = timed.signResponse(response.exchange()).head();
    }
    if (head != null && validity.isWithdrawn(head)) {
      barred.put(name, "it was withdrawn");
      return new Result(
          FileOutcome.of(name, Action.SKIPPED, "it was withdrawn; change it to publish it again"));
    }
    if (head == null || (!why.isEmpty() && !folder.isDryRun())) {
      head =
          new ExchangeWriter(folder, validity, staleness.now())
              .write(
                  name, timed, response.exchange(), response.content().size(), response.lifetime());
    }
    if (folder.state().validityData) {
      validity.offer(head);
    }

    validity.note(head);

    made.put(
        name, new FolderRecord.Made(head.url(), head.version(), response.lifetime().toSeconds()));
    Action action = why.isEmpty() ? Action.UNCHANGED : Action.SIGNED;
    return new Result(
        new FileOutcome(name, action, why, head.url(), head.expires(), null), response, head);
  }
}
