package dev.sxg.cli.verify;

import dev.sxg.core.Delivery;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.ExchangeVerifier;
import dev.sxg.core.Expect;
import dev.sxg.core.ProvenExchange;
import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.http.HeaderFields;
import dev.sxg.core.internal.rules.OuterRules;
import dev.sxg.report.Check;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import dev.sxg.site.internal.source.Disclosures;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Takes one exchange, from whatever source, to its {@link Outcome}. Thread-safe. */
final class Examiner {
  private static final int MOST_HEADERS = 40;
  private static final int LONGEST_HEADER = 300;
  private static final int COPY_BUFFER = 16_384;

  private final Judge judge;
  private final Map<String, List<String>> request;

  /**
   * An exchange that is ready to be read.
   *
   * @param outer the headers of the HTTP response that carries it, if one does
   * @param expected gives the URL to expect, if any, from the one that is claimed
   */
  record Input(
      String name,
      InputStream in,
      @Nullable Map<String, List<String>> outer,
      Function<String, Expect> expected) {}

  Examiner(Judge judge, Map<String, List<String>> request) {
    this.judge = judge;
    this.request = request;
  }

  /** Writes the payload as it is proven; keep it only if the outcome is valid. */
  Outcome examine(Input input, @Nullable OutputStream payload) throws IOException {
    byte[] bytes;
    try {
      bytes = judge.trust.underNamedChain(Frame.read(input.in())).toBytes();
    } catch (SxgException e) {
      return Outcome.of(input.name(), judge.amend(unreadable(input, e)));
    }
    ExchangeHead head = parse(bytes);
    Report report = judge.amend(verify(input, bytes, head == null ? "" : head.url(), payload));
    return head == null
        ? Outcome.of(input.name(), report)
        : new Outcome(input.name(), report, Expiry.of(head, report, judge.chains), shown(head));
  }

  private static Report unreadable(Input input, SxgException refusal) {
    List<Check> checks = new ArrayList<>();
    if (input.outer() != null) {
      checks.addAll(OuterRules.check(HeaderFields.join(input.outer())));
    }
    checks.addAll(refusal.report().failures());
    return Report.of(null, checks);
  }

  /** The verifier says what is wrong with a head that does not parse. */
  private static @Nullable ExchangeHead parse(byte[] head) throws IOException {
    try {
      return ExchangeHead.read(new ByteArrayInputStream(head));
    } catch (SxgException e) {
      return null;
    }
  }

  private Report verify(Input input, byte[] head, String url, @Nullable OutputStream payload)
      throws IOException {
    InputStream whole = Judge.rejoin(head, input.in());
    Delivery delivery =
        input.outer() == null ? Delivery.file(whole) : Delivery.served(input.outer(), whole);
    Expect expect = input.expected().apply(url);
    expect = request.isEmpty() ? expect : expect.withRequestHeaders(request);
    ExchangeVerifier<?> verifier = judge.verifier(head);
    try {
      if (payload == null && !Disclosures.appliesTo(url)) {
        return verifier.verify(delivery, expect);
      }
      try (ProvenExchange exchange = verifier.open(delivery, expect)) {
        return read(exchange, payload == null ? OutputStream.nullOutputStream() : payload);
      }
    } catch (SxgException e) {
      // A download that breaks off refuses without knowing the URL.
      return Report.of(e.report().url().orElse(url.isEmpty() ? null : url), e.report().checks());
    }
  }

  private static Report read(ProvenExchange exchange, OutputStream payload) throws IOException {
    InputStream body = exchange.body();
    byte[] start =
        body.readNBytes(Disclosures.appliesTo(exchange.url()) ? Disclosures.MAX_BYTES : 0);
    payload.write(start);
    byte[] buffer = new byte[COPY_BUFFER];
    for (int count = body.read(buffer); count >= 0; count = body.read(buffer)) {
      payload.write(buffer, 0, count);
    }
    List<Check> checks = new ArrayList<>(exchange.report().checks());
    checks.addAll(Disclosures.check(exchange.url(), start));
    return Report.of(exchange.url(), checks);
  }

  /** A site's outcomes are all held at once, and one exchange may have 512 KiB of headers. */
  private static Map<String, String> shown(ExchangeHead head) {
    Map<String, String> shown = new LinkedHashMap<>();
    for (Map.Entry<String, String> header : head.headers().entrySet()) {
      if (shown.size() < MOST_HEADERS) {
        shown.put(cut(header.getKey()), cut(header.getValue()));
      }
    }
    return shown;
  }

  private static String cut(String text) {
    return text.length() <= LONGEST_HEADER ? text : text.substring(0, LONGEST_HEADER) + "...";
  }
}
