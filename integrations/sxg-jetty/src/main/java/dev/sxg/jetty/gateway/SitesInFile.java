package dev.sxg.jetty.gateway;

import static dev.sxg.core.internal.url.BuilderArguments.require;

import dev.sxg.cert.CertificateKeeper;
import dev.sxg.cert.internal.support.FileFailures;
import dev.sxg.cert.internal.support.SmallFiles;
import dev.sxg.jetty.gateway.internal.config.ConfigTable;
import dev.sxg.jetty.gateway.internal.config.SiteKeepers;
import dev.sxg.jetty.gateway.internal.site.SiteDirectory;
import dev.sxg.jetty.gateway.internal.site.SitePlan;
import dev.sxg.jetty.gateway.internal.site.SiteSource;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.lang.System.Logger.Level;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The sites of a watched file, and their keepers. A change is taken whole or not at all. */
final class SitesInFile implements SiteSource {
  private static final Reason IN_FORCE =
      Reason.of("gateway.config", "6.1", "The gateway's file is in force");
  private static final System.Logger LOG = System.getLogger(GatewayConfig.class.getName());
  private static final int MAX_BYTES = 16 << 20;
  private static final long SETTLE_MILLIS = 250;
  private static final int LOOKS_BETWEEN_RETRIES = 5;
  private static final int PAUSES_FOR_ANSWERS = 60;
  private static final long PAUSE_MILLIS = 50;

  private final Path file;
  private final SiteKeepers keepers;
  private final @Nullable Long fixedCacheBytes;
  private final long cacheBytes;
  private volatile Map<String, Site> sites = Map.of();
  private volatile @Nullable Check failure;
  private byte[] seen;
  private boolean stopped;

  /** Counts down to another try of a file whose fault may lie in the files that it names. */
  private int looksUntilRetry;

  private record Entry(String name, ConfigTable table, Gateway.Builder builder) {
    String host() {
      return SiteDirectory.normalize(builder.host());
    }
  }

  private record Site(ConfigTable table, SitePlan plan) {
    CertificateKeeper keeper() {
      return plan.settings().keeper();
    }
  }

  SitesInFile(Path file, SiteKeepers keepers, @Nullable Long fixedCacheBytes) throws IOException {
    this.fixedCacheBytes = fixedCacheBytes;
    this.file = file;
    this.keepers = keepers;
    seen = read();
    try {
      cacheBytes = take(seen);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(file + ": " + e.getMessage(), e);
    }
  }

  long cacheBytes() {
    return cacheBytes;
  }

  @Override
  public List<SitePlan> plans() {
    return sites.values().stream().map(Site::plan).toList();
  }

  @Override
  public Optional<Check> failure() {
    return Optional.ofNullable(failure);
  }

  @Override
  public synchronized boolean refresh() throws InterruptedException {
    try {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      } else if (!isDue()) {
        return false;
      }
      looksUntilRetry = 0;
      boolean resized = take(seen) != cacheBytes;
      failure = null;
      LOG.log(Level.INFO, file + " is in force, with " + sites.size() + " sites");
      if (resized) {
        note("all of it is in force but cache-size", "restart to change the cache's size");
      }
      return true;
    } catch (IllegalArgumentException e) {
      note(String.valueOf(e.getMessage()), "the earlier sites stay in force until then");
    } catch (IOException e) {
      // A PIN that is tried again and again locks a token.
      boolean pin =
          e instanceof SxgException refusal && refusal.reason().equals(Reason.KEY_PASSPHRASE);
      looksUntilRetry = pin ? 0 : LOOKS_BETWEEN_RETRIES;
      note(describe(e), "the earlier sites stay in force until then");
    }
    return false;
  }

  @Override
  public synchronized void stop() {
    sites.values().forEach(site -> site.keeper().close());
    stopped = true;
    looksUntilRetry = 1;
  }

  private boolean isDue() throws IOException, InterruptedException {
    // A pipe can be read only once.
    byte[] content = Files.exists(file) && !Files.isRegularFile(file) ? seen : read();
    if (Arrays.equals(content, seen)) {
      return looksUntilRetry > 0 && --looksUntilRetry == 0;
    }
    // The first half of a file that is being written may be valid, and lack sites.
    Thread.sleep(SETTLE_MILLIS);
    if (!Arrays.equals(content, read())) {
      return false;
    }
    seen = content;
    return true;
  }

  private byte[] read() throws IOException {
    return SmallFiles.read(file, MAX_BYTES, IN_FORCE);
  }

  /** Returns the cache size that the file asks for, unless another is fixed. */
  private long take(byte[] content) throws IOException {
    ConfigTable top = ConfigTable.parse(content, file);
    top.allowOnly(List.of("version", "cache-size", "site"), "a site's keys go below its [[site]]");
    AtomicLong size = new AtomicLong(Gateway.defaultCacheSize());
    top.size("cache-size", bytes -> size.set(Gateway.checkCacheSize(bytes)));
    Map<String, Entry> entries = new LinkedHashMap<>();
    for (ConfigTable table : top.tables("site")) {
      String name = "site " + (entries.size() + 1);
      Entry entry =
          naming(
              name, () -> new Entry(name, table, SiteKeys.builder(table).clock(keepers.clock())));
      require(
          entries.putIfAbsent(entry.host(), entry) == null,
          name + ": " + GatewaySites.twice(entry.host()));
    }
    Map<String, Site> next = new LinkedHashMap<>();
    Map<String, CertificateKeeper> started = new ConcurrentHashMap<>();
    try {
      entries.values().parallelStream().forEach(entry -> issueAhead(entry, started));
      for (Entry entry : entries.values()) {
        next.put(
            entry.host(),
            naming(entry.name() + " (" + entry.host() + ")", () -> site(entry, started)));
      }
      awaitAnswers(started.values());
    } catch (IOException | RuntimeException e) {
      started.values().forEach(CertificateKeeper::close);
      throw e;
    }
    sites.forEach(
        (host, old) -> {
          Site now = next.get(host);
          if (now == null || !now.keeper().equals(old.keeper())) {
            old.keeper().close();
          }
        });
    sites = next;
    stopped = false;
    return fixedCacheBytes != null ? fixedCacheBytes : size.get();
  }

  /**
   * Issuing is most of a large file's start. Keys are opened in turn, as each may ask for a PIN.
   */
  private void issueAhead(Entry entry, Map<String, CertificateKeeper> started) {
    if (keepers.isForDevelopment(entry.table()) && withSameKeeper(entry) == null) {
      try {
        started.put(entry.host(), keepers.start(entry.table(), entry.host()));
      } catch (IOException | RuntimeException e) {
        // It fails again in its turn, and is named then.
      }
    }
  }

  private @Nullable Site withSameKeeper(Entry entry) {
    Site old = stopped ? null : sites.get(entry.host());
    return old != null
            && old.table().part(SiteKeepers.KEYS).equals(entry.table().part(SiteKeepers.KEYS))
        ? old
        : null;
  }

  private Site site(Entry entry, Map<String, CertificateKeeper> started) throws IOException {
    Site old = withSameKeeper(entry);
    if (old != null && old.table().equals(entry.table())) {
      return old;
    }
    CertificateKeeper keeper = old != null ? old.keeper() : started.get(entry.host());
    if (keeper == null) {
      keeper = keepers.start(entry.table(), entry.host());
      started.put(entry.host(), keeper);
    }
    return new Site(entry.table(), entry.builder().plan(keeper));
  }

  private static <T> T naming(String name, SmallFiles.Parser<T> step) throws IOException {
    try {
      return step.parse();
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(name + ": " + e.getMessage(), e);
    } catch (SxgException e) {
      Check fault = e.report().failures().get(0);
      throw new SxgException(fault.reason(), name + ": " + fault.message(), fault.cure());
    }
  }

  /** Gives the responders three seconds in all, so that a new site signs from its first request. */
  private static void awaitAnswers(Collection<CertificateKeeper> started)
      throws InterruptedIOException {
    try {
      for (int i = 0;
          i < PAUSES_FOR_ANSWERS && started.stream().anyMatch(SitesInFile::lacksOnlyAnswer);
          i++) {
        Thread.sleep(PAUSE_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while asking for OCSP");
    }
  }

  private static boolean lacksOnlyAnswer(CertificateKeeper keeper) {
    return keeper.current().isEmpty()
        && keeper.problems().stream()
            .map(Check::reason)
            .noneMatch(
                List.of(Reason.CERT_EXPIRED, Reason.OCSP_REVOKED, Reason.OCSP_UNAVAILABLE)
                    ::contains);
  }

  private static String describe(IOException e) {
    if (e instanceof FileSystemException ofFile) {
      return ofFile.getFile() + ": " + FileFailures.causeAndCure(e);
    }
    return String.valueOf(e.getMessage());
  }

  private void note(String fault, String cure) {
    Check before = failure;
    Check now = Check.failed(IN_FORCE, file + ": " + fault, cure);
    failure = now;
    if (before == null || !before.message().equals(now.message())) {
      LOG.log(Level.WARNING, now.message() + "; " + cure);
    }
  }
}
