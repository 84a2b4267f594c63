package dev.sxg.site.internal.lint;

import dev.sxg.cert.internal.path.Hosts;
import dev.sxg.report.Check;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.xbill.DNS.CAARecord;
import org.xbill.DNS.DClass;
import org.xbill.DNS.ExtendedResolver;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.Resolver;
import org.xbill.DNS.Section;
import org.xbill.DNS.SimpleResolver;
import org.xbill.DNS.Type;

/** Section 4.2.1: the CAA parameter without which no CA issues a signing certificate. */
public final class Caa {
  private static final Duration PATIENCE = Duration.ofSeconds(5);
  private static final Duration ASK_AGAIN_AFTER = Duration.ofMillis(1500);

  private final ExtendedResolver resolver;

  /** Asks this resolver, or else the system's. */
  public Caa(@Nullable InetSocketAddress address) {
    resolver =
        address == null
            ? new ExtendedResolver()
            : new ExtendedResolver(List.of(new SimpleResolver(address)));
    // A datagram may be lost.
    for (Resolver server : resolver.getResolvers()) {
      server.setTimeout(ASK_AGAIN_AFTER);
    }
    resolver.setTimeout(PATIENCE);
  }

  /** Checks each name, and stops at the first that cannot be looked up. */
  List<Check> check(List<String> hosts) {
    List<Check> checks = new ArrayList<>();
    for (String host : hosts.stream().filter(name -> !Hosts.isAddress(name)).toList()) {
      try {
        checks.add(check(host).with("host", host));
      } catch (IOException e) {
        checks.add(
            Check.failed(
                Rules.CAA_UNAVAILABLE,
                "the CAA records of " + host + " could not be looked up: " + e.getMessage(),
                "name a resolver with --resolver, or pass --offline"));
        break;
      }
    }
    return checks;
  }

  private Check check(String host) throws IOException {
    boolean wildcard = host.startsWith("*.");
    List<CAARecord> records =
        relevant(Name.fromString(wildcard ? host.substring(2) : host, Name.root));
    // RFC 8659: where there is an issuewild property, it alone counts for a wildcard.
    String tag =
        wildcard
                && records.stream()
                    .anyMatch(record -> record.getTag().equalsIgnoreCase("issuewild"))
            ? "issuewild"
            : "issue";
    return Rules.require(
        records.stream()
            .anyMatch(
                record ->
                    record.getTag().equalsIgnoreCase(tag) && allowsExchanges(record.getValue())),
        Rules.CAA,
        "no CAA "
            + tag
            + " record for "
            + host
            + " has cansignhttpexchanges=yes, so the next certificate will be refused",
        "add the record: CAA 0 " + tag + " \"YOUR-CA; cansignhttpexchanges=yes\"");
  }

  /** RFC 8659: the records that count are those of the nearest name that has any. */
  private List<CAARecord> relevant(Name host) throws IOException {
    for (Name name = host; name.labels() > 1; name = new Name(name, 1)) {
      Message answer = resolver.send(Message.newQuery(Record.newRecord(name, Type.CAA, DClass.IN)));
      if (answer.getRcode() != Rcode.NOERROR && answer.getRcode() != Rcode.NXDOMAIN) {
        throw new IOException("the resolver said " + Rcode.string(answer.getRcode()));
      }
      List<CAARecord> records =
          answer.getSection(Section.ANSWER).stream()
              .filter(CAARecord.class::isInstance)
              .map(CAARecord.class::cast)
              .toList();
      if (!records.isEmpty()) {
        return records;
      }
    }
    return List.of();
  }

  /** RFC 6844 parts parameters with spaces, and RFC 8659 with semicolons. */
  private static boolean allowsExchanges(String value) {
    String[] issuerAndParameters = value.split(";", 2);
    return issuerAndParameters.length == 2
        && !issuerAndParameters[0].isBlank()
        && Arrays.stream(issuerAndParameters[1].replaceAll("\\s*=\\s*", "=").split("[;\\s]+"))
            .anyMatch(pair -> pair.matches("(?i:cansignhttpexchanges)=yes"));
  }
}
