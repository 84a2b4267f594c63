package dev.sxg.site;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.OcspTransport;
import dev.sxg.cert.SigningKey;
import dev.sxg.core.Delivery;
import dev.sxg.core.Exchange;
import dev.sxg.core.Expect;
import dev.sxg.core.ProvenExchange;
import dev.sxg.core.Signer;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.SxgException;
import dev.sxg.site.internal.config.ConfigFile;
import dev.sxg.site.internal.config.FilePattern;
import dev.sxg.site.internal.config.PathRule;
import dev.sxg.site.internal.config.SiteSettings;
import dev.sxg.site.internal.folder.Layout;
import dev.sxg.site.internal.publisher.OwnKeys;
import dev.sxg.site.internal.publisher.Publisher;
import dev.sxg.site.internal.renew.Renewal;
import dev.sxg.site.internal.run.RunListener;
import dev.sxg.site.internal.sign.DocumentExpiry;
import dev.sxg.site.internal.sign.FileSigning;
import dev.sxg.site.internal.sign.SiteSigning;
import dev.sxg.site.internal.source.HostHeaders;
import dev.sxg.site.internal.source.SourceTree;
import dev.sxg.site.internal.webserver.ServerKind;
import dev.sxg.site.internal.withdraw.Withdrawal;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PublicKey;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Signs a folder as a site, renews it, and withdraws from it. It is immutable and thread-safe.
 *
 * <pre>{@code
 * SiteSigner signer = SiteSigner.builder().key(key, chain).url("https://example.org/").build();
 * SiteChanges changes = signer.sign(Path.of("site"), Path.of("out"));
 * if (changes.count(SiteChanges.Action.REFUSED) > 0) {
 *   throw new IOException("not all signed: " + changes.files());
 * }
 * }</pre>
 *
 * <p>A fault of one file is an entry in the result, and does not stop the rest. A fault of the
 * whole run is thrown: an {@link SxgException} with its reason, or an {@link
 * IllegalArgumentException} for settings or folders that make no sense.
 *
 * <p>Signing, renewing and planning a folder start up to one thread named {@code sxg-site} for each
 * processor, and return only when these have finished. Runs on the same folder wait for each other,
 * also across processes.
 */
public final class SiteSigner {
  /** The size of the largest configuration file. */
  public static final int MAX_CONFIG_BYTES = ConfigFile.MAX_BYTES;

  private final Publisher publisher;
  final SiteSettings settings;
  final RunListener listener;

  private SiteSigner(Publisher publisher, SiteSettings settings, SigningListener listener) {
    this.publisher = publisher;
    this.settings = settings;
    this.listener = new ForwardingListener(listener);
  }

  /** Starts a signer, which needs a key, and for signing sources a URL. */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * Brings the output into line with the source folder. It signs what has changed or is past half
   * its life, removes the exchanges of sources that are gone, and publishes the chain.
   */
  public SiteChanges sign(Path source, Path output) throws IOException {
    return sign(source, output, false);
  }

  private SiteChanges sign(Path source, Path output, boolean dryRun) throws IOException {
    SourceTree tree = SourceTree.walk(source, output, settings);
    return sign(tree, HostHeaders.apply(tree, settings, listener::note), output, dryRun);
  }

  SiteChanges sign(SourceTree tree, SiteSettings applied, Path output, boolean dryRun)
      throws IOException {
    SiteChanges changes =
        new SiteChanges(
            SiteSigning.run(tree, output, applied, publisher, dryRun, listener),
            tree.skipReasons(),
            tree.precompressed());
    return dryRun ? changes : indexed(output, changes);
  }

  /** Returns what {@link #sign} would do, and changes no file. */
  public SiteChanges plan(Path source, Path output) throws IOException {
    return sign(source, output, true);
  }

  /**
   * Gives a folder's exchanges new signatures, without their sources. An exchange that is damaged
   * or someone else's is refused and left alone.
   */
  public SiteChanges renew(Path signed) throws IOException {
    return indexed(
        signed, new SiteChanges(Renewal.run(signed, publisher, settings, false, listener)));
  }

  /** Returns what {@link #renew} would do, and changes no file. */
  public SiteChanges planRenewal(Path signed) throws IOException {
    return new SiteChanges(Renewal.run(signed, publisher, settings, true, listener));
  }

  /**
   * Removes a resource's exchange, and publishes validity data that withdraws every version of it
   * on record. This needs no key.
   *
   * @param resource its URL, or the path of its source or exchange below the folder
   */
  public static SiteChanges withdraw(Path signed, String resource, SigningListener listener)
      throws IOException {
    return indexed(
        signed, new SiteChanges(Withdrawal.run(signed, null, resource, false, listener::warn)));
  }

  /** Withdraws a resource from a folder whose record is kept apart. The folder may be empty. */
  public static SiteChanges withdraw(
      Path signed, Path stateFolder, String resource, SigningListener listener) throws IOException {
    return indexed(
        signed,
        new SiteChanges(Withdrawal.run(signed, stateFolder, resource, false, listener::warn)));
  }

  /** Withdraws the earlier versions of a resource, and keeps the current one. */
  public static SiteChanges withdrawEarlier(Path signed, String resource, SigningListener listener)
      throws IOException {
    return indexed(
        signed, new SiteChanges(Withdrawal.run(signed, null, resource, true, listener::warn)));
  }

  /** Withdraws a resource's earlier versions from a folder whose record is kept apart. */
  public static SiteChanges withdrawEarlier(
      Path signed, Path stateFolder, String resource, SigningListener listener) throws IOException {
    return indexed(
        signed,
        new SiteChanges(Withdrawal.run(signed, stateFolder, resource, true, listener::warn)));
  }

  /**
   * Returns the hosts that these keys signed for in a folder, which a new certificate must cover.
   */
  public static List<String> signedHosts(Path signed, List<PublicKey> keys) throws IOException {
    return OwnKeys.hosts(Layout.list(signed).exchanges(), keys);
  }

  /**
   * Signs one file for the signer's URL. Unless a cert-url is set, the exchange carries its chain.
   *
   * @param name chooses the media type and the rules; without a known extension, the URL's counts
   */
  public SignedFile signFile(Path file, String name, Path output) throws IOException {
    FileSigning job = FileSigning.of(file, name, settings, publisher, listener::warn);
    return new SignedFile(job.signer(), job.signer().sign(job.exchange(), output));
  }

  /** Signs one file to a stream, which stays open. */
  public SignedFile signFile(Path file, String name, OutputStream out) throws IOException {
    FileSigning job = FileSigning.of(file, name, settings, publisher, listener::warn);
    return new SignedFile(job.signer(), job.signer().sign(job.exchange(), out));
  }

  /**
   * Verifies an exchange, and writes it with one more signature. That never outlives the {@code
   * Expires} of a security.txt or canary.txt. The payload is verified as it is copied, so discard
   * the output if this throws.
   */
  public SignedFile cosign(
      InputStream exchange, SiteVerifier verifier, Expect expect, OutputStream out)
      throws IOException {
    publisher.checkFit(null);
    Signer signer =
        publisher
            .builder(settings, listener::warn)
            .lifetime(settings.rules().get(0).lifetimeOrLongest())
            .build();
    DocumentExpiry document = new DocumentExpiry(SiteVerifier.DISCLOSURES);
    try (ProvenExchange proven = verifier.open(Delivery.file(exchange), expect, document)) {
      Instant end = document.notAfter(proven.url(), publisher.clock().instant());
      OutputStream buffered = new BufferedOutputStream(out, 65_536);
      SignedFile signed =
          new SignedFile(signer, signer.withNotAfter(end).addSignature(proven, buffered));
      buffered.flush();
      return signed;
    }
  }

  private static SiteChanges indexed(Path signed, SiteChanges changes) throws IOException {
    ServerKind.refreshIndexes(signed);
    return changes;
  }

  /**
   * Collects a signer's settings. A rule for some files beats one for all, and otherwise the later
   * call wins. Globs are read as in .gitignore, from inside the source folder.
   */
  public static final class Builder {
    private final SiteSettings settings = new SiteSettings();
    private @Nullable SigningKey key;
    private @Nullable CertChain chain;
    private @Nullable OcspTransport responder;
    private InstantSource clock = InstantSource.system();
    private Duration backdate = Duration.ofHours(1);
    private SigningListener listener = new SigningListener() {};

    private Builder() {}

    /** Sets who signs: a P-256 key with its chain, or an Ed25519 key with null. */
    public Builder key(SigningKey key, @Nullable CertChain chain) {
      this.key = key;
      this.chain = chain;
      return this;
    }

    /**
     * Sets the way to the CA's responder. Without one, the chain needs an OCSP answer that holds.
     */
    public Builder responder(OcspTransport responder) {
      this.responder = responder;
      return this;
    }

    /** Sets the clock. The default is the system's. */
    public Builder clock(InstantSource clock) {
      this.clock = clock;
      return this;
    }

    /** Sets how long before now a signature starts. The default is an hour. */
    public Builder backdate(Duration backdate) {
      this.backdate = backdate;
      return this;
    }

    /** Sets who hears of progress and warnings. By default warnings are logged. */
    public Builder listener(SigningListener listener) {
      this.listener = listener;
      return this;
    }

    /**
     * Applies the settings of an sxg.toml.
     *
     * @throws IllegalArgumentException with the file's name, the key at fault and the cure
     */
    public Builder config(Path file) throws IOException {
      try (InputStream in = Files.newInputStream(file)) {
        return config(in.readNBytes(MAX_CONFIG_BYTES + 1), file.toString());
      }
    }

    /** Applies the content of an sxg.toml, which errors call by this name. */
    public Builder config(byte[] content, String name) {
      ConfigFile.apply(content, name, settings);
      return this;
    }

    /** Sets the https URL of the folder, or of the one file. */
    public Builder url(String url) {
      settings.url = url;
      return this;
    }

    /** Returns the URL set so far, if any. */
    public Optional<String> siteUrl() {
      return Optional.ofNullable(settings.url);
    }

    /** Returns the host of the URL set so far, for choosing a certificate, if a URL is set. */
    public Optional<String> host() throws SxgException {
      return settings.url == null
          ? Optional.empty()
          : WebUrl.parse(Exchange.url(settings.url)).map(WebUrl::host);
    }

    /** Says where you publish the chain yourself. By default a signed folder holds it. */
    public Builder certUrl(String url) {
      settings.certUrl = url;
      return this;
    }

    /** Sets one validity URL for all. By default each version of each file has its own. */
    public Builder validityUrl(String url) {
      settings.validityUrl = url;
      return this;
    }

    /** Publishes validity data, or stops. By default the folder keeps its last choice. */
    public Builder validityData(boolean publish) {
      settings.validityData = publish;
      return this;
    }

    /** Sets how many bytes are proven at a time. The default and most is 16384. */
    public Builder recordSize(int bytes) {
      settings.recordSize = bytes;
      return this;
    }

    /** Signs about.html as /about. The default is false. */
    public Builder cleanUrls(boolean clean) {
      settings.cleanUrls = clean;
      return this;
    }

    /** Links pages to their assets' exchanges. The default is true. */
    public Builder preloads(boolean link) {
      settings.preloads = link;
      return this;
    }

    /**
     * Preloads all that a page needs to show itself, past the caches' rules. The default is false.
     */
    public Builder allPreloads(boolean all) {
      settings.allPreloads = all;
      settings.preloads |= all;
      return this;
    }

    /** Has each exchange carry its chain, so that no origin is needed. The default is false. */
    public Builder inlineChain(boolean inline) {
      settings.inlineChain = inline;
      return this;
    }

    /** Puts each signed file beside its exchange as well. The default is false. */
    public Builder withPlain(boolean copy) {
      settings.withPlain = copy;
      return this;
    }

    /** Signs what links lead to outside the source folder too. The default is false. */
    public Builder followLinks(boolean follow) {
      settings.followLinks = follow;
      return this;
    }

    /** Keeps the record and earlier chains in this folder, so that the output need not be kept. */
    public Builder stateFolder(Path folder) {
      settings.stateFolder = folder;
      return this;
    }

    /**
     * Signs an invalid security.txt, canary.txt or advisory, with a warning. The default is false.
     */
    public Builder allowInvalid(boolean allow) {
      settings.allowInvalid = allow;
      return this;
    }

    /** Signs an advisory with a label other than TLP:WHITE or TLP:CLEAR. The default is false. */
    public Builder allowRestricted(boolean allow) {
      settings.allowRestricted = allow;
      return this;
    }

    /** Checks advisories against this CWE list, which is read now, instead of the built-in one. */
    public Builder cweCatalogue(Path file) throws IOException {
      settings.advisoryChecker = settings.advisoryChecker.withCweCatalogue(file);
      return this;
    }

    /** Signs every file again, even from a source that shares none with the output. */
    public Builder force(boolean force) {
      settings.force = force;
      return this;
    }

    /** Signs only the files that match this glob or another included one. */
    public Builder include(String glob) {
      settings.include.add(new FilePattern(glob));
      return this;
    }

    /** Leaves out the files that match. */
    public Builder exclude(String glob) {
      settings.exclude.add(new FilePattern(glob));
      return this;
    }

    /** Names a file that is skipped in a folder whatever it looks like, such as a passphrase's. */
    public Builder secret(Path file) {
      settings.secrets.add(file);
      return this;
    }

    /** Signs headers written as {@code Name: value}. Those of one name in one call are joined. */
    public Builder headers(String... lines) {
      return add(new PathRule(null, PathRule.headers(List.of(lines)), null));
    }

    /** Signs headers on the files that match. */
    public Builder headersFor(String glob, String... lines) {
      return add(new PathRule(new FilePattern(glob), PathRule.headers(List.of(lines)), null));
    }

    /** Sets the lifetime for signing and cosigning. The default and most is 7 days. */
    public Builder lifetime(Duration lifetime) {
      return add(new PathRule(null, Map.of(), lifetime));
    }

    /** Sets the lifetime for signing the files that match. */
    public Builder lifetimeFor(String glob, Duration lifetime) {
      return add(new PathRule(new FilePattern(glob), Map.of(), lifetime));
    }

    /** Gives renewed exchanges this lifetime from now on. By default each keeps its own. */
    public Builder renewalLifetime(Duration lifetime) {
      settings.renewalLifetime = lifetime;
      return this;
    }

    /** Renews only what is out of date or expires this soon. By default all is renewed. */
    public Builder renewWithin(Duration time) {
      settings.renewWithin = time;
      return this;
    }

    /** Names an earlier key whose exchanges renewal takes for the publisher's too. */
    public Builder previousKey(PublicKey key) {
      settings.previousKeys.add(key);
      return this;
    }

    /**
     * Refuses the folders as {@link SiteSigner#sign} would with the settings so far: if they
     * overlap, or the source is signed or has nothing to sign. This needs no key, so none is opened
     * or made in vain.
     */
    public void checkFolders(Path source, Path output) throws IOException {
      SourceTree.check(source, output, settings);
    }

    /**
     * Returns the signer. The key and certificate are judged at each call, by the time then.
     *
     * @throws IllegalStateException if no key was set
     * @throws IllegalArgumentException if both an inline chain and a cert-url were set
     */
    public SiteSigner build() {
      if (key == null) {
        throw new IllegalStateException("no key; call key(...) first");
      } else if (settings.inlineChain && settings.certUrl != null) {
        throw new IllegalArgumentException(
            "an inline chain has no cert-url; drop one of the two settings");
      }
      return new SiteSigner(
          new Publisher(
              key, chain, responder != null ? responder : Builder::noResponder, clock, backdate),
          settings.copy(),
          listener);
    }

    private Builder add(PathRule rule) {
      settings.add(rule);
      return this;
    }

    private static byte[] noResponder(String url, byte[] request) throws IOException {
      throw new IOException("the signer was given no way to reach a responder");
    }
  }
}
