package dev.sxg.cli.verify;

import static dev.sxg.cli.ReportPrinter.word;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.internal.support.Sha256;
import dev.sxg.cli.Cause;
import dev.sxg.cli.ReportPrinter;
import dev.sxg.report.Check;
import dev.sxg.report.Expiry;
import dev.sxg.report.Reason;
import dev.sxg.report.Verdict;
import dev.sxg.report.internal.support.Terminal;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jsoup.nodes.DataNode;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.DocumentType;
import org.jsoup.nodes.Element;

/**
 * A run as one page that loads and runs nothing. It is built as a tree, so that strangers' text is
 * only ever text, and it links to none of their URLs.
 */
final class HtmlReport {
  private static final int VALID_EXCHANGES_SHOWN = 100;
  private static final Duration SOON = Duration.ofDays(2);
  private static final Duration WHOLE_BAR = Duration.ofDays(7);

  private final Tally tally;
  private final Instant now;

  /** The number by which each exchange that the page lists is linked to. */
  private final Map<String, Integer> listed = new HashMap<>();

  /** The things of one kind that run out within the same hour. */
  private static final class Cohort {
    private int count;
    private Instant first = Instant.MAX;
  }

  private HtmlReport(Tally tally, Instant now, boolean all) {
    this.tally = tally;
    this.now = now;
    Stream<String> examples =
        tally.causes().stream().flatMap(cause -> cause.examples().keySet().stream());
    Stream<String> others =
        tally.outcomes().stream()
            .filter(one -> all || one.report().isValid())
            .limit(all ? Long.MAX_VALUE : VALID_EXCHANGES_SHOWN)
            .map(NamedReport::name);
    Stream.concat(examples, others).forEach(name -> listed.putIfAbsent(name, listed.size()));
  }

  static String render(String target, Tally tally, Trust trust, boolean all) throws IOException {
    Document page = Document.createShell("");
    page.outputSettings().prettyPrint(false);
    page.prependChild(new DocumentType("html", "", ""));
    page.child(0).attr("lang", "en");
    head(page.head(), word(tally.verdict()) + ": " + target);
    HtmlReport report = new HtmlReport(tally, trust.now, all);
    Element main = page.body().appendElement("main");
    report.banner(main, target, trust);
    report.faults(main);
    report.expiries(main);
    report.exchanges(main);
    return page.outerHtml() + "\n";
  }

  private static void head(Element head, String title) throws IOException {
    String style;
    try (InputStream in = HtmlReport.class.getResourceAsStream("report.css")) {
      // Browsers hash the text after they have made its line ends uniform.
      style = new String(Objects.requireNonNull(in).readAllBytes(), UTF_8).replace("\r", "");
    }
    String hash = Base64.getEncoder().encodeToString(Sha256.of(style.getBytes(UTF_8)));
    head.appendElement("meta").attr("charset", "utf-8");
    head.appendElement("meta")
        .attr("http-equiv", "Content-Security-Policy")
        .attr(
            "content",
            "default-src 'none'; base-uri 'none'; form-action 'none'; style-src 'sha256-"
                + hash
                + "'");
    head.appendElement("meta").attr("name", "viewport").attr("content", "width=device-width");
    add(head, "title", "", title);
    head.appendElement("style").appendChild(new DataNode(style));
  }

  private void banner(Element main, String target, Trust trust) {
    Element header = add(main, "header", word(tally.verdict()), "");
    add(header, "p", "quiet", "Signed HTTP Exchanges");
    Element title = add(header, "h1", "", target + " ");
    badge(title, tally.verdict());
    String when =
        trust.atSigning
            ? "as of each signature's own date"
            : "at " + now.truncatedTo(ChronoUnit.SECONDS);
    add(header, "p", "quiet", "Judged " + when + " under the " + word(trust.profile) + " profile");
    Element figures = add(header, "dl", "figures", "");
    for (Verdict verdict : Verdict.values()) {
      figure(figures, word(verdict), Long.toString(tally.count(verdict)));
    }
    tally.earliestExpiry().ifPresent(end -> figure(figures, "earliest expiry", relative(end.at())));
  }

  private static void figure(Element figures, String label, String value) {
    Element figure = figures.appendElement("div");
    add(figure, "dt", "", label);
    add(figure, "dd", "", value);
  }

  private void faults(Element main) {
    List<Cause> faults = tally.causes();
    if (!faults.isEmpty()) {
      add(main, "h2", "", "What fails, and why");
    }
    faults.forEach(cause -> fault(main, cause));
    if (!tally.skipped().isEmpty()) {
      add(main, "h2", "", "What was not checked");
      Element list = add(main, "ul", "card", "");
      tally.skipped().forEach(check -> check(list, check));
    }
  }

  private void fault(Element main, Cause cause) {
    Reason reason = cause.reason();
    Element card = add(main, "section", reason.isConclusive() ? "invalid" : "undetermined", "");
    Element title = card.addClass("card").appendElement("h3");
    add(title, "code", "", reason.code());
    add(title, "span", "quiet", " in " + ReportPrinter.exchanges(cause.files()));
    add(card, "p", "quiet", "Rule (" + reason.section() + "): " + reason.rule());
    Element list = card.appendElement("ul");
    cause
        .examples()
        .forEach(
            (name, check) -> {
              Element item = list.appendElement("li");
              add(item, "a", "", name).attr("href", "#e" + listed.get(name));
              add(item, "span", "", ": " + check.message());
            });
    if (cause.files() > cause.examples().size()) {
      add(list, "li", "quiet", "and " + (cause.files() - cause.examples().size()) + " more");
    }
    cause.cures().forEach(cure -> add(card, "p", "cure", "To fix: " + cure));
  }

  private void expiries(Element main) {
    Map<Expiry, Cohort> cohorts = new TreeMap<>();
    for (NamedReport outcome : tally.outcomes()) {
      for (Expiry expiry : outcome.report().expiries()) {
        Expiry hour = new Expiry(expiry.at().truncatedTo(ChronoUnit.HOURS), expiry.part());
        Cohort cohort = cohorts.computeIfAbsent(hour, key -> new Cohort());
        cohort.count++;
        cohort.first = expiry.at().isBefore(cohort.first) ? expiry.at() : cohort.first;
      }
    }
    if (cohorts.isEmpty()) {
      return;
    }
    add(main, "h2", "", "What expires when");
    Element rows = table(main, "What", "Of", "When", "", "The next 7 days");
    List<Map.Entry<Expiry, Cohort>> sorted = new ArrayList<>(cohorts.entrySet());
    sorted.sort((a, b) -> a.getValue().first.compareTo(b.getValue().first));
    for (Map.Entry<Expiry, Cohort> entry : sorted) {
      Instant at = entry.getValue().first;
      Duration left = Duration.between(now, at);
      String urgency = left.isNegative() ? "invalid" : left.compareTo(SOON) < 0 ? "soon" : "valid";
      Element row = add(rows, "tr", urgency, "");
      add(row, "td", "tight", entry.getKey().part().toString());
      add(row, "td", "tight", ReportPrinter.exchanges(entry.getValue().count));
      add(row, "td", "tight", at.toString());
      add(row, "td", "tight tone", relative(at));
      add(row.appendElement("td"), "progress", "", "")
          .attr("max", Long.toString(WHOLE_BAR.toSeconds()))
          .attr("value", Long.toString(Math.max(0, left.toSeconds())));
    }
  }

  private void exchanges(Element main) {
    int total = tally.outcomes().size();
    add(
        main,
        "h2",
        "",
        listed.size() == total ? "Every exchange" : listed.size() + " of " + total + " exchanges");
    if (listed.size() < total) {
      add(main, "p", "quiet", "Give --verbose for a page that lists them all.");
    }
    Element rows = table(main, "Verdict", "Exchange", "Valid until");
    for (NamedReport outcome : tally.outcomes()) {
      Integer number = listed.get(outcome.name());
      if (number == null) {
        continue;
      }
      Element row = rows.appendElement("tr").id("e" + number);
      badge(add(row, "td", "tight", ""), outcome.report().verdict());
      Element details = row.appendElement("td").appendElement("details");
      details.attr("open", !outcome.report().isValid());
      add(details, "summary", "", outcome.report().url().orElse(outcome.name()));
      add(details, "p", "quiet", outcome.name());
      Element checks = details.appendElement("ul");
      outcome.report().failures().forEach(check -> check(checks, check));
      pairs(details, outcome.headers());
      add(row, "td", "tight", outcome.validUntil().map(end -> end.at().toString()).orElse(""));
    }
  }

  private static void check(Element list, Check check) {
    Element item = list.appendElement("li");
    add(item, "code", "", check.reason().code());
    check.signature().ifPresent(number -> add(item, "span", "quiet", " signature " + number));
    add(item, "span", "", " " + check.message());
    pairs(item, check.values());
  }

  private static void pairs(Element parent, Map<String, String> pairs) {
    if (!pairs.isEmpty()) {
      Element list = add(parent, "dl", "pairs", "");
      pairs.forEach(
          (name, value) -> {
            add(list, "dt", "", name);
            add(list, "dd", "", value);
          });
    }
  }

  private String relative(Instant at) {
    Duration gap = Duration.between(now, at).abs();
    String length;
    if (gap.toDays() >= 2) {
      length = gap.toDays() + " days";
    } else {
      length = gap.toHours() >= 2 ? gap.toHours() + " hours" : gap.toMinutes() + " min";
    }
    return at.isBefore(now) ? length + " ago" : "in " + length;
  }

  private static Element table(Element parent, String... columns) {
    Element table = add(parent, "div", "card scroll", "").appendElement("table");
    Element titles = table.appendElement("thead").appendElement("tr");
    for (String column : columns) {
      add(titles, "th", "", column);
    }
    return table.appendElement("tbody");
  }

  private static void badge(Element parent, Verdict verdict) {
    add(parent, "span", "badge " + word(verdict), word(verdict));
  }

  /** Invisible characters are spelt out, so that a name cannot pass for another. */
  private static Element add(Element parent, String tag, String classes, String text) {
    Element element = parent.appendElement(tag).appendText(Terminal.safe(text));
    return classes.isEmpty() ? element : element.attr("class", classes);
  }
}
