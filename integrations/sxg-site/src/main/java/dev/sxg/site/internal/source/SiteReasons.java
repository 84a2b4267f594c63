package dev.sxg.site.internal.source;

import dev.sxg.report.Reason;

/** Why a file of a site is not signed. */
public final class SiteReasons {
  public static final Reason PRIVATE_KEY = of("site.private-key", "no private key is published");
  public static final Reason SAME_URL = of("site.same-url", "each URL has one file");
  public static final Reason SAME_OUTPUT = of("site.same-output", "each exchange has its own name");
  public static final Reason LINK_LEAVES =
      of("site.link-leaves", "a link stays inside the source, unless links are followed");
  public static final Reason TOO_DEEP = of("site.too-deep", "a file is at most 100 folders deep");
  public static final Reason URL_LIST =
      of(
          "site.url-list",
          "the sitemap or list of URLs can be read whole, and names a page of the site");
  public static final Reason UNFETCHED =
      of("site.unfetched", "each listed page and its assets can be fetched");
  public static final Reason OTHER_SOURCE =
      of("site.other-source", "an output is signed from the same source as before");
  public static final Reason SIGNED_SOURCE =
      of("site.signed-source", "a source is not itself a signed folder");
  public static final Reason NO_EARLIER_VERSION =
      of("site.no-earlier-version", "a version to withdraw is on record");
  public static final Reason INVALID_DOCUMENT =
      of("disclosure.invalid", "a security.txt, canary.txt or advisory is valid");
  public static final Reason EXPIRED_DOCUMENT =
      of("disclosure.expired", "a signature never outlives the file's own Expires");
  public static final Reason UNCHECKED_DOCUMENT =
      of("disclosure.unchecked", "an advisory fits in the heap, so that it can be checked");
  public static final Reason RESTRICTED_DOCUMENT =
      of("disclosure.restricted", "an advisory is labelled TLP:WHITE or TLP:CLEAR");

  private SiteReasons() {}

  private static Reason of(String code, String rule) {
    return Reason.of(code, "site", rule);
  }
}
