package dev.sxg.cli.verify;

import dev.sxg.cli.Context;
import dev.sxg.cli.Times;
import dev.sxg.cli.UsageException;
import dev.sxg.cli.options.Overwrites;
import dev.sxg.core.Profile;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say whom a command trusts, and what it may fetch to find out. */
public final class TrustOptions {
  @Option(names = "--dev", description = "Trust the development CA in .sxg-dev, and its CT logs.")
  boolean dev;

  @Option(
      names = "--trust",
      paramLabel = "PEM",
      description = "Trust these roots in place of the system's, and for TLS as well.")
  List<Path> roots = new ArrayList<>();

  @Option(
      names = "--chain",
      paramLabel = "FILE",
      description = "Use this chain (cert-chain+cbor or PEM), and fetch no URL that is not typed.")
  @Nullable Path chain;

  @Option(
      names = "--ct-logs",
      paramLabel = "FILE|URL",
      description = "Require SCTs from these logs. The system's roots need this or --skip-ct.")
  @Nullable String ctLogs;

  @Option(names = "--skip-ct", description = "Do not require certificate transparency.")
  boolean skipCt;

  @Option(
      names = "--key",
      paramLabel = "PUBLIC",
      description = "Trust these Ed25519 keys and no certificate. Needs --profile draft.")
  List<Path> keys = new ArrayList<>();

  @Option(
      names = "--profile",
      paramLabel = "browser|draft",
      description = "The draft and Chromium's rules (the default), or the draft alone.")
  Profile profile = Profile.BROWSER;

  @Option(
      names = "--at",
      paramLabel = "TIME|signing",
      description = "Judge at this time, or an archive as of its signatures' dates, and not now.")
  private @Nullable String at;

  @Option(names = "--offline", description = "Fetch nothing.")
  boolean offline;

  @Option(
      names = "--allow-private",
      description = "Let URLs inside an exchange lead to private and loopback addresses.")
  boolean allowPrivate;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      description = "Give up on a fetch after this long (10s), unless it is a flowing exchange.")
  Duration timeout = Duration.ofSeconds(10);

  /**
   * Reads the files that the options name.
   *
   * @param typedUrls the command's other URLs, whose hosts may have private addresses
   */
  public Trust load(Context context, List<String> typedUrls) throws IOException {
    if (skipCt && ctLogs != null) {
      throw new UsageException("--skip-ct and --ct-logs contradict each other; give one");
    }
    List<String> typed = new ArrayList<>(typedUrls);
    if (ctLogs != null && Context.isUrl(ctLogs)) {
      requireOnline(ctLogs);
      typed.add(ctLogs);
    }
    try {
      return new Trust(this, context, typed);
    } catch (SxgException unusable) {
      // Exit code 1 would blame the exchange.
      throw new UsageException(unusable.report().failures().get(0).toString());
    }
  }

  /** Refuses an output that would replace a file that these options name. */
  public void protect(@Nullable Path output, Context context) throws IOException {
    Overwrites.refuse(output, chain, "the chain");
    for (Path file : roots) {
      Overwrites.refuse(output, file, "the trusted roots");
    }
    for (Path file : keys) {
      Overwrites.refuse(output, file, "a pinned key");
    }
    if (ctLogs != null && !Context.isUrl(ctLogs)) {
      Overwrites.refuse(output, context.path(ctLogs), "the list of CT logs");
    }
  }

  /** Returns the time that --at names, if it names one. */
  public Optional<Instant> time(Context context) {
    try {
      return at == null || isAtSigning()
          ? Optional.empty()
          : Optional.of(Times.parse(at, context.clock()));
    } catch (IllegalArgumentException e) {
      throw new UsageException("--at: " + e.getMessage());
    }
  }

  /** Judges at this time, unless --at is given. */
  public void defaultTime(Instant time) {
    at = at == null ? time.toString() : at;
  }

  /** Returns whether any option says whom to trust, or when. */
  public boolean areGiven() {
    return at != null || nameWhomToTrust();
  }

  public boolean nameWhomToTrust() {
    return dev || skipCt || chain != null || ctLogs != null || !roots.isEmpty() || !keys.isEmpty();
  }

  public boolean isAtSigning() {
    return at != null && at.strip().equalsIgnoreCase("signing");
  }

  public void requireOnline(String url) {
    if (offline) {
      throw new UsageException("--offline fetches nothing, not even " + url + "; name a file");
    }
  }

  /** Returns whether URLs that only an exchange names may be fetched. */
  boolean mayFetch() {
    return !offline && chain == null;
  }
}
