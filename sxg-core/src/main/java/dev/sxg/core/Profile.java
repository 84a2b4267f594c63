package dev.sxg.core;

import dev.sxg.core.internal.rules.RuleSet;

/** Whose rules count. */
public enum Profile {
  /** Only what both the draft and Chromium accept. This is the default. */
  BROWSER(RuleSet.BROWSER),
  /** The draft alone: any one of several signatures, any cacheable status, other codings. */
  DRAFT(RuleSet.DRAFT);

  final RuleSet rules;

  Profile(RuleSet rules) {
    this.rules = rules;
  }
}
