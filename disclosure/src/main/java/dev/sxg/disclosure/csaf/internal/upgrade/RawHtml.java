package dev.sxg.disclosure.csaf.internal.upgrade;

import dev.sxg.disclosure.csaf.internal.html.Markdown;
import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.internal.Quotes;
import java.util.Set;

/** Finds HTML in an advisory's prose, which section 4 of the draft forbids a producer to emit. */
public final class RawHtml {
  private static final Set<String> PROSE =
      Set.of(
          "contact_details",
          "details",
          "entitlements",
          "issuing_authority",
          "summary",
          "text",
          "title");

  private RawHtml() {}

  public static void report(Value root, FindingLog log) {
    visit(root, false, log);
  }

  // The reader's limit on depth bounds this recursion.
  private static void visit(Value value, boolean prose, FindingLog log) {
    if (prose) {
      Markdown.firstHtml(value.text())
          .ifPresent(
              tag ->
                  log.warning(
                      "upgrade.html",
                      value,
                      "this text holds the HTML "
                          + Quotes.quote(tag)
                          + ", which section 4 of the draft forbids; it is kept as it is",
                      "write it as Markdown, or put it between backticks if it is meant as text"));
    }
    value.items().forEach(item -> visit(item, prose, log));
    value
        .json()
        .fieldNames()
        .forEachRemaining(name -> visit(value.get(name), PROSE.contains(name), log));
  }
}
