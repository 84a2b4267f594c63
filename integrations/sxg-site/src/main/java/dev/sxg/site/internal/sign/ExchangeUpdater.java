package dev.sxg.site.internal.sign;

import dev.sxg.cert.internal.support.AtomicFile;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Signer;
import dev.sxg.report.SxgException;
import dev.sxg.site.internal.config.Settings;
import dev.sxg.site.internal.folder.State;
import dev.sxg.site.internal.folder.Stored;
import dev.sxg.site.internal.folder.ValidityStore;
import dev.sxg.site.internal.folder.Workspace;
import dev.sxg.site.internal.sign.Outcome.Action;
import dev.sxg.site.internal.source.Content;
import dev.sxg.site.internal.source.Response;
import dev.sxg.site.internal.source.SiteReasons;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Brings each source's exchange up to date, and notes what the record must learn. Thread-safe. */
final class ExchangeUpdater {
  private static final int SMALL = 65_536;

  /** The exchange that each source has now. */
  final Map<String, State.Made> made = new ConcurrentHashMap<>();

  /** Sources whose earlier exchanges must go, with the reason. */
  final Map<String, String> barred = new ConcurrentHashMap<>();

  private final Workspace folder;
  private final ValidityStore validity;
  private final Settings settings;
  private final Signer signer;
  private final Freshness freshness;
  private final boolean force;
  private final Listener listener;
  private final PagePreloads preloads = new PagePreloads();

  ExchangeUpdater(
      Workspace folder,
      ValidityStore validity,
      Settings settings,
      Signer signer,
      Freshness freshness,
      boolean force,
      Listener listener) {
    this.folder = folder;
    this.validity = validity;
    this.settings = settings;
    this.signer = signer;
    this.freshness = freshness;
    this.force = force;
    this.listener = listener;
  }

  /**
   * Signs a source if it needs it.
   *
   * @param afterAssets whether all that a page can preload has been signed
   */
  Outcome attempt(String name, Path file, String url, boolean afterAssets) throws IOException {
    try {
      Content content = Content.read(file);
      Response response;
      try {
        response = Response.of(name, content, url, settings, freshness.now(), listener::warn);
      } catch (SxgException unfit) {
        // A small heap is no fault of the file.
        if (!unfit.reason().equals(SiteReasons.UNCHECKED_DOCUMENT)) {
          // Otherwise renewal would keep the earlier exchange alive for ever.
          barred.put(name, "its source can no longer be signed");
        }
        return unfit.reason().equals(SiteReasons.PRIVATE_KEY)
            ? Outcome.of(name, Action.SKIPPED, "it holds a private key")
            : Outcome.refused(name, unfit);
      }
      boolean page = afterAssets && PagePreloads.isPage(response.contentType());
      return update(name, page ? preloads.addTo(response) : response, !afterAssets);
    } catch (IOException e) {
      return Workers.refusal(name, e);
    }
  }

  private Outcome update(String name, Response response, boolean asset) throws IOException {
    String why = "it is new";
    ExchangeHead head = null;
    Path existing = folder.found().get(name);
    if (existing != null && force) {
      why = "asked for";
    } else if (existing != null) {
      try (Stored stored = Stored.open(existing)) {
        why = freshness.whyStale(stored, response).orElse("");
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
      return Outcome.of(name, Action.SKIPPED, "it was withdrawn; change it to publish it again");
    }
    if (head == null || (!why.isEmpty() && !folder.isDryRun())) {
      head = write(timed, response, folder.prepare(name));
    }
    if (folder.state().validityData) {
      validity.offer(head);
    }
    if (asset && settings.preloads) {
      preloads.offer(response, head);
    }
    made.put(name, new State.Made(head.url(), head.version(), response.lifetime().toSeconds()));
    Action action = why.isEmpty() ? Action.UNCHANGED : Action.SIGNED;
    return new Outcome(name, action, why, head.url(), head.expires(), null);
  }

  /** A small exchange takes one write this way, in place of three. */
  private static ExchangeHead write(Signer signer, Response response, Path file)
      throws IOException {
    if (response.content().size() > SMALL) {
      return signer.sign(response.exchange(), file);
    }
    byte[] exchange = signer.sign(response.exchange());
    AtomicFile.write(file, exchange);
    return ExchangeHead.read(new ByteArrayInputStream(exchange));
  }
}
