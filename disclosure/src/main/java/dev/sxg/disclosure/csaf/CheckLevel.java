package dev.sxg.disclosure.csaf;

/** Which tests of CSAF 2.0 a {@link CsafChecker} runs. Each level includes those before it. */
public enum CheckLevel {
  /** Section 6.1, whose failures make a document invalid. */
  MANDATORY,
  /** Also section 6.2, whose failures are warnings. */
  OPTIONAL,
  /**
   * Also section 6.3, whose failures are information. Tests 6.3.6 to 6.3.8 need the network or a
   * dictionary, and are reported as not checked.
   */
  INFORMATIVE
}
