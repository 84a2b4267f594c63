package dev.sxg.site.internal.run;

/**
 * Why a page asks the origin for something. The public {@code OriginRequest.Cause} explains each.
 */
public enum Hindrance {
  NO_EXCHANGE,
  CACHE_RULES,
  INTEGRITY,
  TOO_MANY,
  MEDIA,
  EMPTY,
  TOO_LARGE,
  OWN_LINK,
  NOT_LISTED,
  CREDENTIALS,
  NOT_PRELOADABLE,
  UNMAPPED_MODULE,
  NOT_SEARCHED,
  OTHER_ORIGIN
}
