package dev.sxg.site.internal.renew;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.internal.support.AtomicFile;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Signer;
import dev.sxg.site.internal.config.SiteSettings;
import dev.sxg.site.internal.folder.FolderRecord;
import dev.sxg.site.internal.folder.Layout;
import dev.sxg.site.internal.folder.PlainCopies;
import dev.sxg.site.internal.folder.PublishedChains;
import dev.sxg.site.internal.folder.ValidityStore;
import dev.sxg.site.internal.folder.Workspace;
import dev.sxg.site.internal.publisher.CarriedChains;
import dev.sxg.site.internal.publisher.ChainStapler;
import dev.sxg.site.internal.publisher.OwnKeys;
import dev.sxg.site.internal.publisher.Publisher;
import dev.sxg.site.internal.run.FileOutcome;
import dev.sxg.site.internal.run.FileOutcome.Action;
import dev.sxg.site.internal.run.ParallelJobs;
import dev.sxg.site.internal.run.RunListener;
import dev.sxg.site.internal.run.RunOutcome;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PublicKey;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** One run that gives a folder's exchanges new signatures, with no sources. */
public final class Renewal {

  private record Due(
      String source, Path file, String certUrl, Duration lifetime, Instant notAfter) {
    String name() {
      return shown(source, file);
    }
  }

  /** An exchange that is due only if the chain that it carries can have a fresher OCSP answer. */
  private record HalfSpent(Due due, ExchangeHead head, CertChain carried) {}

  private final Workspace folder;
  private final Publisher publisher;
  private final SiteSettings settings;
  private final RunListener listener;
  private final ValidityStore validity;
  private final Instant now;
  private final @Nullable CarriedChains carried;
  private final Set<Instant> answersEnd = ConcurrentHashMap.newKeySet();
  private final List<PublicKey> keys = new ArrayList<>();
  private final List<FileOutcome> outcomes = Collections.synchronizedList(new ArrayList<>());
  private final List<Due> due = Collections.synchronizedList(new ArrayList<>());
  private final List<HalfSpent> halfSpent = Collections.synchronizedList(new ArrayList<>());
  private final Map<String, Path> withdrawn = new ConcurrentHashMap<>();
  private final Set<String> chainsNamed = ConcurrentHashMap.newKeySet();

  private Renewal(
      Workspace folder, Publisher publisher, SiteSettings settings, RunListener listener)
      throws IOException {
    this.folder = folder;
    this.publisher = publisher;
    this.settings = settings;
    this.listener = listener;
    this.validity = new ValidityStore(folder);
    this.now = publisher.clock().instant();
    CertChain chain = publisher.chain();
    this.carried = chain == null ? null : new CarriedChains(chain, now);
    keys.add(publisher.key().publicKey());
    OwnKeys.checkTypes(settings.previousKeys);
    keys.addAll(settings.previousKeys);
  }

  /** Renews a folder. An exchange that is damaged or someone else's is refused and left alone. */
  public static RunOutcome run(
      Path signed, Publisher publisher, SiteSettings settings, boolean dryRun, RunListener listener)
      throws IOException {
    Layout.requireRoot(signed);
    publisher.checkFit(null);
    try (Workspace folder = Workspace.open(signed, settings.stateFolder, dryRun, listener::warn)) {
      return new Renewal(folder, publisher, settings, listener).run();
    }
  }

  private RunOutcome run() throws IOException {
    publisher.warnOfEnd(listener::warn);
    validity.setPublishing(
        Objects.requireNonNullElse(settings.validityData, folder.state().validityData));
    listener.expect(folder.found().size());
    ParallelJobs.forEach(List.copyOf(folder.found().entrySet()), listener, this::examine);
    for (Map.Entry<String, Path> each : withdrawn.entrySet()) {
      folder.delete(each.getValue());
      new PlainCopies(folder).remove(each.getKey());
    }
    Map<String, Signer> signers = signers(settleCarried());
    ChainStapler stapler = new ChainStapler(publisher, listener::warn);
    PublishedChains chains = new PublishedChains(folder, now);
    publishChain(signers.keySet(), stapler, chains);
    boolean anyOwn = outcomes.stream().anyMatch(each -> each.action() != Action.REFUSED);
    if (anyOwn || !due.isEmpty()) {
      recordLifetimes();
      folder.saveState();
      listener.expect(due.size());
      ParallelJobs.forEach(
          due, listener, each -> renew(each, Objects.requireNonNull(signers.get(each.certUrl()))));
      validity.updateEarlier(now);
      stapler.maintainEarlier(chains);
      folder.saveState();
    }
    return new RunOutcome(outcomes, answersEnd.isEmpty() ? null : Collections.min(answersEnd));
  }

  private void examine(Map.Entry<String, Path> found) throws IOException {
    Path file = found.getValue();
    String name = shown(found.getKey(), file);
    try {
      folder.refuseIfNested(found.getKey(), file);
      OwnExchange exchange = OwnExchange.prove(file, keys);
      exchange.publishedChain().ifPresent(chainsNamed::add);
      if (validity.isWithdrawn(exchange.head())) {
        withdrawn.put(found.getKey(), file);
        outcomes.add(FileOutcome.of(name, Action.REMOVED, "it was withdrawn"));
      } else if (Files.isSymbolicLink(file)) {
        outcomes.add(FileOutcome.of(name, Action.SKIPPED, "a link, which renewing would replace"));
      } else {
        schedule(found.getKey(), file, exchange);
      }
    } catch (IOException e) {
      outcomes.add(ParallelJobs.refusal(name, e));
    }
  }

  private void schedule(String source, Path file, OwnExchange exchange) throws IOException {
    Duration within = settings.renewWithin;
    boolean lasts = within != null && exchange.holds(now, now.plus(within), publisher);
    CertChain own = carried == null ? null : carried.of(exchange.signature()).orElse(null);
    boolean needsChain = carried != null && (exchange.carriesChain() || settings.inlineChain);
    if (lasts && !needsChain) {
      finish(shown(source, file), Action.UNCHANGED, exchange.head());
      return;
    } else if (lasts && own != null && !Objects.requireNonNull(carried).isHalfSpent(own)) {
      keep(shown(source, file), exchange.head(), own);
      return;
    }
    String certUrl =
        settings.inlineChain
            ? OwnExchange.NO_URL
            : settings.certUrl != null
                ? settings.certUrl
                : exchange.nextCertUrl(publisher.chain(), folder.state().url);
    Due next = new Due(source, file, certUrl, lifetime(source, exchange), exchange.notAfter(now));
    if (lasts && own != null && certUrl.equals(OwnExchange.NO_URL)) {
      halfSpent.add(new HalfSpent(next, exchange.head(), own));
    } else {
      due.add(next);
    }
  }

  private Duration lifetime(String source, OwnExchange exchange) {
    if (settings.renewalLifetime != null) {
      return settings.renewalLifetime;
    }
    FolderRecord.Made made = folder.state().exchanges.get(source);
    return made != null
        ? Duration.ofSeconds(made.lifetime())
        : exchange.lifetime(publisher.backdate());
  }

  /** Without this the next renewal would undo a lifetime that was asked for. */
  private void recordLifetimes() {
    for (Due each : due) {
      long seconds = each.lifetime().toSeconds();
      folder
          .state()
          .exchanges
          .computeIfPresent(
              each.source(),
              (name, made) -> new FolderRecord.Made(made.url(), made.version(), seconds));
    }
  }

  /** Seeks one answer for all that will carry the chain, and returns the chain with it. */
  private @Nullable CertChain settleCarried() throws IOException {
    CertChain chain = publisher.chain();
    boolean anyDue = due.stream().anyMatch(each -> each.certUrl().equals(OwnExchange.NO_URL));
    if (chain == null || carried == null || (!anyDue && halfSpent.isEmpty())) {
      return null;
    }
    ChainStapler stapler = new ChainStapler(publisher, listener::warn);
    CertChain newest = carried.newest().orElse(null);
    CertChain fresh =
        halfSpent.isEmpty() ? stapler.freshestOr(chain, newest) : stapler.freshest(chain, newest);
    answersEnd.add(CarriedChains.end(fresh));
    for (HalfSpent each : halfSpent) {
      if (carried.givesWay(each.carried(), fresh)) {
        due.add(each.due());
      } else {
        keep(each.due().name(), each.head(), each.carried());
      }
    }
    return fresh;
  }

  private void keep(String name, ExchangeHead head, CertChain chain) throws IOException {
    answersEnd.add(CarriedChains.end(chain));
    finish(name, Action.UNCHANGED, head);
  }

  private Map<String, Signer> signers(@Nullable CertChain fresh) throws IOException {
    Map<String, Signer> signers = new HashMap<>();
    for (Due each : due) {
      String certUrl = each.certUrl();
      if (!signers.containsKey(certUrl)) {
        boolean noUrl = certUrl.equals(OwnExchange.NO_URL);
        Signer.Builder builder =
            noUrl && fresh != null
                ? publisher.carrying(fresh)
                : publisher.builder(noUrl ? null : certUrl, listener::warn);
        Duration lifetime =
            Objects.requireNonNullElse(settings.renewalLifetime, Signer.MAX_LIFETIME);
        signers.put(certUrl, builder.lifetime(lifetime).build());
      }
    }
    return signers;
  }

  /** Publishes the chain, if exchanges name it. */
  private void publishChain(Set<String> certUrls, ChainStapler stapler, PublishedChains chains)
      throws IOException {
    chainsNamed.forEach(chains::adopt);
    if (!due.isEmpty()) {
      chains.retireAll();
    }
    CertChain chain = publisher.chain();
    if (chain == null
        || !(chainsNamed.contains(chain.name())
            || certUrls.stream().anyMatch(OwnExchange::isPublishedHere))) {
      return;
    }
    chains.use(chain.name());
    answersEnd.add(stapler.publish(chain, chains));
  }

  private void renew(Due each, Signer signer) throws IOException {
    PublicKey[] earlier = settings.previousKeys.toArray(PublicKey[]::new);
    try (InputStream in = new BufferedInputStream(Files.newInputStream(each.file()))) {
      Signer timed = signer.withLifetime(each.lifetime()).withNotAfter(each.notAfter());
      ExchangeHead head;
      if (folder.isDryRun()) {
        head = timed.renew(in, OutputStream.nullOutputStream(), earlier);
      } else {
        try (AtomicFile file = AtomicFile.create(each.file())) {
          OutputStream out = new BufferedOutputStream(file.stream(), 65_536);
          head = timed.renew(in, out, earlier);
          out.flush();
          file.commit();
        }
      }
      finish(each.name(), Action.RENEWED, head);
    } catch (IOException e) {
      outcomes.add(ParallelJobs.refusal(each.name(), e));
    }
  }

  private void finish(String name, Action action, ExchangeHead head) throws IOException {
    if (folder.state().validityData) {
      validity.offer(head);
    }
    validity.note(head);
    outcomes.add(new FileOutcome(name, action, "", head.url(), head.expires(), null));
  }

  private static String shown(String name, Path file) {
    return file.toString().endsWith(Layout.SUFFIX) ? name.concat(Layout.SUFFIX) : name;
  }
}
