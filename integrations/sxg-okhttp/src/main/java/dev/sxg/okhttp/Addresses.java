package dev.sxg.okhttp;

import java.net.InetAddress;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells addresses on the public Internet from those that a stranger must not steer a fetch to. */
final class Addresses {
  private static final Pattern IPV4 = Pattern.compile("[0-9.]+");
  private static final Pattern LOOPBACK =
      Pattern.compile("localhost|::1|127(\\.(25[0-5]|2[0-4][0-9]|1?[0-9]?[0-9])){3}");

  private static final List<Block> SPECIAL_IPV4 =
      blocks(
          "00/8", // unspecified, and "this network"
          "0a/8", // private
          "6440/10", // carrier-grade NAT
          "7f/8", // loopback
          "a9fe/16", // link-local
          "ac10/12", // private
          "c00000/24", // protocol assignments
          "c00002/24", // documentation
          "c0a8/16", // private
          "c612/15", // benchmarking
          "c63364/24", // documentation
          "cb0071/24", // documentation
          "e0/3"); // multicast, reserved and broadcast

  /** Loopback, mapped, link-local, unique-local and multicast addresses all lie outside it. */
  private static final Block GLOBAL_IPV6 = Block.of("20/3");

  private static final List<Block> SPECIAL_IPV6 =
      blocks(
          "200100/23", // protocol assignments, with Teredo
          "20010db8/32", // documentation
          "3fff00/20"); // documentation

  private static final Block NAT64 = Block.of("0064ff9b0000000000000000/96");
  private static final Block SIX_TO_FOUR = Block.of("2002/16");

  private Addresses() {}

  static boolean isPublic(InetAddress address) {
    return isPublic(address.getAddress());
  }

  private static boolean isPublic(byte[] address) {
    if (address.length == 4) {
      return SPECIAL_IPV4.stream().noneMatch(block -> block.holds(address));
    }
    // These two carry an IPv4 address, and lead wherever it does.
    if (NAT64.holds(address)) {
      return isPublic(Arrays.copyOfRange(address, 12, 16));
    }
    if (SIX_TO_FOUR.holds(address)) {
      return isPublic(Arrays.copyOfRange(address, 2, 6));
    }
    return GLOBAL_IPV6.holds(address)
        && SPECIAL_IPV6.stream().noneMatch(block -> block.holds(address));
  }

  /** Returns whether OkHttp would connect to a host without asking its resolver. */
  static boolean isLiteral(String host) {
    return host.contains(":") || IPV4.matcher(host).matches();
  }

  /** Goes by the name alone: what DNS says of any other name is not protected on its way. */
  static boolean isLoopback(String host) {
    return LOOPBACK.matcher(host).matches();
  }

  private static List<Block> blocks(String... prefixes) {
    return Stream.of(prefixes).map(Block::of).toList();
  }

  /** The addresses that start with some bits, written in hexadecimal. */
  private static final class Block {
    private final byte[] prefix;
    private final int bits;

    private Block(byte[] prefix, int bits) {
      this.prefix = prefix;
      this.bits = bits;
    }

    static Block of(String text) {
      int slash = text.indexOf('/');
      return new Block(
          HexFormat.of().parseHex(text, 0, slash), Integer.parseInt(text.substring(slash + 1)));
    }

    boolean holds(byte[] address) {
      for (int bit = 0; bit < bits; bit++) {
        if (((address[bit / 8] ^ prefix[bit / 8]) & (0x80 >> (bit % 8))) != 0) {
          return false;
        }
      }
      return true;
    }
  }
}
