package dev.sxg.report;

import java.io.Serializable;
import java.time.Instant;

/** When one of the things that an exchange rests on runs out. */
public record Expiry(Instant at, Part part) implements Comparable<Expiry>, Serializable {
  /** What runs out. */
  public enum Part {
    /** The signature's {@code expires}. */
    SIGNATURE("signature"),
    /** The {@code nextUpdate} of the chain's OCSP answer. */
    OCSP("OCSP answer"),
    /** The certificate's {@code notAfter}. */
    CERTIFICATE("certificate");

    private final String words;

    Part(String words) {
      this.words = words;
    }

    /** Returns the part in words. */
    @Override
    public String toString() {
      return words;
    }
  }

  /** Puts the earlier one first. */
  @Override
  public int compareTo(Expiry other) {
    int byTime = at.compareTo(other.at);
    return byTime != 0 ? byTime : part.compareTo(other.part);
  }

  @Override
  public String toString() {
    return at + " (" + part + ")";
  }
}
