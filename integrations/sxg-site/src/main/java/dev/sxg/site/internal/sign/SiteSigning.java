package dev.sxg.site.internal.sign;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.internal.crypto.Sha256;
import dev.sxg.cert.internal.crypto.SignatureCheck;
import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.cert.internal.io.AtomicFile;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Payload;
import dev.sxg.core.Signer;
import dev.sxg.core.internal.format.WellKnown;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Check;
import dev.sxg.report.SxgException;
import dev.sxg.site.internal.config.Rule;
import dev.sxg.site.internal.config.Settings;
import dev.sxg.site.internal.folder.ChainStore;
import dev.sxg.site.internal.folder.State;
import dev.sxg.site.internal.folder.Stored;
import dev.sxg.site.internal.folder.ValidityStore;
import dev.sxg.site.internal.folder.Workspace;
import dev.sxg.site.internal.sign.Outcome.Action;
import dev.sxg.site.internal.source.Content;
import dev.sxg.site.internal.source.MediaTypes;
import dev.sxg.site.internal.source.Response;
import dev.sxg.site.internal.source.SiteReasons;
import dev.sxg.site.internal.source.SiteUrl;
import dev.sxg.site.internal.source.SourceTree;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * One run that brings a signed folder into line with its sources. The order makes a kill harmless:
 * the chain comes before the exchanges that name it, and the record before the files that it lists.
 */
public final class SiteSigning {
  private static final int SMALL = 65_536;

  /** How a run is made, beside what it is to make. */
  public record Mode(boolean dryRun, boolean force) {}

  /** A signer that has shown it can sign for the site, and the URLs that it writes. */
  private record Proven(Signer signer, @Nullable String certUrl, @Nullable String validityUrl) {}

  private final SourceTree source;
  private final Settings settings;
  private final SiteUrl site;
  private final Publisher publisher;
  private final Signer signer;
  private final boolean force;
  private final Listener listener;
  private final Workspace folder;
  private final State state;
  private final ValidityStore validity;
  private final Instant now;
  private final Freshness freshness;
  private final Pruner pruner;

  private final Map<String, String> urls = new TreeMap<>();
  private final PagePreloads preloads = new PagePreloads();
  private final List<Outcome> outcomes = Collections.synchronizedList(new ArrayList<>());
  private final Map<String, State.Made> made = new ConcurrentHashMap<>();

  /** Sources whose earlier exchanges must go, with the reason. */
  private final Map<String, String> barred = new ConcurrentHashMap<>();

  private SiteSigning(
      SourceTree source,
      Settings settings,
      Publisher publisher,
      Proven proven,
      Workspace folder,
      boolean force,
      Listener listener)
      throws IOException {
    this.source = source;
    this.settings = settings;
    this.site = SiteUrl.parse(settings.requireUrl());
    this.publisher = publisher;
    this.signer = proven.signer();
    this.force = force;
    this.listener = listener;
    this.folder = folder;
    this.state = folder.state();
    this.validity = new ValidityStore(folder);
    this.now = publisher.clock().instant();
    List<SignatureCheck> key = List.of(Signatures.checker(signer.publicKey()));
    this.pruner = new Pruner(folder, validity, key, now);
    this.freshness =
        new Freshness(
            publisher,
            key,
            proven.certUrl(),
            proven.validityUrl(),
            site.base() + WellKnown.VALIDITY,
            settings.recordSize,
            now);
    source.files().keySet().forEach(name -> urls.put(name, site.of(name, settings.cleanUrls)));
  }

  /**
   * Signs what has changed. A fault of one file is an outcome; one of the whole site is thrown, and
   * if it lies in the settings or the certificate, nothing has been written.
   */
  public static Summary run(
      SourceTree source,
      Path output,
      Settings settings,
      Publisher publisher,
      Mode mode,
      Listener listener)
      throws IOException {
    Proven proven = prove(settings, publisher, listener);
    // A new folder has no answer to fall back on, and is not made unless one can be had.
    boolean needsAnswer = settings.certUrl == null && !Files.exists(output);
    Publisher ready = needsAnswer ? new Stapler(publisher, listener::warn).withAnswer() : publisher;
    try (Workspace folder = Workspace.open(output, mode.dryRun(), listener::warn)) {
      return new SiteSigning(source, settings, ready, proven, folder, mode.force(), listener).run();
    }
  }

  /** Signs an empty body under each rule, so that a bad setting is named once and at once. */
  private static Proven prove(Settings settings, Publisher publisher, Listener listener)
      throws IOException {
    String base = SiteUrl.parse(settings.requireUrl()).base();
    publisher.checkFit(WebUrl.parse(base).orElseThrow().host());
    CertChain chain = publisher.chain();
    String certUrl = settings.certUrl;
    if (certUrl == null && chain != null) {
      certUrl = base + WellKnown.chainPath(chain);
    }
    Signer.Builder builder = publisher.builder(certUrl, listener::warn);
    if (settings.validityUrl == null) {
      builder.validityUrlPrefix(base + WellKnown.VALIDITY);
    } else if (Boolean.TRUE.equals(settings.validityData)) {
      throw new IllegalArgumentException(
          "validity data needs a URL for each version; drop --validity-url or --validity-data");
    } else {
      builder.validityUrl(settings.validityUrl);
    }
    Signer signer = builder.recordSize(settings.recordSize).build();
    List<ExchangeHead> trials = new ArrayList<>();
    for (Rule rule : settings.rules()) {
      trials.add(
          signer
              .withLifetime(lifetime(rule))
              .signResponse(Response.exchange(base, rule.headers(), Payload.of("")))
              .head());
    }
    var signature = trials.get(0).signatures().get(0);
    return new Proven(
        signer,
        signature.certUrl().orElse(null),
        settings.validityUrl == null ? null : signature.validityUrl());
  }

  private Summary run() throws IOException {
    String fingerprint = fingerprint(source.root());
    refuseOtherSource(fingerprint);
    publisher.warnOfEnd(listener::warn);
    Stapler stapler = new Stapler(publisher, listener::warn);
    ChainStore chains = new ChainStore(folder, now);
    chains.retireAll();
    CertChain chain = publisher.chain();
    Instant ocspUntil = null;
    if (chain != null && settings.certUrl == null) {
      ocspUntil = stapler.publish(chain, chains);
      chains.use(chain.name());
    }
    validity.setPublishing(Objects.requireNonNullElse(settings.validityData, state.validityData));
    state.url = site.base();
    state.source = fingerprint;
    pruneGone();
    urls.forEach(
        (name, url) ->
            state.exchanges.putIfAbsent(
                name,
                new State.Made(url, State.PLANNED, lifetime(settings.ruleFor(name)).toSeconds())));
    folder.saveState();

    signAll();
    recordResults();
    validity.updateEarlier(now);
    stapler.maintainEarlier(chains);
    folder.saveState();
    source.skipped().forEach((name, why) -> outcomes.add(Outcome.of(name, Action.SKIPPED, why)));
    source.unreadable().forEach((name, problem) -> outcomes.add(Outcome.refused(name, problem)));
    return new Summary(outcomes, ocspUntil);
  }

  private void refuseOtherSource(String fingerprint) {
    Set<String> before = state.exchanges.keySet();
    if (!force
        && !before.isEmpty()
        && !state.source.equals(fingerprint)
        && before.stream().noneMatch(source::mayHold)) {
      throw new IllegalArgumentException(
          "the output was signed from another folder with no file in common, and all %d of its exchanges would be removed; check both names, or give --force"
              .formatted(before.size()));
    }
  }

  private void pruneGone() throws IOException {
    Set<String> names = new TreeSet<>(folder.found().keySet());
    names.addAll(state.exchanges.keySet());
    for (String name : names) {
      if (!source.mayHold(name)) {
        pruner.remove(name, "its source is gone or left out").ifPresent(outcomes::add);
      }
    }
  }

  /** A page holds its assets' hashes, so they go first. */
  private void signAll() throws IOException {
    Map<String, Check> clashes = Clashes.among(urls);
    clashes.forEach((name, why) -> outcomes.add(Outcome.refused(name, new SxgException(why))));
    List<String> assets = new ArrayList<>();
    List<String> pages = new ArrayList<>();
    for (String name : urls.keySet()) {
      if (!clashes.containsKey(name)) {
        (mayBePage(name) ? pages : assets).add(name);
      }
    }
    listener.expect(assets.size() + pages.size());
    Workers.forEach(assets, listener, name -> outcomes.add(attempt(name, false)));
    Workers.forEach(pages, listener, name -> outcomes.add(attempt(name, true)));
  }

  private boolean mayBePage(String name) {
    String given = settings.ruleFor(name).headers().get(Response.CONTENT_TYPE);
    return PagePreloads.isPage(
        given != null ? given : MediaTypes.ofName(name).orElse(MediaTypes.HTML));
  }

  private Outcome attempt(String name, boolean afterAssets) throws IOException {
    try {
      Content content = Content.read(Objects.requireNonNull(source.files().get(name)));
      String url = Objects.requireNonNull(urls.get(name));
      Response response;
      try {
        response = Response.of(name, content, url, settings, now, listener::warn);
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
    if (state.validityData) {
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

  private void recordResults() throws IOException {
    for (Map.Entry<String, String> entry : barred.entrySet()) {
      pruner.remove(entry.getKey(), entry.getValue()).ifPresent(outcomes::add);
    }
    made.forEach(
        (name, current) -> {
          State.Made old = state.exchanges.put(name, current);
          if (old != null && !old.version().equals(current.version())) {
            validity.supersede(name, old, now);
          }
        });
    state
        .exchanges
        .keySet()
        .removeIf(name -> !made.containsKey(name) && !folder.found().containsKey(name));
  }

  private static Duration lifetime(Rule rule) {
    return Objects.requireNonNullElse(rule.lifetime(), Settings.LONGEST);
  }

  /** The record is deployed with the site, so it does not spell out a local path. */
  private static String fingerprint(Path folder) {
    byte[] hash = Sha256.of(folder.toUri().toASCIIString().getBytes(UTF_8));
    return Base64.getUrlEncoder().encodeToString(hash).substring(0, 16);
  }
}
