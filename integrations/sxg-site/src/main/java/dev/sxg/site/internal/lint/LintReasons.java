package dev.sxg.site.internal.lint;

import dev.sxg.report.Check;
import dev.sxg.report.Reason;

/** The reasons of lint. The numbers are those of the rules of Google's SXG cache. */
public final class LintReasons {
  static final Reason OUTER_FRESHNESS =
      Reason.of(
          "lint.outer-freshness",
          "cache rule 1",
          "A shared cache may keep the outer response for 120 seconds");
  static final Reason SERVED_URL =
      Reason.of("lint.served-url", "cache rule 2", "The exchange is served at its own URL");
  public static final Reason CERT_URL =
      Reason.of("lint.cert-url", "cache rule 3", "cert-url is https");
  static final Reason SIGNATURE_FORM =
      Reason.of(
          "lint.signature-form",
          "cache rule 4",
          "There is one signature, with only strings, bytes and integers");
  public static final Reason REMAINING_LIFE =
      Reason.of("lint.remaining-life", "cache rule 5", "At least 120 seconds remain");
  static final Reason EMPTY = Reason.of("lint.empty", "cache rule 6", "The payload is not empty");
  static final Reason TOO_LARGE =
      Reason.of("lint.too-large", "cache rule 6", "The exchange is at most 8,000,000 bytes");
  static final Reason CACHE_CONTROL =
      Reason.of(
          "lint.cache-control", "cache rule 7", "Cache-Control has neither no-cache nor private");
  static final Reason CONTENT_TYPE =
      Reason.of("lint.content-type", "cache rule 8", "Content-Type is a well-formed media type");
  static final Reason VARIANTS =
      Reason.of("lint.variants", "cache rule 8", "No Variants header is signed");
  public static final Reason LINK =
      Reason.of(
          "lint.link",
          "cache rule 9",
          "Link has at most 20 preloads, their twins, and only https targets");
  public static final Reason LINK_PARAMETER =
      Reason.of(
          "lint.link-parameter", "cache rule 10", "Link has only the parameters that caches know");
  static final Reason PRELOAD_TWIN =
      Reason.of(
          "lint.preload-twin",
          "cache rule 11",
          "Each preload has an allowed-alt-sxg twin with a header-integrity");
  static final Reason PRELOAD_TARGET =
      Reason.of(
          "lint.preload-target",
          "cache rule 12",
          "Each preload's exchange has that hash, and no Link of its own");
  static final Reason SUPPORTED_MEDIA =
      Reason.of(
          "lint.supported-media", "cache rule 13", "A page is responsive, or names its devices");
  public static final Reason NEAR_EXPIRY =
      Reason.of("lint.near-expiry", "upkeep", "The signature is not about to expire");

  private LintReasons() {}

  static Check require(boolean holds, Reason reason, String otherwise, String cure) {
    return holds ? Check.passed(reason) : Check.failed(reason, otherwise, cure);
  }
}
