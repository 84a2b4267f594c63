package dev.sxg.cli.verify;

import dev.sxg.cert.Certificates;
import dev.sxg.cert.Keys;
import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.cert.internal.support.SmallFiles;
import dev.sxg.cli.Context;
import dev.sxg.cli.UsageException;
import dev.sxg.core.Profile;
import dev.sxg.core.ValidityData;
import dev.sxg.core.ValiditySource;
import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.okhttp.Fetcher;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.site.SignedFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.security.PublicKey;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What {@link TrustOptions} name, read from their files. */
public final class Trust {
  final Profile profile;
  final Instant now;
  final Fetcher fetcher;
  final Policies policies;
  final List<PublicKey> keys = new ArrayList<>();

  /** Faults in what the user supplied that no exchange can make up for. */
  final List<Check> faults = new ArrayList<>();

  private final boolean mayFetch;
  private final @Nullable NamedChain namedChain;

  Trust(TrustOptions options, Context context, List<String> typedUrls) throws IOException {
    this.profile = options.profile;
    this.now = options.at == null ? context.clock().instant() : options.at;
    this.mayFetch = options.mayFetch();
    List<X509Certificate> roots = new ArrayList<>();
    for (Path file : options.roots) {
      roots.addAll(Certificates.read(file));
    }
    this.fetcher = Network.fetcher(options, typedUrls, roots);
    this.policies = new Policies(options, context, fetcher, roots);
    for (Path file : options.keys) {
      keys.add(readKey(file, context));
    }
    if (!keys.isEmpty() && profile == Profile.BROWSER) {
      faults.add(
          Check.failed(
              Reason.SIGNATURE_NO_CERTIFICATE,
              "a pinned key proves no origin, and browsers refuse its signatures",
              "add --profile draft"));
    }
    this.namedChain = options.chain == null ? null : NamedChain.read(options.chain);
    SxgException fault = namedChain == null ? null : namedChain.fault();
    if (fault != null) {
      faults.addAll(fault.report().failures());
    }
  }

  /** Returns a head to judge, in which --chain stands in for a chain that the exchange carries. */
  Frame underNamedChain(Frame head) {
    return namedChain == null ? head : namedChain.inPlaceOfInline(head);
  }

  /**
   * Returns a judge with no further demands.
   *
   * @param folder the signed folder in which to look for chains first, if any
   */
  public Judge judge(@Nullable SignedFolder folder) {
    return new Judge(this, chains(folder), List.of(), null);
  }

  Chains chains(@Nullable SignedFolder folder) {
    if (namedChain != null) {
      return new Chains(null, namedChain);
    }
    return new Chains(
        folder == null ? null : folder.chains(),
        mayFetch
            ? fetcher.chains()
            : (url, forceFetch) -> {
              throw new IOException("fetching is off, and --chain names no file");
            });
  }

  /** Returns a file's validity data, or else the network's, or when that is off the folder's. */
  ValiditySource validity(@Nullable Path file, @Nullable SignedFolder folder) throws IOException {
    if (file != null) {
      try {
        byte[] cbor = SmallFiles.read(file, ValidityData.MAX_BYTES, Reason.VALIDITY_MALFORMED);
        ValidityData data = SmallFiles.naming(file.toString(), () -> ValidityData.parse(cbor));
        return new LocalValidity(url -> data, this::couldAccept);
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
        ? new LocalValidity(folder.validity(), first -> true)
        : url -> {
          throw new IOException("fetching is off, and --validity names no file");
        };
  }

  private boolean couldAccept(SignatureEntry signature) {
    return keys.isEmpty()
        ? signature.certUrl() != null
        : keys.stream()
            .anyMatch(key -> Arrays.equals(Signatures.rawEd25519(key), signature.ed25519Key()));
  }

  private static PublicKey readKey(Path file, Context context) throws IOException {
    PublicKey key = Keys.readPublic(file);
    if (!Signatures.isEd25519(key)) {
      throw new UsageException(
          context.name(file)
              + ": --key pins Ed25519 keys, and this is "
              + Signatures.describe(key)
              + "; trust a certificate's root with --trust");
    }
    return key;
  }
}
