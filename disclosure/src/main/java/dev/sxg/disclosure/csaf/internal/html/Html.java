package dev.sxg.disclosure.csaf.internal.html;

import dev.sxg.disclosure.csaf.internal.json.Value;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Writes HTML as it goes. A tag is a constant of ours with any attributes, such as {@code p
 * class='meta'}; all text is escaped.
 */
final class Html {
  private static final int MAX_LINK = 4096;
  private static final Pattern SAFE_LINK =
      Pattern.compile("(?i)(?:https?://|mailto:)[^\\p{Cntrl}]++");
  private static final Set<String> INLINE = Set.of("a", "code", "span", "strong");

  private final Writer out;

  Html(Writer out) {
    this.out = out;
  }

  /** Whether a page may link to this. A relative link would lead wherever the page is put. */
  static boolean isSafeLink(String url) {
    return url.length() <= MAX_LINK && SAFE_LINK.matcher(url).matches();
  }

  static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;")
        .replace('\0', '\uFFFD');
  }

  /** Writes markup that is already safe. */
  Html markup(String markup) {
    try {
      // An override of the writing direction could show version 1.23 as 32.1.
      out.write(markup.replace('\u202D', '\uFFFD').replace('\u202E', '\uFFFD'));
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Html text(String text) {
    return markup(escape(text));
  }

  Html element(String tag, Runnable content) {
    String name = tag.split(" ", 2)[0];
    markup("<" + tag + ">");
    content.run();
    return markup("</" + name + (INLINE.contains(name) ? ">" : ">\n"));
  }

  /** Writes an element with some text, or nothing if the text is empty. */
  Html element(String tag, String text) {
    return text.isEmpty() ? this : element(tag, () -> text(text));
  }

  /** Writes a link; an unsafe address is shown as text. */
  Html link(String url, String label) {
    if (isSafeLink(url)) {
      return element(
          "a rel='noopener noreferrer' href=\"" + escape(url) + "\"",
          label.isEmpty() ? url : label);
    }
    return text(label.isEmpty() ? "" : label + " ").element("code", url);
  }

  /** Writes plain text with its line breaks, and makes links of its URLs. */
  Html lines(String tag, String text) {
    return element(
        tag + " class='lines'", () -> BareUrls.split(text, this::text, url -> link(url, "")));
  }

  /** Writes a term and its description into a {@code dl}, if the value is there. */
  void fact(String term, Value value, Consumer<Value> description) {
    if (value.exists()) {
      element("dt", term).element("dd", () -> description.accept(value));
    }
  }

  void fact(String term, Value value) {
    fact(term, value, present -> text(present.text()));
  }

  void list(List<Value> items, Consumer<Value> item) {
    if (!items.isEmpty()) {
      element("ul", () -> items.forEach(each -> element("li", () -> item.accept(each))));
    }
  }

  /** Writes a table; {@code cells} writes the {@code td} elements of a row. */
  void table(List<String> headings, List<Value> rows, Consumer<Value> cells) {
    if (rows.isEmpty()) {
      return;
    }
    element(
        "div class='wide'",
        () ->
            element(
                "table",
                () -> {
                  element(
                      "thead",
                      () ->
                          element(
                              "tr",
                              () ->
                                  headings.forEach(heading -> element("th scope='col'", heading))));
                  element(
                      "tbody", () -> rows.forEach(row -> element("tr", () -> cells.accept(row))));
                }));
  }

  Html cell(String text) {
    return element("td", () -> text(text));
  }
}
