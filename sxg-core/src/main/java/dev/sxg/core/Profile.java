package dev.sxg.core;

/** Whose rules count. */
public enum Profile {
  /** Only what both the draft and Chromium accept. This is the default. */
  BROWSER,
  /** The draft alone: any one of several signatures, any cacheable status, other codings. */
  DRAFT
}
