package dev.sxg.site.internal.sign;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.internal.support.Sha256;
import dev.sxg.core.Serving;
import dev.sxg.report.Check;
import dev.sxg.report.SxgException;
import dev.sxg.site.internal.config.SiteSettings;
import dev.sxg.site.internal.folder.FolderRecord;
import dev.sxg.site.internal.folder.Layout;
import dev.sxg.site.internal.folder.PlainCopies;
import dev.sxg.site.internal.folder.PublishedChains;
import dev.sxg.site.internal.folder.ValidityStore;
import dev.sxg.site.internal.folder.Workspace;
import dev.sxg.site.internal.publisher.ChainStapler;
import dev.sxg.site.internal.publisher.InlineChain;
import dev.sxg.site.internal.publisher.Publisher;
import dev.sxg.site.internal.run.FileOutcome;
import dev.sxg.site.internal.run.FileOutcome.Action;
import dev.sxg.site.internal.run.RunListener;
import dev.sxg.site.internal.run.RunOutcome;
import dev.sxg.site.internal.run.Shortfall;
import dev.sxg.site.internal.source.SiteReasons;
import dev.sxg.site.internal.source.SiteUrl;
import dev.sxg.site.internal.source.SourceTree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PublicKey;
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
import org.jspecify.annotations.Nullable;

/**
 * One run that brings a signed folder into line with its sources. The order makes a kill harmless:
 * the chain comes before the exchanges that name it, and the record before the files that it lists.
 */
public final class SiteSigning {

  private final SourceTree source;
  private final SiteSettings settings;
  private final SiteUrl site;
  private final Publisher publisher;

  private final RunListener listener;
  private final Workspace folder;
  private final FolderRecord state;
  private final ValidityStore validity;
  private final Instant now;
  private final ExchangeUpdater updater;
  private final Pruner pruner;
  private final @Nullable InlineChain inline;

  private final Map<String, String> urls = new TreeMap<>();
  private final List<FileOutcome> outcomes = Collections.synchronizedList(new ArrayList<>());

  private SiteSigning(
      SourceTree source,
      SiteSettings settings,
      Publisher publisher,
      ProvenSigner proven,
      Workspace folder,
      RunListener listener)
      throws IOException {
    this.source = source;
    this.settings = settings;
    this.site = SiteUrl.parse(settings.requireUrl());
    this.publisher = publisher;

    this.listener = listener;
    this.inline = proven.inline();
    this.folder = folder;
    this.state = folder.state();
    this.validity = new ValidityStore(folder);
    this.now = publisher.clock().instant();
    List<PublicKey> key = List.of(proven.signer().publicKey());
    this.pruner = new Pruner(folder, validity, key, now);
    Staleness staleness =
        new Staleness(
            publisher,
            key,
            proven.certUrl(),
            proven.inline(),
            proven.validityUrl(),
            site.base() + Serving.VALIDITY_PATH,
            settings.recordSize,
            now);
    this.updater =
        new ExchangeUpdater(folder, validity, settings, proven.signer(), staleness, listener);
    source.files().keySet().forEach(name -> urls.put(name, source.urlOf(name, site)));
  }

  /**
   * Signs what has changed. A fault of one file is an outcome; one of the whole site is thrown, and
   * if it lies in the settings or the certificate, nothing has been written.
   */
  public static RunOutcome run(
      SourceTree source,
      Path output,
      SiteSettings settings,
      Publisher publisher,
      boolean dryRun,
      RunListener listener)
      throws IOException {
    ProvenSigner proven = ProvenSigner.of(settings, publisher, output, listener);
    // A new folder has no answer to fall back on, and is not made unless one can be had.
    boolean needsAnswer =
        settings.certUrl == null
            && !settings.inlineChain
            && settings.stateFolder == null
            && !Files.exists(output);
    Publisher ready =
        needsAnswer ? new ChainStapler(publisher, listener::warn).withAnswer() : publisher;
    try (Workspace folder = Workspace.open(output, settings.stateFolder, dryRun, listener::warn)) {
      return new SiteSigning(source, settings, ready, proven, folder, listener).run();
    }
  }

  private RunOutcome run() throws IOException {
    String fingerprint = fingerprint(source.root());
    refuseOtherSource(fingerprint);
    publisher.warnOfEnd(listener::warn);
    for (String glob : source.idleGlobs()) {
      listener.warn(
          "the glob '" + glob + "' applies to no file; globs start inside the source folder");
    }
    ChainStapler stapler = new ChainStapler(publisher, listener::warn);
    PublishedChains chains = new PublishedChains(folder, now);
    chains.retireAll();
    CertChain chain = publisher.chain();
    Instant ocspUntil = null;
    if (chain != null && settings.certUrl == null && inline == null) {
      ocspUntil = stapler.publish(chain, chains);
      chains.use(chain.name());
    }
    validity.setPublishing(Objects.requireNonNullElse(settings.validityData, state.validityData));
    state.url = site.base();
    state.source = fingerprint;
    PlainCopies plain = new PlainCopies(folder);
    if (!settings.withPlain) {
      plain.removeAll();
    }
    pruneGone();
    urls.forEach(
        (name, url) ->
            state.exchanges.putIfAbsent(
                name,
                new FolderRecord.Made(
                    url,
                    FolderRecord.PLANNED,
                    settings.ruleFor(name).lifetimeOrLongest().toSeconds())));
    folder.saveState();

    Shortfall shortfall = signAll();
    recordResults();
    if (settings.withPlain) {
      outcomes.addAll(plain.update(updater.made, listener));
    }
    validity.updateEarlier(now);
    stapler.maintainEarlier(chains);
    folder.saveState();
    source
        .skipped()
        .forEach((name, why) -> outcomes.add(FileOutcome.of(name, Action.SKIPPED, why)));
    source
        .unreadable()
        .forEach((name, problem) -> outcomes.add(FileOutcome.refused(name, problem)));
    return new RunOutcome(outcomes, inline == null ? ocspUntil : inline.until(), shortfall);
  }

  private void refuseOtherSource(String fingerprint) throws SxgException {
    Set<String> before = state.exchanges.keySet();
    if (!settings.force
        && !before.isEmpty()
        && !state.source.equals(fingerprint)
        && before.stream().noneMatch(source::mayHold)) {
      throw new SxgException(
          SiteReasons.OTHER_SOURCE,
          "the output was signed from another folder with no file in common, and all %d of its exchanges would be removed"
              .formatted(before.size()),
          "check both names, or force the run");
    }
  }

  /** Returns the file that an exchange on record is an alias of, or else the name itself. */
  private String sourceOf(String name) {
    FolderRecord.Made made = state.exchanges.get(name);
    return made == null || source.mayHold(name) ? name : Layout.sourceName(name, made.url());
  }

  private void pruneGone() throws IOException {
    Set<String> names = new TreeSet<>(folder.found().keySet());
    names.addAll(state.exchanges.keySet());
    for (String name : names) {
      if (!source.mayHold(sourceOf(name))) {
        pruner.remove(name, "its source is gone or left out").ifPresent(outcomes::add);
      }
    }
  }

  private Shortfall signAll() throws IOException {
    Map<String, Check> clashes = Clashes.among(urls);
    clashes.forEach((name, why) -> outcomes.add(FileOutcome.refused(name, new SxgException(why))));
    SignedAssets assets =
        new SignedAssets(
            source.files(),
            new Spellings(site, urls, source::isFetched),
            settings,
            updater,
            listener,
            outcomes::add);
    assets.signAll(urls.keySet().stream().filter(name -> !clashes.containsKey(name)).toList());
    return assets.shortfall;
  }

  private void recordResults() throws IOException {
    for (String name : state.exchanges.keySet()) {
      String own = sourceOf(name);
      if (!own.equals(name) && !updater.made.containsKey(name)) {
        updater.barred.putIfAbsent(
            name,
            updater.made.containsKey(own)
                ? "no page names its URL any more"
                : "its source was not signed");
      }
    }
    for (Map.Entry<String, String> entry : updater.barred.entrySet()) {
      pruner.remove(entry.getKey(), entry.getValue()).ifPresent(outcomes::add);
    }
    updater.made.forEach(
        (name, current) -> {
          FolderRecord.Made old = state.exchanges.put(name, current);
          if (old != null && !old.version().equals(current.version())) {
            validity.supersede(name, old, now);
          }
        });
    pruner.forgetMissing(updater.made.keySet());
  }

  /** The record is deployed with the site, so it does not spell out a local path. */
  private static String fingerprint(Path folder) {
    byte[] hash = Sha256.of(folder.toUri().toASCIIString().getBytes(UTF_8));
    return Base64.getUrlEncoder().encodeToString(hash).substring(0, 16);
  }
}
