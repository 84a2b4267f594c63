package dev.sxg.disclosure.csaf.internal.html;

import dev.sxg.disclosure.csaf.internal.json.Value;
import java.util.List;
import java.util.stream.Collectors;

/** Notes, references and acknowledgments, which both a document and its vulnerabilities have. */
final class Commentary {
  private Commentary() {}

  static void notes(List<Value> notes, String heading, Html html) {
    for (Value note : notes) {
      html.element(
          heading,
          note.has("title") ? note.get("title").text() : Words.label(note.get("category")));
      if (note.has("audience")) {
        html.element("p class='meta'", "For " + note.get("audience").text());
      }
      Markdown.write(note.get("text"), html);
    }
  }

  static void references(List<Value> references, Html html) {
    html.list(
        references,
        reference -> html.link(reference.get("url").text(), reference.get("summary").text()));
  }

  static void acknowledgments(List<Value> acknowledgments, Html html) {
    html.list(
        acknowledgments,
        item -> {
          String names =
              item.items("names").stream().map(Value::text).collect(Collectors.joining(", "));
          html.element("strong", Words.join(", ", names, item.get("organization").text()));
          Markdown.write(item.get("summary"), html);
          item.items("urls").forEach(url -> html.element("div", () -> html.link(url.text(), "")));
        });
  }
}
