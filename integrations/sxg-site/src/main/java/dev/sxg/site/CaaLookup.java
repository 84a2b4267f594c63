package dev.sxg.site;

import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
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

/**
 * Looks in DNS for the CAA parameter without which no CA issues a signing certificate (section
 * 4.2.1). This needs the optional dependency {@code dnsjava:dnsjava}, which starts a daemon thread,
 * {@code dnsjava NIO selector}.
 *
 * <pre>{@code
 * List<Check> checks = CaaLookup.system().check(List.of("example.org"));
 * }</pre>
 */
public final class CaaLookup {
  /** The rule that a host's CAA records allow the extension. */
  public static final Reason CAA =
      Reason.of(
          "doctor.caa", "4.2.1", "CAA lets a CA issue the next certificate with the extension");

  /** The failure of a lookup, which leaves that rule undecided. */
  public static final Reason UNAVAILABLE =
      Reason.inconclusive("doctor.caa-unavailable", "4.2.1", "The CAA records could be looked up");

  private static final Pattern ADDRESS = Pattern.compile("\\[.*|[0-9.]+");
  private static final Duration PATIENCE = Duration.ofSeconds(5);
  private static final Duration ASK_AGAIN_AFTER = Duration.ofMillis(1500);

  private final ExtendedResolver resolver;

  private CaaLookup(ExtendedResolver resolver) {
    this.resolver = resolver;
    // A datagram may be lost.
    for (Resolver server : resolver.getResolvers()) {
      server.setTimeout(ASK_AGAIN_AFTER);
    }
    resolver.setTimeout(PATIENCE);
  }

  /** Asks the system's resolvers. */
  public static CaaLookup system() {
    return new CaaLookup(new ExtendedResolver());
  }

  /** Asks one resolver. */
  public static CaaLookup at(InetSocketAddress resolver) {
    return new CaaLookup(new ExtendedResolver(List.of(new SimpleResolver(resolver))));
  }

  /**
   * Checks each ASCII name or wildcard, and stops at the first that cannot be looked up. Addresses
   * have no CAA records, and are passed over.
   */
  public List<Check> check(List<String> hosts) {
    List<Check> checks = new ArrayList<>();
    for (String host : hosts.stream().filter(name -> !ADDRESS.matcher(name).matches()).toList()) {
      try {
        checks.add(check(host).with("host", host));
      } catch (IOException e) {
        checks.add(
            Check.failed(
                UNAVAILABLE,
                "the CAA records of " + host + " could not be looked up: " + e.getMessage(),
                "ask another resolver, or do without the lookup"));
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
    if (records.stream()
        .anyMatch(
            record ->
                record.getTag().equalsIgnoreCase(tag) && allowsExchanges(record.getValue()))) {
      return Check.passed(CAA);
    }
    return Check.failed(
        CAA,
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
