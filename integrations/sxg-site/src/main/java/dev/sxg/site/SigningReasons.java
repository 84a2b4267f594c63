package dev.sxg.site;

import dev.sxg.report.Reason;
import dev.sxg.site.internal.source.SiteReasons;

/** The reasons for a {@link SiteSigner}'s refusals that a caller can act on by its options. */
public final class SigningReasons {
  /** A security.txt, canary.txt or advisory is invalid. */
  public static final Reason INVALID_DOCUMENT = SiteReasons.INVALID_DOCUMENT;

  /** An advisory does not fit in the heap, so it could not be checked. */
  public static final Reason UNCHECKED_DOCUMENT = SiteReasons.UNCHECKED_DOCUMENT;

  /** An advisory has a label other than TLP:WHITE or TLP:CLEAR. */
  public static final Reason RESTRICTED_DOCUMENT = SiteReasons.RESTRICTED_DOCUMENT;

  /** The output was signed from another folder, and all its exchanges would be removed. */
  public static final Reason OTHER_SOURCE = SiteReasons.OTHER_SOURCE;

  /** The source is itself a signed folder. */
  public static final Reason SIGNED_SOURCE = SiteReasons.SIGNED_SOURCE;

  /** The folder has no earlier version of the resource on record. */
  public static final Reason NO_EARLIER_VERSION = SiteReasons.NO_EARLIER_VERSION;

  /** A link was skipped because it leads out of the source folder. */
  public static final Reason LINK_LEAVES = SiteReasons.LINK_LEAVES;

  /** The sitemap or list of a {@link LiveSite} can't be used, so nothing was changed. */
  public static final Reason URL_LIST = SiteReasons.URL_LIST;

  /** A page or asset of a {@link LiveSite} could not be fetched, and keeps its exchange. */
  public static final Reason UNFETCHED = SiteReasons.UNFETCHED;

  private SigningReasons() {}
}
