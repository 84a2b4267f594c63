package dev.sxg.disclosure.csaf.internal.html;

import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.csaf.internal.value.ProductStatus;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The overview of the vulnerabilities, and a section for each. */
final class Vulnerabilities {
  private final List<Value> all;
  private final Products products;
  private final Html html;

  Vulnerabilities(Value root, Products products, Html html) {
    this.all = root.items("vulnerabilities");
    this.products = products;
    this.html = html;
  }

  void overview() {
    Iterator<Integer> numbers = IntStream.rangeClosed(1, all.size()).iterator();
    html.table(
        List.of("Vulnerability", "Highest score", "Products"),
        all,
        vulnerability -> {
          int number = numbers.next();
          html.element(
              "td",
              () ->
                  html.element(
                      "a href='#vulnerability-" + number + "'", title(vulnerability, number)));
          html.element(
              "td",
              () ->
                  highest(vulnerability, "cvss_v3")
                      .or(() -> highest(vulnerability, "cvss_v2"))
                      .ifPresent(cvss -> score(cvss, "base")));
          html.cell(counts(vulnerability));
        });
  }

  void sections() {
    for (int i = 0; i < all.size(); i++) {
      Value vulnerability = all.get(i);
      String title = title(vulnerability, i + 1);
      html.element(
          "section id='vulnerability-" + (i + 1) + "'", () -> section(title, vulnerability));
    }
  }

  private static String title(Value vulnerability, int number) {
    String title = Words.titled(vulnerability.get("cve").text(), vulnerability.get("title").text());
    return title.isEmpty() ? "Vulnerability " + number : title;
  }

  private static Optional<Value> highest(Value vulnerability, String version) {
    return vulnerability.items("scores").stream()
        .map(score -> score.get(version))
        .filter(Value::exists)
        .max(Comparator.comparing(cvss -> cvss.get("baseScore").json().decimalValue()));
  }

  private static String counts(Value vulnerability) {
    Map<ProductStatus.Group, Set<String>> byGroup = new TreeMap<>();
    for (ProductStatus status : ProductStatus.values()) {
      status
          .of(vulnerability)
          .forEach(
              id ->
                  byGroup
                      .computeIfAbsent(status.group(), unused -> new HashSet<>())
                      .add(id.text()));
    }
    byGroup.remove(ProductStatus.Group.ANY);
    StringJoiner counts = new StringJoiner(", ");
    byGroup.forEach(
        (group, ids) ->
            counts.add(ids.size() + " " + group.name().toLowerCase(Locale.ROOT).replace('_', ' ')));
    return counts.toString();
  }

  private void section(String title, Value vulnerability) {
    html.element("h2", title)
        .element(
            "dl",
            () -> {
              html.fact(
                  "Weakness",
                  vulnerability.get("cwe"),
                  cwe -> html.text(Words.join(": ", cwe.get("id").text(), cwe.get("name").text())));
              vulnerability
                  .items("ids")
                  .forEach(id -> html.fact(id.get("system_name").text(), id.get("text")));
              html.fact(
                  "Discovered",
                  vulnerability.get("discovery_date"),
                  time -> html.text(Words.time(time)));
              html.fact(
                  "Disclosed",
                  vulnerability.get("release_date"),
                  time -> html.text(Words.time(time)));
            });
    Commentary.notes(vulnerability.items("notes"), "h3", html);
    if (vulnerability.has("product_status")) {
      html.element("h3", "Products by status")
          .element("div class='statuses'", () -> statuses(vulnerability));
    }
    part(
        "Scores",
        vulnerability.items("scores"),
        scores -> html.table(List.of("CVSS", "Products"), scores, this::scoreCells));
    part(
        "Remediations",
        vulnerability.items("remediations"),
        items -> items.forEach(item -> statement(item, "category")));
    part(
        "Threats",
        vulnerability.items("threats"),
        items -> items.forEach(item -> statement(item, "category")));
    part(
        "Why products are not affected",
        vulnerability.items("flags"),
        items -> items.forEach(item -> statement(item, "label")));
    part(
        "Involvements",
        vulnerability.items("involvements"),
        items -> html.list(items, this::involvement));
    part(
        "References",
        vulnerability.items("references"),
        items -> Commentary.references(items, html));
    part(
        "Acknowledgments",
        vulnerability.items("acknowledgments"),
        items -> Commentary.acknowledgments(items, html));
  }

  private void part(String heading, List<Value> items, Consumer<List<Value>> content) {
    if (!items.isEmpty()) {
      html.element("h3", heading);
      content.accept(items);
    }
  }

  private void statuses(Value vulnerability) {
    for (ProductStatus status : ProductStatus.values()) {
      List<Value> ids = status.of(vulnerability);
      if (!ids.isEmpty()) {
        html.element(
            "div class='card " + status.group().name().toLowerCase(Locale.ROOT) + "'",
            () -> {
              html.element("h4", Words.label(status.property()));
              products.list(ids);
            });
      }
    }
  }

  private void scoreCells(Value score) {
    html.element(
        "td",
        () ->
            Stream.of(score.get("cvss_v3"), score.get("cvss_v2"))
                .filter(Value::exists)
                .forEach(this::cvss));
    html.element("td", () -> products.list(score.items("products")));
  }

  private void cvss(Value cvss) {
    html.element(
        "p",
        () -> {
          score(cvss, "base");
          html.text(" CVSS " + cvss.get("version").text());
          for (String kind : List.of("temporal", "environmental")) {
            if (cvss.has(kind + "Score")) {
              html.text(", " + kind + " ");
              score(cvss, kind);
            }
          }
          html.markup("<br>").element("code", cvss.get("vectorString").text());
        });
  }

  private void score(Value cvss, String kind) {
    String severity = cvss.get(kind + "Severity").text().toLowerCase(Locale.ROOT);
    String number = cvss.get(kind + "Score").json().asText();
    html.element(
        Words.severityBadge(severity),
        Words.join(" ", number.matches("\\d++") ? number + ".0" : number, Words.label(severity)));
  }

  /** A remediation, a threat or a flag. */
  private void statement(Value item, String kind) {
    html.element(
        "div class='card'",
        () -> {
          html.element("h4", Words.label(item.get(kind)));
          Markdown.write(item.get("details"), html);
          html.element(
              "dl",
              () -> {
                html.fact("Date", item.get("date"), time -> html.text(Words.time(time)));
                html.fact("Link", item.get("url"), url -> html.link(url.text(), ""));
                html.fact(
                    "Restart",
                    item.get("restart_required"),
                    restart -> {
                      html.text(Words.label(restart.get("category")));
                      Markdown.write(restart.get("details"), html);
                    });
                html.fact(
                    "Entitlements",
                    item.get("entitlements"),
                    texts -> texts.items().forEach(text -> Markdown.write(text, html)));
                if (item.has("product_ids") || item.has("group_ids")) {
                  html.fact("Applies to", item, products::scope);
                }
              });
        });
  }

  private void involvement(Value item) {
    html.element("strong", Words.label(item.get("party")))
        .text(
            ": " + Words.join(", ", Words.label(item.get("status")), Words.time(item.get("date"))));
    Markdown.write(item.get("summary"), html);
  }
}
