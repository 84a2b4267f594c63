package dev.sxg.site.internal.sign;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.OcspAnswer;
import dev.sxg.cert.internal.crypto.SignatureCheck;
import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.cert.internal.io.AtomicFile;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Signer;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.format.WellKnown;
import dev.sxg.core.internal.format.Wire;
import dev.sxg.core.internal.mice.MiDecoder;
import dev.sxg.core.internal.url.DataUrl;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.core.internal.verify.InlineChains;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.site.internal.config.Settings;
import dev.sxg.site.internal.folder.ChainStore;
import dev.sxg.site.internal.folder.Layout;
import dev.sxg.site.internal.folder.State;
import dev.sxg.site.internal.folder.Stored;
import dev.sxg.site.internal.folder.ValidityStore;
import dev.sxg.site.internal.folder.Workspace;
import dev.sxg.site.internal.sign.Outcome.Action;
import dev.sxg.site.internal.source.Disclosures;
import dev.sxg.site.internal.source.Documents;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PublicKey;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * One run that gives a folder's exchanges new signatures, with no sources. Only keys that the
 * caller names count as the publisher's: whoever can add an exchange can add a chain beside it.
 */
public final class Renewal {
  private static final String CHAINS = "/" + WellKnown.CHAINS;

  /** In place of a cert-url: the exchange carries its chain, or has none. */
  private static final String NO_URL = "";

  /**
   * What to renew, and how. What is null stays as each exchange or the folder has it.
   *
   * @param within leaves what is up to date and does not expire this soon
   */
  public record Options(
      List<PublicKey> earlierKeys,
      @Nullable Duration within,
      @Nullable Duration lifetime,
      @Nullable String certUrl,
      @Nullable Boolean validityData,
      boolean dryRun) {}

  private record Due(String name, Path file, String certUrl, Duration lifetime, Instant notAfter) {}

  /** An exchange that is due only if the chain that it carries can have a fresher OCSP answer. */
  private record HalfSpent(Due due, ExchangeHead head, CertChain carried) {}

  private final Workspace folder;
  private final Publisher publisher;
  private final Options options;
  private final Listener listener;
  private final ValidityStore validity;
  private final Instant now;
  private final List<SignatureCheck> keys = new ArrayList<>();
  private final List<Outcome> outcomes = Collections.synchronizedList(new ArrayList<>());
  private final List<Due> due = Collections.synchronizedList(new ArrayList<>());
  private final List<HalfSpent> halfSpent = Collections.synchronizedList(new ArrayList<>());
  private final Set<Path> withdrawn = ConcurrentHashMap.newKeySet();
  private final Set<String> chainsNamed = ConcurrentHashMap.newKeySet();

  private Renewal(Workspace folder, Publisher publisher, Options options, Listener listener)
      throws IOException {
    this.folder = folder;
    this.publisher = publisher;
    this.options = options;
    this.listener = listener;
    this.validity = new ValidityStore(folder);
    this.now = publisher.clock().instant();
    keys.add(Signatures.checker(publisher.key().publicKey()));
    keys.addAll(checkers(options.earlierKeys()));
  }

  /** Returns the hosts of the exchanges that these keys signed. */
  public static List<String> hosts(List<Path> exchanges, List<PublicKey> keys) throws IOException {
    List<SignatureCheck> checkers = checkers(keys);
    Set<String> hosts = new TreeSet<>();
    for (Path file : exchanges) {
      newHost(file, hosts, checkers).ifPresent(hosts::add);
    }
    return List.copyOf(hosts);
  }

  private static Optional<String> newHost(Path file, Set<String> known, List<SignatureCheck> keys)
      throws IOException {
    try (Stored stored = Stored.open(file)) {
      String host = WebUrl.parse(stored.head().url()).orElseThrow().host();
      boolean adds = !known.contains(host) && stored.signatureBy(keys).isPresent();
      return adds ? Optional.of(host) : Optional.empty();
    } catch (SxgException | FileSystemException reportedByTheRun) {
      return Optional.empty();
    }
  }

  private static List<SignatureCheck> checkers(List<PublicKey> keys) throws SxgException {
    for (PublicKey key : keys) {
      if (!Signatures.isP256(key) && !Signatures.isEd25519(key)) {
        throw new SxgException(
            Reason.KEY_TYPE,
            "the previous certificate's key is " + Signatures.describe(key),
            "name the certificate that the exchanges were signed under");
      }
    }
    return keys.stream().map(Signatures::checker).toList();
  }

  /** Renews a folder. An exchange that is damaged or someone else's is refused and left alone. */
  public static Summary run(Path signed, Publisher publisher, Options options, Listener listener)
      throws IOException {
    publisher.checkFit(null);
    try (Workspace folder = Workspace.open(signed, options.dryRun(), listener::warn)) {
      return new Renewal(folder, publisher, options, listener).run();
    }
  }

  private Summary run() throws IOException {
    publisher.warnOfEnd(listener::warn);
    validity.setPublishing(
        Objects.requireNonNullElse(options.validityData(), folder.state().validityData));
    listener.expect(folder.found().size());
    Workers.forEach(List.copyOf(folder.found().entrySet()), listener, this::examine);
    for (Path file : withdrawn) {
      folder.delete(file);
    }
    Map<String, Signer> signers = signers(settleHalfSpent());
    Stapler stapler = new Stapler(publisher, listener::warn);
    ChainStore chains = new ChainStore(folder, now);
    Instant ocspUntil = publishChain(signers.keySet(), stapler, chains);
    boolean anyOwn = outcomes.stream().anyMatch(each -> each.action() != Action.REFUSED);
    if (anyOwn || !due.isEmpty()) {
      folder.saveState();
      listener.expect(due.size());
      Workers.forEach(
          due, listener, each -> renew(each, Objects.requireNonNull(signers.get(each.certUrl()))));
      validity.updateEarlier(now);
      stapler.maintainEarlier(chains);
      folder.saveState();
    }
    return new Summary(outcomes, ocspUntil);
  }

  private void examine(Map.Entry<String, Path> found) throws IOException {
    Path file = found.getValue();
    String name = shown(found.getKey(), file);
    try (Stored stored = Stored.open(file)) {
      folder.refuseIfNested(found.getKey(), file);
      SignatureEntry own = stored.signatureBy(keys).orElseThrow(Renewal::notOwn);
      ExchangeHead head = stored.head();
      MiDecoder body = stored.body();
      byte[] start = body.readNBytes(Disclosures.appliesTo(head.url()) ? Disclosures.MAX_BYTES : 0);
      body.drain();
      if (own.certSha256() != null && isPublishedHere(own.certUrl())) {
        chainsNamed.add(Base64.getUrlEncoder().withoutPadding().encodeToString(own.certSha256()));
      }
      CertChain carried = carriedChain(own);
      boolean lasts = lasts(own, carried);
      if (validity.isWithdrawn(head)) {
        withdrawn.add(file);
        outcomes.add(Outcome.of(name, Action.REMOVED, "it was withdrawn"));
      } else if (Files.isSymbolicLink(file)) {
        outcomes.add(Outcome.of(name, Action.SKIPPED, "a link, which renewing would replace"));
      } else if (lasts && (carried == null || now.isBefore(answer(carried).midpoint()))) {
        finish(name, Action.UNCHANGED, head);
      } else {
        Due next =
            new Due(
                name,
                file,
                certUrl(own, head),
                lifetime(found.getKey(), own),
                Documents.notAfter(head.url(), start, now));
        if (lasts && carried != null && next.certUrl().equals(NO_URL)) {
          halfSpent.add(new HalfSpent(next, head, carried));
        } else {
          due.add(next);
        }
      }
    } catch (IOException e) {
      outcomes.add(Workers.refusal(name, e));
    }
  }

  /**
   * Returns whether a signature is sound, under today's certificate or key, and far from its end.
   */
  private boolean lasts(SignatureEntry own, @Nullable CertChain carried) {
    Duration within = options.within();
    CertChain chain = publisher.chain();
    boolean current =
        chain == null
            ? Arrays.equals(own.ed25519Key(), Signatures.rawEd25519(publisher.key().publicKey()))
            : Arrays.equals(own.certSha256(), chain.leafSha256());
    return within != null
        && current
        && own.integrity().equals(Wire.INTEGRITY)
        && (carried != null || !carriesChain(own))
        && Duration.between(now, own.expiresInstant()).compareTo(within) > 0;
  }

  /** Returns the chain in a data: cert-url, if it matters and is whole. No signature covers it. */
  private @Nullable CertChain carriedChain(SignatureEntry own) {
    if (options.within() == null || !carriesChain(own)) {
      return null;
    }
    try {
      CertChain chain = InlineChains.load(Objects.requireNonNull(own.certUrl()));
      boolean whole =
          chain.ocsp().isPresent() && Arrays.equals(own.certSha256(), chain.leafSha256());
      return whole ? chain : null;
    } catch (SxgException damaged) {
      return null;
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
    CertChain fresh = new Stapler(publisher, listener::warn).freshest(chain, newest.carried());
    for (HalfSpent each : halfSpent) {
      if (answer(fresh).thisUpdate().isAfter(answer(each.carried()).thisUpdate())) {
        due.add(each.due());
      } else {
        finish(each.due().name(), Action.UNCHANGED, each.head());
      }
    }
    return publisher.withChain(fresh);
  }

  /** Returns where the new signature is to find its chain: where the old one did, if it can. */
  private String certUrl(SignatureEntry own, ExchangeHead head) throws SxgException {
    CertChain chain = publisher.chain();
    String old = own.certUrl();
    if (options.certUrl() != null) {
      return options.certUrl();
    } else if (chain == null || carriesChain(own)) {
      return NO_URL;
    } else if (old == null) {
      String site = folder.state().url;
      String origin = WebUrl.parse(head.url()).orElseThrow().origin();
      return (site.isEmpty() ? origin + "/" : site) + WellKnown.chainPath(chain);
    } else if (isPublishedHere(old)) {
      return old.substring(0, old.lastIndexOf(CHAINS) + 1) + WellKnown.chainPath(chain);
    } else if (Arrays.equals(own.certSha256(), chain.leafSha256())) {
      return old;
    }
    throw new SxgException(
        Reason.SIGNATURE_CERT_URL,
        "its cert-url " + old + " is that of the previous certificate",
        "publish the new chain at another URL, and give that with --cert-url");
  }

  private Duration lifetime(String name, SignatureEntry own) {
    State.Made made = folder.state().exchanges.get(name);
    if (options.lifetime() != null) {
      return options.lifetime();
    } else if (made != null) {
      return Duration.ofSeconds(made.lifetime());
    }
    // The signature does not say how much of its span was backdating, so the span is kept.
    Duration span = Duration.between(own.dateInstant(), own.expiresInstant());
    if (span.compareTo(Settings.LONGEST) >= 0) {
      return Settings.LONGEST;
    }
    return span.compareTo(publisher.backdate()) > 0 ? span.minus(publisher.backdate()) : span;
  }

  private Map<String, Signer> signers(Publisher ready) throws IOException {
    Map<String, Signer> signers = new HashMap<>();
    for (Due each : due) {
      String certUrl = each.certUrl();
      if (!signers.containsKey(certUrl)) {
        Signer.Builder builder =
            ready.builder(certUrl.equals(NO_URL) ? null : certUrl, listener::warn);
        Duration lifetime = Objects.requireNonNullElse(options.lifetime(), Settings.LONGEST);
        signers.put(certUrl, builder.lifetime(lifetime).build());
      }
    }
    return signers;
  }

  /** Returns when the published chain's OCSP answer lapses, if exchanges name that chain. */
  private @Nullable Instant publishChain(Set<String> certUrls, Stapler stapler, ChainStore chains)
      throws IOException {
    chainsNamed.forEach(chains::adopt);
    if (!due.isEmpty()) {
      chains.retireAll();
    }
    CertChain chain = publisher.chain();
    if (chain == null
        || !(chainsNamed.contains(chain.name())
            || certUrls.stream().anyMatch(Renewal::isPublishedHere))) {
      return null;
    }
    chains.use(chain.name());
    return stapler.publish(chain, chains);
  }

  private void renew(Due each, Signer signer) throws IOException {
    PublicKey[] earlier = options.earlierKeys().toArray(PublicKey[]::new);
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
      outcomes.add(Workers.refusal(each.name(), e));
    }
  }

  private void finish(String name, Action action, ExchangeHead head) throws IOException {
    if (folder.state().validityData) {
      validity.offer(head);
    }
    outcomes.add(new Outcome(name, action, "", head.url(), head.expires(), null));
  }

  private static String shown(String name, Path file) {
    return file.toString().endsWith(Layout.SUFFIX) ? name.concat(Layout.SUFFIX) : name;
  }

  private static boolean carriesChain(SignatureEntry signature) {
    String certUrl = signature.certUrl();
    return certUrl != null && DataUrl.isData(certUrl);
  }

  private static OcspAnswer answer(CertChain chain) {
    return chain.ocsp().orElseThrow();
  }

  private static boolean isPublishedHere(@Nullable String certUrl) {
    return certUrl != null && !DataUrl.isData(certUrl) && certUrl.contains(CHAINS);
  }

  private static SxgException notOwn() {
    return new SxgException(
        Reason.EXCHANGE_NOT_OWN,
        "no signature on it is by your key: it is someone else's, or was changed",
        "name an earlier certificate with --previous-cert, sign its source again, or remove it");
  }
}
