package dev.sxg.cli.cert;

import dev.sxg.cli.HostPort;
import dev.sxg.cli.UsageException;
import dev.sxg.site.CaaLookup;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --resolver}. */
final class ResolverOption {
  @Option(
      names = "--resolver",
      paramLabel = "HOST[:PORT]",
      description = "The DNS resolver to ask for CAA. Default: the system's.")
  private @Nullable String resolver;

  CaaLookup lookup() {
    return resolver == null ? CaaLookup.system() : CaaLookup.at(address(resolver));
  }

  private static InetSocketAddress address(String text) {
    boolean bareIpv6 = !text.startsWith("[") && text.indexOf(':') != text.lastIndexOf(':');
    String withHost = bareIpv6 ? "[" + text + "]" : text;
    try {
      HostPort parsed = HostPort.parse(withHost.matches(".*:\\d+") ? withHost : withHost + ":53");
      InetSocketAddress address = parsed.toSocketAddress();
      if (!address.isUnresolved()) {
        return address;
      }
    } catch (IllegalArgumentException e) {
      throw new UsageException("--resolver: " + e.getMessage());
    }
    throw new UsageException("--resolver: " + text + " has no address; give an IP address");
  }
}
