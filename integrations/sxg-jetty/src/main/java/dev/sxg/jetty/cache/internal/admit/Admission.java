package dev.sxg.jetty.cache.internal.admit;

import dev.sxg.core.Delivery;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Expect;
import dev.sxg.core.Serving;
import dev.sxg.core.SignatureInfo;
import dev.sxg.core.ValidityData;
import dev.sxg.core.ValiditySource;
import dev.sxg.core.VerifiedExchange;
import dev.sxg.core.Verifier;
import dev.sxg.core.internal.http.Freshness;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.jetty.cache.internal.store.EntryFile;
import dev.sxg.jetty.cache.internal.store.EntryStore;
import dev.sxg.jetty.cache.internal.store.Spool;
import dev.sxg.okhttp.Download;
import dev.sxg.report.Diagnosis;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import dev.sxg.site.SiteLinter;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Asks a publisher about one URL, and stores what verifies for exactly that URL. It blocks. */
final class Admission {
  final LongAdder fetches = new LongAdder();

  private final CacheSettings settings;
  private final EntryStore store;
  private final ChainMirrors mirrors;
  private final Shelf shelf;

  /** The URLs that are being updated, each by one thread, and not purged since that began. */
  private final Set<WebUrl> wanted = ConcurrentHashMap.newKeySet();

  Admission(CacheSettings settings, EntryStore store, ChainMirrors mirrors, Shelf shelf) {
    this.settings = settings;
    this.store = store;
    this.mirrors = mirrors;
    this.shelf = shelf;
  }

  /**
   * Returns the current entry: the stored one, the same with a new signature, or a new one.
   *
   * @param outdated whether the stored one is known not to be the publisher's latest
   */
  Entry update(WebUrl url, boolean outdated) throws IOException {
    while (true) {
      wanted.add(url);
      try {
        return updateOnce(url, outdated);
      } catch (EntryStore.Unwanted purged) {
        // What came may be the very version that the operator wants gone.
      } finally {
        wanted.remove(url);
      }
    }
  }

  /** Has the updates of these URLs that are under way store nothing, and start again. */
  void discardUnderWay(Predicate<WebUrl> urls) {
    wanted.removeIf(urls);
  }

  private Entry updateOnce(WebUrl url, boolean outdated) throws IOException {
    Entry held = shelf.stored(url);
    Entry kept = held == null ? null : followValidityData(held, outdated);
    if (kept != null) {
      return kept;
    }
    try {
      return fetch(url);
    } catch (SxgException e) {
      if (held != null && e.reason().equals(CacheReasons.GONE)) {
        store.remove(held.file.slot);
      }
      throw e;
    }
  }

  /** Returns the entry if there is no need to fetch all of it again. */
  private @Nullable Entry followValidityData(Entry held, boolean outdated) throws IOException {
    ExchangeHead head = held.originalHead();
    String place = head.signatures().get(0).validityUrl();
    ValidityData news = validityData(place);
    mirrors.offerCarried(news.signatures());
    if (news.isWithdrawn()) {
      store.remove(held.file.slot);
      return null;
    } else if (outdated || news.hasUpdate()) {
      return null;
    }
    if (news.signatures().stream().anyMatch(offered -> offered.expires().isAfter(head.expires()))) {
      try (InputStream in = held.openOriginal()) {
        ValiditySource source = url -> url.equals(place) ? news : ValidityData.noNews();
        return admit(held.url, Delivery.file(in), source, null, held.file.admitted.freshSeconds());
      } catch (SxgException junk) {
        // The signature in hand may still be good.
      }
    }
    Instant now = settings.clock().instant();
    Entry valid = shelf.valid(held.url);
    if (valid == null || !now.isBefore(Shelf.refetchAt(valid, head.expires()))) {
      return null;
    }
    Shelf.plan(valid, now, head.expires());
    return valid;
  }

  private Entry fetch(WebUrl url) throws IOException {
    fetches.increment();
    try (Download answer = settings.fetcher().exchange(url.toString(), Map.of())) {
      int status = answer.status();
      if (status != 200) {
        throw new SxgException(
            status == 404 || status == 410 ? CacheReasons.GONE : Reason.FETCH_FAILED,
            "the publisher answered with status " + status,
            "see that the URL gives its exchange");
      } else if (answer.header("content-length").filter(this::isTooLong).isPresent()) {
        throw CacheReasons.tooLarge();
      }
      // A plain page is refused unread.
      SxgException.throwIfFailed(Serving.checkOuterHeaders(answer.headers()));
      Map<String, String> headers = new HashMap<>();
      answer.headers().forEach((name, values) -> headers.put(name, String.join(", ", values)));
      return admit(
          url,
          Delivery.file(answer.body()),
          place -> withdrawalOnly(validityData(place)),
          answer.headers(),
          Freshness.sharedLifetime(headers, settings.clock().instant()));
    }
  }

  private Entry admit(
      WebUrl url,
      Delivery delivery,
      ValiditySource news,
      @Nullable Map<String, List<String>> outerHeaders,
      long freshSeconds)
      throws IOException {
    Expect expect = Expect.url(url.toString());
    mirrors.offerCarried(delivery.head().map(ExchangeHead::signatures).orElse(List.of()));
    Verifier verifier =
        Verifier.builder(settings.trust())
            .clock(settings.clock())
            .chains((place, force) -> mirrors.unlessRevoked(settings.chains().load(place, force)))
            .build();
    try (Spool proven = store.spool(settings.largestExchange())) {
      Report report = verifier.refreshOrKeep(delivery, expect, news, proven);
      if (!report.isValid()) {
        // That there is no newer signature is never the fault to name.
        throw new SxgException(
            Report.of(
                url.toString(),
                report.failures().stream()
                    .sorted(
                        Comparator.comparing(
                            check -> check.reason().equals(Reason.VALIDITY_NO_NEWS)))
                    .toList()));
      }
      if (settings.strict()) {
        lint(url, proven, outerHeaders);
      }
      try (VerifiedExchange exchange = verifier.open(proven.read(), expect)) {
        ExchangeHead head = exchange.head();
        SignatureInfo first = head.signatures().get(0);
        ChainMirrors.Mirror mirror =
            mirrors.keep(
                exchange.chain(), first.carriesChain() ? null : first.certUrl().orElse(null));
        if (mirror.chain.isRevoked()) {
          throw new SxgException(mirror.chain.problem().orElseThrow());
        }
        EntryFile.Admitted admitted =
            new EntryFile.Admitted(
                url.toString(),
                head.encoded(),
                head.headerIntegrity(),
                !head.preloads().isEmpty(),
                settings.strict(),
                settings.clock().instant(),
                freshSeconds);
        return shelf.put(url, admitted, mirror, proven::read, () -> wanted.contains(url));
      }
    }
  }

  private void lint(WebUrl url, Spool exchange, @Nullable Map<String, List<String>> outerHeaders)
      throws IOException {
    SiteLinter linter = SiteLinter.create().withClock(settings.clock());
    try (InputStream in = exchange.read()) {
      Diagnosis found =
          outerHeaders == null
              ? linter.lint(in)
              : linter.lintServed(url.toString(), outerHeaders, in);
      SxgException.throwIfFailed(found.report().checks());
    }
  }

  /** Many publishers offer none, and one that is down has no news. */
  private ValidityData validityData(String url) {
    try {
      return settings.fetcher().validity().load(url);
    } catch (IOException e) {
      return ValidityData.noNews();
    }
  }

  private static ValidityData withdrawalOnly(ValidityData news) {
    return news.isWithdrawn() ? news : ValidityData.noNews();
  }

  private boolean isTooLong(String length) {
    return length.matches("\\d{1,18}") && Long.parseLong(length) > settings.largestExchange();
  }
}
