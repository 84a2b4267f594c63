package dev.sxg.okhttp;

import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.function.Predicate;
import okhttp3.Dns;

/**
 * Decides where a fetch may connect. It is the client's resolver, so the addresses that it checks
 * are the ones that are used, and a name cannot change its answer in between.
 */
final class HostGuard implements Dns {
  private final Dns dns;
  private final Predicate<String> allowed;
  private final Predicate<String> mayBePrivate;

  /** Carries a refusal through OkHttp, which lets a resolver throw nothing else. */
  static final class Refused extends UnknownHostException {
    private static final long serialVersionUID = 1L;

    final SxgException refusal;

    private Refused(SxgException refusal) {
      super(refusal.getMessage());
      this.refusal = refusal;
    }
  }

  HostGuard(Dns dns, Predicate<String> allowed, Predicate<String> mayBePrivate) {
    this.dns = dns;
    this.allowed = allowed;
    this.mayBePrivate = mayBePrivate;
  }

  /** Checks what {@link #lookup} never sees: the name, a literal, and a proxy's destination. */
  void check(String host, boolean proxied) throws IOException {
    if (!allowed.test(inUrl(host))) {
      throw new SxgException(
          Check.failed(
                  Reason.FETCH_REFUSED,
                  inUrl(host) + " is not among the hosts that may be fetched",
                  "allow the host if you trust it")
              .with("host", inUrl(host)));
    }
    if (mayBePrivate.test(inUrl(host))) {
      return;
    }
    if (Addresses.isLiteral(host)) {
      requirePublic(host, List.of(InetAddress.getAllByName(host)));
    } else if (proxied) {
      requirePublic(host, dns.lookup(host));
    }
  }

  @Override
  public List<InetAddress> lookup(String host) throws UnknownHostException {
    List<InetAddress> addresses = List.copyOf(dns.lookup(host));
    if (!mayBePrivate.test(inUrl(host))) {
      requirePublic(host, addresses);
    }
    return addresses;
  }

  private static void requirePublic(String host, List<InetAddress> addresses) throws Refused {
    for (InetAddress address : addresses) {
      if (!Addresses.isPublic(address)) {
        throw new Refused(
            new SxgException(
                Check.failed(
                        Reason.FETCH_REFUSED,
                        inUrl(host) + " is not on the public Internet, and was not contacted",
                        "if you trust it, allow private addresses")
                    .with("host", inUrl(host))
                    .with("address", address.getHostAddress())));
      }
    }
  }

  private static String inUrl(String host) {
    return host.contains(":") ? "[" + host + "]" : host;
  }
}
