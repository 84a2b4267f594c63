package dev.sxg.jetty.cache.internal.admit;

import dev.sxg.jetty.cache.internal.store.Spool;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.util.Objects;

/** Why the cache refuses an exchange in which no fault was found. */
public final class CacheReasons {
  public static final Reason GONE =
      Reason.of(
          "cache.gone", "distributor", "The publisher answers the URL with neither 404 nor 410");
  public static final Reason TOO_LARGE =
      Reason.of(
          "cache.too-large", "distributor", "The exchange takes a fifth of the cache at most");
  public static final Reason BUSY =
      Reason.inconclusive(
          "cache.busy", "distributor", "The cache has room to wait for the publisher");
  public static final Reason STORAGE =
      Reason.inconclusive("cache.storage", "distributor", "The cache can write to its folder");

  private CacheReasons() {}

  /** Returns what is to blame for a failure to fetch or store. */
  public static SxgException refusal(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof SxgException refusal) {
        return refusal;
      } else if (cause instanceof Spool.TooLong) {
        return tooLarge();
      } else if (cause instanceof Spool.DiskFailure) {
        return new SxgException(
            STORAGE,
            "the cache can't store exchanges: " + cause.getMessage(),
            "free some space, or give the cache a smaller size");
      }
    }
    return new SxgException(
        Reason.FETCH_FAILED,
        "the publisher could not be asked: "
            + Objects.toString(failure.getMessage(), failure.toString()),
        "see that it can be reached");
  }

  static SxgException tooLarge() {
    return new SxgException(
        TOO_LARGE, "the exchange is over a fifth of the cache's size", "give the cache more room");
  }

  static SxgException busy() {
    return new SxgException(
        BUSY, "too many requests are waiting for this publisher", "ask again later");
  }
}
