package dev.sxg.differential;

import static dev.sxg.differential.Texts.madeOf;
import static dev.sxg.differential.Texts.mistyped;
import static dev.sxg.differential.Texts.oneOf;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Variations of the headers that an exchange is served with. */
final class OuterVariations {
  private static final String TYPE = "Content-Type";
  private static final String OPTIONS = "X-Content-Type-Options";
  private static final String DISPOSITION = "Content-Disposition";
  private static final String EXCHANGE = "application/signed-exchange";
  private static final String B3 = EXCHANGE + ";v=b3";

  private OuterVariations() {}

  static List<Variation> all() {
    return Stream.concat(types().stream(), others().stream()).toList();
  }

  private static List<Variation> types() {
    return List.of(
        oneOf("outer-missing", (draft, name) -> draft.outerHeaders.remove(name), TYPE, OPTIONS),
        oneOf(
            "outer-type",
            lines(TYPE),
            EXCHANGE,
            EXCHANGE + ";v=b2",
            EXCHANGE + ";v=B3",
            "Application/Signed-Exchange; V=\"b3\"",
            EXCHANGE + " ; v = b3",
            EXCHANGE + ";v=\"b\\3\"",
            EXCHANGE + ";v=\"b3",
            EXCHANGE + ";v=b2;v=b3",
            EXCHANGE + ";v=\"b3\"a",
            "text/html",
            ""),
        madeOf(
            "outer-type-parameters",
            (draft, text) -> draft.outerHeaders.set(TYPE, B3 + text),
            ";v=b2",
            ";v=b3",
            ";a=b",
            ";a=\"",
            ";a",
            ";",
            "=",
            "\"",
            " ",
            ",",
            "\\"),
        mistyped("outer-type-slip", lines(TYPE), B3, EXCHANGE + "; a=\"b\"; v=\"b3\""),
        madeOf(
            "outer-type-repeated",
            lines(TYPE),
            B3 + "\n",
            B3 + "\n",
            EXCHANGE + "\n",
            "text/html\n",
            "*/*\n",
            "*/*;a=b\n",
            "a\n",
            "a/\n",
            ","),
        oneOf(
            "outer-nosniff",
            lines(OPTIONS),
            "NoSniff",
            "nosniff, a",
            "a, nosniff",
            ",nosniff",
            "nosniff;",
            "\"nosniff\"",
            "nosniff\na",
            "a\nnosniff",
            "\nnosniff",
            "nosniff \t,",
            ""),
        mistyped("outer-nosniff-slip", lines(OPTIONS), "nosniff"));
  }

  private static List<Variation> others() {
    return List.of(
        oneOf(
            "outer-disposition",
            lines(DISPOSITION),
            "attachment",
            "ATTACHMENT; filename=a.sxg",
            "inline",
            "other",
            "filename=a",
            "\"attachment\"",
            "",
            "inline; filename=a,b",
            "inline; filename=\"a,b\""),
        madeOf(
            "outer-disposition-syntax",
            lines(DISPOSITION),
            "inline",
            "attachment",
            ";",
            ",",
            " ",
            "\"",
            "a=b",
            "\n"),
        oneOf(
            "outer-disposition-repeated",
            lines(DISPOSITION),
            "inline\ninline",
            "inline\nattachment",
            "attachment\nattachment",
            "attachment;a\nattachment;a",
            "inline\nINLINE",
            "\ninline"),
        oneOf("outer-location", lines("Location"), "/a", "/a,/b", "/a\n/a", "/a\n/b", "\n/a"),
        oneOf("outer-cache", lines("Cache-Control"), "no-store", "private", "max-age=0", "\""),
        oneOf("outer-vary", lines("Vary"), "*", "Accept", "Cookie"),
        oneOf("outer-coding", lines("Content-Encoding"), "identity", "mi-sha256-03", ""),
        oneOf(
            "outer-link",
            lines("Link"),
            "<",
            "</a.sxg>;rel=alternate;type=\"" + B3 + "\";anchor=\"/a\""),
        oneOf(
            "outer-policy",
            (draft, line) -> draft.outerHeaders.add(line.split(":", 2)[0], line.split(":", 2)[1]),
            "X-Frame-Options:deny",
            "Content-Security-Policy:sandbox",
            "Cross-Origin-Resource-Policy:same-origin",
            "Signature:a",
            "Digest:a"));
  }

  /** Sends a header once for each line of a value. */
  private static BiConsumer<Draft, String> lines(String name) {
    return (draft, value) -> {
      draft.outerHeaders.remove(name);
      (value.isEmpty() ? Stream.of("") : value.lines())
          .forEach(line -> draft.outerHeaders.add(name, line));
    };
  }
}
