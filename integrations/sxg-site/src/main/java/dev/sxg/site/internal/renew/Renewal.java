package dev.sxg.site.internal.renew;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.OcspAnswer;
import dev.sxg.cert.internal.support.AtomicFile;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Signer;
import dev.sxg.site.internal.config.SiteSettings;
import dev.sxg.site.internal.folder.FolderRecord;
import dev.sxg.site.internal.folder.Layout;
import dev.sxg.site.internal.folder.PublishedChains;
import dev.sxg.site.internal.folder.ValidityStore;
import dev.sxg.site.internal.folder.Workspace;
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
import java.util.Comparator;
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
  private final List<PublicKey> keys = new ArrayList<>();
  private final List<FileOutcome> outcomes = Collections.synchronizedList(new ArrayList<>());
  private final List<Due> due = Collections.synchronizedList(new ArrayList<>());
  private final List<HalfSpent> halfSpent = Collections.synchronizedList(new ArrayList<>());
  private final Set<Path> withdrawn = ConcurrentHashMap.newKeySet();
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
    try (Workspace folder = Workspace.open(signed, dryRun, listener::warn)) {
      return new Renewal(folder, publisher, settings, listener).run();
    }
  }

  private RunOutcome run() throws IOException {
    publisher.warnOfEnd(listener::warn);
    validity.setPublishing(
        Objects.requireNonNullElse(settings.validityData, folder.state().validityData));
    listener.expect(folder.found().size());
    ParallelJobs.forEach(List.copyOf(folder.found().entrySet()), listener, this::examine);
    for (Path file : withdrawn) {
      folder.delete(file);
    }
    Map<String, Signer> signers = signers(settleHalfSpent());
    ChainStapler stapler = new ChainStapler(publisher, listener::warn);
    PublishedChains chains = new PublishedChains(folder, now);
    Instant ocspUntil = publishChain(signers.keySet(), stapler, chains);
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
    return new RunOutcome(outcomes, ocspUntil);
  }

  private void examine(Map.Entry<String, Path> found) throws IOException {
    Path file = found.getValue();
    String name = shown(found.getKey(), file);
    try {
      folder.refuseIfNested(found.getKey(), file);
      OwnExchange exchange = OwnExchange.prove(file, keys);
      exchange.publishedChain().ifPresent(chainsNamed::add);
      if (validity.isWithdrawn(exchange.head())) {
        withdrawn.add(file);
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
    boolean lasts = within != null && exchange.outlasts(now.plus(within), publisher);
    CertChain carried = lasts && exchange.carriesChain() ? exchange.carriedChain() : null;
    boolean answered =
        carried == null ? !exchange.carriesChain() : now.isBefore(answer(carried).midpoint());
    if (lasts && answered) {
      finish(shown(source, file), Action.UNCHANGED, exchange.head());
      return;
    }
    String certUrl =
        settings.certUrl != null
            ? settings.certUrl
            : exchange.nextCertUrl(publisher.chain(), folder.state().url);
    Due next = new Due(source, file, certUrl, lifetime(source, exchange), exchange.notAfter(now));
    if (carried != null && certUrl.equals(OwnExchange.NO_URL)) {
      halfSpent.add(new HalfSpent(next, exchange.head(), carried));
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

  /** Seeks one answer for all that are half spent, and returns the publisher who has it. */
  private Publisher settleHalfSpent() throws IOException {
    CertChain chain = publisher.chain();
    if (chain == null || halfSpent.isEmpty()) {
      return publisher;
    }
    HalfSpent newest =
        Collections.max(
            halfSpent, Comparator.comparing(each -> answer(each.carried()).thisUpdate()));
    CertChain fresh = new ChainStapler(publisher, listener::warn).freshest(chain, newest.carried());
    for (HalfSpent each : halfSpent) {
      if (answer(fresh).thisUpdate().isAfter(answer(each.carried()).thisUpdate())) {
        due.add(each.due());
      } else {
        finish(each.due().name(), Action.UNCHANGED, each.head());
      }
    }
    return publisher.withChain(fresh);
  }

  private Map<String, Signer> signers(Publisher ready) throws IOException {
    Map<String, Signer> signers = new HashMap<>();
    for (Due each : due) {
      String certUrl = each.certUrl();
      if (!signers.containsKey(certUrl)) {
        Signer.Builder builder =
            ready.builder(certUrl.equals(OwnExchange.NO_URL) ? null : certUrl, listener::warn);
        Duration lifetime =
            Objects.requireNonNullElse(settings.renewalLifetime, Signer.MAX_LIFETIME);
        signers.put(certUrl, builder.lifetime(lifetime).build());
      }
    }
    return signers;
  }

  /** Returns when the published chain's OCSP answer lapses, if exchanges name that chain. */
  private @Nullable Instant publishChain(
      Set<String> certUrls, ChainStapler stapler, PublishedChains chains) throws IOException {
    chainsNamed.forEach(chains::adopt);
    if (!due.isEmpty()) {
      chains.retireAll();
    }
    CertChain chain = publisher.chain();
    if (chain == null
        || !(chainsNamed.contains(chain.name())
            || certUrls.stream().anyMatch(OwnExchange::isPublishedHere))) {
      return null;
    }
    chains.use(chain.name());
    return stapler.publish(chain, chains);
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
    outcomes.add(new FileOutcome(name, action, "", head.url(), head.expires(), null));
  }

  private static String shown(String name, Path file) {
    return file.toString().endsWith(Layout.SUFFIX) ? name.concat(Layout.SUFFIX) : name;
  }

  private static OcspAnswer answer(CertChain chain) {
    return chain.ocsp().orElseThrow();
  }
}
