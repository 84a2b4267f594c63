package dev.sxg.disclosure;

/** How much a {@link Finding} weighs. */
public enum Level {
  /** A requirement is broken: the document is invalid. */
  ERROR,
  /** A recommendation is missed. Only a strict check fails. */
  WARNING,
  /** Worth knowing; never a failure. */
  INFO,
  /** A check could not be made, for want of a key or a catalogue. Only a strict check fails. */
  NOT_CHECKED
}
