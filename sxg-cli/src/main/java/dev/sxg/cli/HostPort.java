package dev.sxg.cli;

import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The type of an option that takes HOST:PORT. A port alone means loopback. */
public record HostPort(String host, int port) {
  private static final Pattern ADDRESS =
      Pattern.compile("(?:(?:\\[([\\p{XDigit}:.]+(?:%[\\w.-]+)?)]|([\\w.-]+))?:)?(\\d{1,5})");
  private static final int HIGHEST_PORT = 65_535;

  /** Reads an address, or throws {@link IllegalArgumentException} with the cause and the cure. */
  public static HostPort parse(String text) {
    Matcher address = ADDRESS.matcher(text.strip());
    if (!address.matches() || Integer.parseInt(address.group(3)) > HIGHEST_PORT) {
      throw new IllegalArgumentException(
          "'"
              + text
              + "' is not HOST:PORT with a port up to 65535;"
              + " write it like 127.0.0.1:8080 or [::1]:8080");
    }
    String host = address.group(1) != null ? address.group(1) : address.group(2);
    return new HostPort(host == null ? "127.0.0.1" : host, Integer.parseInt(address.group(3)));
  }

  /** Looks the host up. */
  public InetSocketAddress toSocketAddress() {
    return new InetSocketAddress(host, port);
  }

  @Override
  public String toString() {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}
