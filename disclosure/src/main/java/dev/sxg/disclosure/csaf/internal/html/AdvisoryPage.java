package dev.sxg.disclosure.csaf.internal.html;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.csaf.internal.structure.OtherVersion;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** The page of one advisory in the final layout. */
public final class AdvisoryPage {
  private static final Set<String> LEADING_NOTES = Set.of("summary", "description");

  private final Prepared prepared;
  private final Value root;
  private final Value document;
  private final Value tracking;
  private final Html html;

  /** An advisory with all that its page holds in memory, so that writing it needs little more. */
  public static final class Prepared {
    private final Value root;
    private final ProductNames names;
    private final Omissions omissions;

    /** Prepares a page, and reports what it will leave out. */
    public Prepared(Value root, FindingLog log) {
      this.root = root;
      names = new ProductNames(root);
      omissions = new Omissions(root);
      omissions.report(log);
    }
  }

  private AdvisoryPage(Prepared prepared, Html html) {
    this.prepared = prepared;
    root = prepared.root;
    this.html = html;
    document = root.get("document");
    tracking = document.get("tracking");
  }

  public static void write(Prepared prepared, boolean valid, OutputStream out) throws IOException {
    Writer text = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
    try {
      new AdvisoryPage(prepared, new Html(text)).page(valid);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    text.flush();
  }

  private void page(boolean valid) {
    PageShell.write(
        document.get("lang").text(),
        Words.titled(tracking.get("id").text(), document.get("title").text()),
        html,
        () -> {
          if (!valid) {
            html.element("p class='notice'", notice());
          }
          prepared.omissions.write(html);
          html.element("header", this::header)
              .element("main", this::main)
              .element("footer", this::footer);
        });
  }

  private String notice() {
    return OtherVersion.of(root)
            .map(version -> "This advisory is CSAF " + version + " and was read as CSAF 2.0")
            .orElse("This advisory is not valid CSAF")
        + ", so this page may be incomplete or misleading.";
  }

  private void header() {
    String category = document.get("category").text();
    String kind =
        switch (category) {
          case "csaf_base" -> "";
          case "csaf_vex" -> "VEX";
          default -> Words.label(category.replaceFirst("^csaf_", ""));
        };
    html.element(
        "p class='meta'",
        Words.join(
            " · ", document.get("publisher").get("name").text(), kind, tracking.get("id").text()));
    html.element("h1", document.get("title").text());
    html.element(
        "p class='badges'",
        () -> {
          String severity = document.get("aggregate_severity").get("text").text();
          String tlp = document.get("distribution").get("tlp").get("label").text();
          html.element(Words.severityBadge(severity), severity).text(" ");
          html.element("span class='badge'", Words.label(tracking.get("status"))).text(" ");
          html.element(
              "span class='badge tlp " + Words.styleOf(tlp, "red", "amber", "green") + "'",
              tlp.isEmpty() ? "" : "TLP:" + tlp);
        });
    html.element(
        "dl",
        () -> {
          html.fact("Version", tracking.get("version"));
          html.fact(
              "First released",
              tracking.get("initial_release_date"),
              time -> html.text(Words.time(time)));
          html.fact(
              "Last updated",
              tracking.get("current_release_date"),
              time -> html.text(Words.time(time)));
          html.fact(
              "Also known as",
              tracking.get("aliases"),
              aliases -> html.list(aliases.items(), alias -> html.text(alias.text())));
        });
  }

  private void main() {
    Products products = new Products(root, prepared.names, html);
    Vulnerabilities vulnerabilities = new Vulnerabilities(root, products, html);
    List<Value> leading = new ArrayList<>();
    List<Value> others = new ArrayList<>();
    document
        .items("notes")
        .forEach(
            note ->
                (LEADING_NOTES.contains(note.get("category").text()) ? leading : others).add(note));
    section(
        "Summary",
        !leading.isEmpty() || root.has("vulnerabilities"),
        () -> {
          for (Value note : leading) {
            // The heading of the section says it already.
            if (!note.has("audience") && (!note.has("title") || note.get("title").is("Summary"))) {
              Markdown.write(note.get("text"), html);
            } else {
              Commentary.notes(List.of(note), "h3", html);
            }
          }
          vulnerabilities.overview();
        });
    vulnerabilities.sections();
    section("Notes", !others.isEmpty(), () -> Commentary.notes(others, "h3", html));
    section("Products", !products.isEmpty(), products::table);
    section(
        "References",
        document.has("references"),
        () -> Commentary.references(document.items("references"), html));
    section(
        "Acknowledgments",
        document.has("acknowledgments"),
        () -> Commentary.acknowledgments(document.items("acknowledgments"), html));
    section(
        "Revision history",
        tracking.has("revision_history"),
        () ->
            html.table(
                List.of("Version", "Date", "Changes"),
                tracking.items("revision_history"),
                this::revision));
  }

  private void section(String heading, boolean present, Runnable content) {
    if (present) {
      html.element(
          "section",
          () -> {
            html.element("h2", heading);
            content.run();
          });
    }
  }

  private void revision(Value item) {
    String legacy =
        item.has("legacy_version") ? " (" + item.get("legacy_version").text() + ")" : "";
    html.cell(item.get("number").text() + legacy)
        .element("td class='time'", () -> html.text(Words.time(item.get("date"))))
        .element("td", () -> Markdown.write(item.get("summary"), html));
  }

  private void footer() {
    Value publisher = document.get("publisher");
    html.element(
        "dl",
        () -> {
          html.fact(
              "Publisher",
              publisher,
              present ->
                  html.text(
                      Words.join(
                          ", ", publisher.get("name").text(), publisher.get("category").text())));
          html.fact("Namespace", publisher.get("namespace"), url -> html.link(url.text(), ""));
          html.fact(
              "Contact", publisher.get("contact_details"), text -> html.lines("span", text.text()));
          html.fact(
              "Authority", publisher.get("issuing_authority"), text -> Markdown.write(text, html));
          html.fact(
              "Distribution",
              document.get("distribution").get("text"),
              text -> Markdown.write(text, html));
          html.fact(
              "Severity scale",
              document.get("aggregate_severity").get("namespace"),
              url -> html.link(url.text(), ""));
          html.fact("Translated from", document.get("source_lang"));
          html.fact(
              "Generator",
              tracking.get("generator").get("engine"),
              engine ->
                  html.text(
                      Words.join(" ", engine.get("name").text(), engine.get("version").text())));
        });
  }
}
