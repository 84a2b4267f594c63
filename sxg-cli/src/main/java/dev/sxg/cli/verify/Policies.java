package dev.sxg.cli.verify;

import dev.sxg.cert.Certificates;
import dev.sxg.cert.CtLogList;
import dev.sxg.cert.DevCa;
import dev.sxg.cert.TrustPolicy;
import dev.sxg.cli.Context;
import dev.sxg.cli.options.IdentityOptions;
import dev.sxg.okhttp.CtLogCache;
import dev.sxg.okhttp.Fetcher;
import java.io.IOException;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The trust policy that the options ask for. Files that they name are read at once; the system's
 * roots and a published CT list wait until they are needed. Thread-safe.
 */
final class Policies {
  private final TrustOptions options;
  private final Context context;
  private final Fetcher fetcher;
  private final List<X509Certificate> named;
  private @Nullable CtLogList logs;
  private TrustPolicy.@Nullable Roots roots;
  private @Nullable TrustPolicy policy;

  Policies(TrustOptions options, Context context, Fetcher fetcher, List<X509Certificate> trusted)
      throws IOException {
    this.options = options;
    this.context = context;
    this.fetcher = fetcher;
    this.named = new ArrayList<>(trusted);
    if (options.ctLogs != null && !Context.isUrl(options.ctLogs)) {
      logs = CtLogList.read(context.path(options.ctLogs));
    }
    if (options.dev) {
      Path folder = context.path(IdentityOptions.DEV_FOLDER);
      TrustPolicy own = DevCa.readTrust(folder);
      if (trusted.isEmpty() && options.ctLogs == null && !options.skipCt) {
        policy = own;
        return;
      }
      named.addAll(Certificates.read(folder.resolve("root.pem")));
      if (options.ctLogs == null && !options.skipCt) {
        logs = CtLogList.read(folder.resolve("ct-logs.json"));
      }
    }
  }

  /** Returns whether {@link #complete()} has yet to get a published CT list. */
  synchronized boolean lacksLogs() {
    return policy == null && needsPublishedLogs();
  }

  /** Returns a policy that checks all else, and under which nothing is valid. */
  synchronized TrustPolicy withoutLogs() {
    return roots().transparencyUnavailable("the list of CT logs was not loaded");
  }

  synchronized TrustPolicy complete() {
    if (policy == null) {
      if (logs != null) {
        policy = roots().requireTransparency(logs);
      } else {
        policy = needsPublishedLogs() ? withPublishedLogs() : roots().skipTransparency();
      }
    }
    return policy;
  }

  private boolean needsPublishedLogs() {
    return logs == null && !options.skipCt && (options.ctLogs != null || named.isEmpty());
  }

  private TrustPolicy.Roots roots() {
    if (roots == null) {
      roots = named.isEmpty() ? TrustPolicy.systemRoots() : TrustPolicy.roots(named);
    }
    return roots;
  }

  private TrustPolicy withPublishedLogs() {
    String url = options.ctLogs == null ? CtLogCache.CHROME : options.ctLogs;
    try {
      return roots().requireTransparency(options.ctLogs == null ? chrome() : fetcher.ctLogs(url));
    } catch (IOException e) {
      return roots().transparencyUnavailable(url + " could not be loaded: " + e.getMessage());
    }
  }

  private CtLogList chrome() throws IOException {
    // The copy ages by the real clock, whatever time --at names.
    CtLogCache cache = CtLogCache.of(CtLogCache.CHROME, cacheFolder(), context.clock());
    return options.mayFetch()
        ? cache.load(fetcher)
        : cache.stored().orElseThrow(() -> new IOException("fetching is off, and no copy is kept"));
  }

  private Path cacheFolder() {
    Path home = Path.of(context.env("HOME").orElse(System.getProperty("user.home")));
    boolean mac = System.getProperty("os.name").startsWith("Mac");
    return context
        .env("XDG_CACHE_HOME")
        .or(() -> context.env("LOCALAPPDATA"))
        .map(Path::of)
        .filter(Path::isAbsolute)
        .orElse(home.resolve(mac ? "Library/Caches" : ".cache"))
        .resolve("sxg");
  }
}
