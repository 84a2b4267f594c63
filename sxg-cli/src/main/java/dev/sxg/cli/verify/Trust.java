package dev.sxg.cli.verify;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.Certificates;
import dev.sxg.cert.Keys;
import dev.sxg.cert.TrustPolicy;
import dev.sxg.cert.internal.support.SmallFiles;
import dev.sxg.cli.Context;
import dev.sxg.cli.Hints;
import dev.sxg.cli.UsageException;
import dev.sxg.core.ChainSource;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.KeyVerifier;
import dev.sxg.core.Profile;
import dev.sxg.core.SignatureInfo;
import dev.sxg.core.ValidityData;
import dev.sxg.core.ValiditySource;
import dev.sxg.core.Verifier;
import dev.sxg.jetty.cache.VerifyingCache;
import dev.sxg.okhttp.Fetcher;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.site.SignedFolder;
import dev.sxg.site.SiteVerifier;
import java.io.IOException;
import java.nio.file.Path;
import java.security.PublicKey;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What {@link TrustOptions} name, read from their files. It builds the library's verifiers. */
public final class Trust {
  /** What the trust options add to the library's cures. */
  public static final Hints HINTS =
      Hints.COMMON.with(Reason.SIGNATURE_NO_CERTIFICATE, "--profile draft --key PUBLIC");

  static final String FOR_AN_ARCHIVE = "--at signing judges an archive";

  final Profile profile;
  final boolean atSigning;
  final Instant now;
  public final Fetcher fetcher;
  private final InstantSource clock;
  private final TrustPolicy policy;
  private final List<PublicKey> keys = new ArrayList<>();
  private final boolean mayFetch;
  private final @Nullable ChainSource namedChain;
  private @Nullable SxgException chainFault;

  Trust(TrustOptions options, Context context, List<String> typedUrls) throws IOException {
    this.profile = options.profile;
    this.atSigning = options.isAtSigning();
    this.clock = options.time(context).map(InstantSource::fixed).orElse(context.clock());
    this.now = clock.instant();
    this.mayFetch = options.mayFetch();
    List<X509Certificate> roots = new ArrayList<>();
    for (Path file : options.roots) {
      roots.addAll(Certificates.read(file));
    }
    // The fetcher loads no HTTP client until it is used.
    Fetcher.Builder network =
        Fetcher.builder()
            .timeout(options.timeout)
            .tlsRoots(roots)
            .allowPrivateAddressesOf(typedUrls);
    this.fetcher = (options.allowPrivate ? network.allowPrivateAddresses(true) : network).build();
    this.policy = TrustedRoots.policy(options, context, fetcher, roots);
    for (Path file : options.keys) {
      keys.add(readKey(file, context));
    }
    this.namedChain = options.chain == null ? null : readChain(options.chain);
  }

  /**
   * Returns the verifier for a command that passes the exchange on. A chain that the exchange
   * carries goes with it, so that one is judged.
   *
   * @param folder the signed folder in which to look for chains first, if any
   * @throws SxgException if --chain names a damaged file, even though the exchange may not need it
   */
  public SiteVerifier forPassingOn(@Nullable SignedFolder folder) throws SxgException {
    if (chainFault != null) {
      throw chainFault;
    }
    if (atSigning) {
      throw new UsageException(
          "--at signing is for reading an archive, not for passing an exchange on");
    }
    SiteVerifier verifier =
        SiteVerifier.of(keys.isEmpty() ? forCertificates().build() : forKeys().build());
    return folder == null || namedChain != null ? verifier : verifier.withChainsFrom(folder);
  }

  /** Returns the verifier for a server, whose time runs on. */
  public SiteVerifier forServing() {
    return forVerifying(List.of(), null);
  }

  /** Builds a cache that trusts and fetches as the options say. */
  public VerifyingCache forCaching(VerifyingCache.Builder cache, List<String> publishers)
      throws IOException {
    if (atSigning || !keys.isEmpty() || profile != Profile.BROWSER) {
      throw new UsageException(
          "a cache serves what browsers load now; leave out --key, --profile and --at signing");
    } else if (chainFault != null) {
      throw new UsageException(chainFault.report().failures().get(0).toString());
    } else if (namedChain != null) {
      cache.chains(namedChain);
    }
    return cache
        .clock(clock)
        .fetcher(mayFetch ? fetcher : fetcher.limitedTo(publishers))
        .build(policy);
  }

  /** Returns the verifier under which --chain stands in for every chain. */
  SiteVerifier forVerifying(List<String> signers, @Nullable ValiditySource withdrawals) {
    if (!keys.isEmpty()) {
      return SiteVerifier.of(
          (withdrawals == null ? forKeys() : forKeys().checkWithdrawal(withdrawals)).build());
    }
    Verifier.Builder builder = forCertificates();
    signers.forEach(builder::requireSignatureFrom);
    if (namedChain != null) {
      builder.overrideChains(namedChain);
    }
    return SiteVerifier.of(
        (withdrawals == null ? builder : builder.checkWithdrawal(withdrawals)).build());
  }

  /** Returns a file's validity data, or else the network's, or when that is off the folder's. */
  ValiditySource validity(@Nullable Path file, @Nullable SignedFolder folder) throws IOException {
    if (file != null) {
      try {
        byte[] cbor = SmallFiles.read(file, ValidityData.MAX_BYTES, Reason.VALIDITY_MALFORMED);
        ValidityData data = SmallFiles.naming(file.toString(), () -> ValidityData.parse(cbor));
        return url -> data;
      } catch (SxgException e) {
        return url -> {
          throw e;
        };
      }
    }
    if (mayFetch) {
      return fetcher.validity();
    }
    return folder != null
        ? folder.validity()
        : url -> {
          throw new IOException("fetching is off, and --validity names no file");
        };
  }

  /** A file or a folder holds one signer's word, and has no news for other validity URLs. */
  ValiditySource validityFor(ExchangeHead head, @Nullable Path file, @Nullable SignedFolder folder)
      throws IOException {
    ValiditySource source = validity(file, folder);
    if (file == null && mayFetch) {
      return source;
    }
    List<SignatureInfo> all = head.signatures();
    Optional<SignatureInfo> trusted =
        keys.isEmpty()
            ? all.stream().filter(one -> one.certUrl().isPresent()).findFirst()
            : head.signatureBy(keys);
    String own = (file == null ? all.get(0) : trusted.orElse(all.get(0))).validityUrl();
    return url -> url.equals(own) ? source.load(url) : ValidityData.noNews();
  }

  private Verifier.Builder forCertificates() {
    ChainSource offline =
        (url, forceFetch) -> {
          throw new IOException("fetching is off, and --chain names no file");
        };
    Verifier.Builder builder =
        Verifier.builder(policy)
            .chains(namedChain != null ? namedChain : mayFetch ? fetcher.chains() : offline)
            .profile(profile)
            .clock(clock);
    return atSigning ? builder.asOfSigning() : builder;
  }

  private KeyVerifier.Builder forKeys() {
    KeyVerifier.Builder builder =
        KeyVerifier.builder(keys.toArray(new PublicKey[0])).profile(profile).clock(clock);
    return atSigning ? builder.asOfSigning() : builder;
  }

  /**
   * The chain is part of what is judged, so a damaged one gives a verdict and not a usage error.
   */
  private ChainSource readChain(Path file) throws IOException {
    try {
      return ChainSource.of(CertChain.read(file));
    } catch (SxgException e) {
      chainFault = e;
      return (url, forceFetch) -> {
        throw e;
      };
    }
  }

  private static PublicKey readKey(Path file, Context context) throws IOException {
    PublicKey key = Keys.readPublic(file);
    if (!Keys.isEd25519(key)) {
      throw new UsageException(
          context.name(file)
              + ": --key pins Ed25519 keys, and this is "
              + Keys.describe(key)
              + "; trust a certificate's root with --trust");
    }
    return key;
  }
}
