package dev.sxg.jetty.push;

/**
 * The two numbers that the draft leaves unassigned. Both ends must use the same.
 *
 * @param setting the identifier of ENABLE_CROSS_ORIGIN_PUSH
 * @param error the code of NO_TRUSTED_EXCHANGE_SIGNATURE
 */
public record PushCodes(int setting, int error) {
  /** From 0xf000 to 0xffff, which RFC 7540 keeps for experimental settings. */
  public static final PushCodes DEFAULT = new PushCodes(0xf5c0, 0xf5c1);

  /** Refuses the low numbers, to which HTTP/2 gives its own meanings. */
  public PushCodes {
    if (setting <= 0x10 || setting > 0xffff || error <= 0xd) {
      throw new IllegalArgumentException(
          "the setting must be from 0x11 to 0xffff, and the error code above 0xd");
    }
  }
}
