package dev.sxg.core.internal.url;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** IPv6 hosts, as the URL Standard reads and writes them. */
final class Ipv6 {
  private static final int PIECES = 8;
  private static final int LONGEST = "[ffff:ffff:ffff:ffff:ffff:ffff:255.255.255.255]".length();

  private Ipv6() {}

  /** Takes and returns an address in brackets. Returns null on failure. */
  static @Nullable String parse(String host) {
    if (host.length() > LONGEST || !host.endsWith("]")) {
      return null;
    }
    String text = host.substring(1, host.length() - 1);
    int gap = text.indexOf("::");
    List<Integer> pieces = new ArrayList<>();
    if (gap < 0) {
      return read(text, true, pieces) && pieces.size() == PIECES ? write(pieces) : null;
    }
    List<Integer> tail = new ArrayList<>();
    if (!read(text.substring(0, gap), false, pieces)
        || !read(text.substring(gap + 2), true, tail)
        || pieces.size() + tail.size() >= PIECES) {
      return null;
    }
    pieces.addAll(Collections.nCopies(PIECES - pieces.size() - tail.size(), 0));
    pieces.addAll(tail);
    return write(pieces);
  }

  private static boolean read(String text, boolean mayEndInIpv4, List<Integer> pieces) {
    if (text.isEmpty()) {
      return true;
    }
    String[] parts = text.split(":", -1);
    for (int i = 0; i < parts.length; i++) {
      String part = parts[i];
      if (!part.isEmpty() && part.length() <= 4 && part.chars().allMatch(HexFormat::isHexDigit)) {
        pieces.add(HexFormat.fromHexDigits(part));
      } else if (mayEndInIpv4 && i == parts.length - 1 && part.equals(Ipv4.parse(part))) {
        String[] bytes = part.split("\\.", -1);
        pieces.add(Integer.parseInt(bytes[0]) * 256 + Integer.parseInt(bytes[1]));
        pieces.add(Integer.parseInt(bytes[2]) * 256 + Integer.parseInt(bytes[3]));
      } else {
        return false;
      }
    }
    return true;
  }

  /** The first of the longest runs of two or more zeros becomes "::". */
  private static String write(List<Integer> pieces) {
    int longest = 0;
    int end = 0;
    int run = 0;
    for (int i = 0; i < PIECES; i++) {
      run = pieces.get(i) == 0 ? run + 1 : 0;
      if (run > longest) {
        longest = run;
        end = i + 1;
      }
    }
    if (longest < 2) {
      return "[" + join(pieces) + "]";
    }
    String head = join(pieces.subList(0, end - longest));
    return "[" + head + "::" + join(pieces.subList(end, PIECES)) + "]";
  }

  private static String join(List<Integer> pieces) {
    return pieces.stream().map(Integer::toHexString).collect(Collectors.joining(":"));
  }
}
