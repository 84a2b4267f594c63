package dev.sxg.cli;

import dev.sxg.cert.internal.support.Sizes;

/** The type of an option that takes a size. kB, MB and GB count in 1000s; k and KiB in 1024s. */
public record ByteSize(long bytes) {
  static ByteSize parse(String text) {
    return new ByteSize(Sizes.parse(text));
  }

  /** Returns the size for an option whose limit is below 2 GiB, so that it cannot wrap around. */
  public int saturatedInt() {
    return (int) Math.min(bytes, Integer.MAX_VALUE);
  }
}
