package dev.sxg.site.internal.sign;

import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Signer;
import dev.sxg.report.SxgException;
import dev.sxg.site.internal.config.SiteSettings;
import dev.sxg.site.internal.folder.ExchangeFile;
import dev.sxg.site.internal.folder.ExchangeWriter;
import dev.sxg.site.internal.folder.FolderRecord;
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

/** Brings each source's exchange up to date, and notes what the record must learn. Thread-safe. */
final class ExchangeUpdater {

  /** The exchange that each source has now. */
  final Map<String, FolderRecord.Made> made = new ConcurrentHashMap<>();

  /** Sources whose earlier exchanges must go, with the reason. */
  final Map<String, String> barred = new ConcurrentHashMap<>();

  private final Workspace folder;
  private final ValidityStore validity;
  private final SiteSettings settings;
  private final Signer signer;
  private final Staleness staleness;

  private final RunListener listener;
  private final SignedAssets preloads = new SignedAssets();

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
   * @param afterAssets whether all that a page can preload has been signed
   */
  FileOutcome attempt(String name, Path file, String url, boolean afterAssets) throws IOException {
    try {
      Content content = Content.read(file);
      FileResponse response;
      try {
        response = FileResponse.of(name, content, url, settings, staleness.now(), listener::warn);
      } catch (SxgException unfit) {
        // A small heap is no fault of the file.
        if (!unfit.reason().equals(SiteReasons.UNCHECKED_DOCUMENT)) {
          // Otherwise renewal would keep the earlier exchange alive for ever.
          barred.put(name, "its source can no longer be signed");
        }
        return unfit.reason().equals(SiteReasons.PRIVATE_KEY)
            ? FileOutcome.of(name, Action.SKIPPED, "it holds a private key")
            : FileOutcome.refused(name, unfit);
      }
      boolean page = afterAssets && SignedAssets.isPage(response.contentType());
      return update(name, page ? preloads.addTo(response) : response, !afterAssets);
    } catch (IOException e) {
      return ParallelJobs.refusal(name, e);
    }
  }

  private FileOutcome update(String name, FileResponse response, boolean asset) throws IOException {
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
      return FileOutcome.of(
          name, Action.SKIPPED, "it was withdrawn; change it to publish it again");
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
    if (asset && settings.preloads) {
      preloads.offer(response, head);
    }
    validity.note(head);
    made.put(
        name, new FolderRecord.Made(head.url(), head.version(), response.lifetime().toSeconds()));
    Action action = why.isEmpty() ? Action.UNCHANGED : Action.SIGNED;
    return new FileOutcome(name, action, why, head.url(), head.expires(), null);
  }
}
