package dev.sxg.disclosure.csaf.internal.html;

import java.util.EnumSet;
import java.util.function.Consumer;
import org.nibor.autolink.LinkExtractor;
import org.nibor.autolink.LinkSpan;
import org.nibor.autolink.LinkType;
import org.nibor.autolink.Span;

/** Finds the URLs in plain text that a page may link to. */
final class BareUrls {
  private static final LinkExtractor URLS =
      LinkExtractor.builder().linkTypes(EnumSet.of(LinkType.URL)).build();

  private BareUrls() {}

  /** Hands on all of a text, piece by piece and in order. */
  static void split(String text, Consumer<String> plain, Consumer<String> url) {
    for (Span span : URLS.extractSpans(text)) {
      String piece = text.substring(span.getBeginIndex(), span.getEndIndex());
      (span instanceof LinkSpan && Html.isSafeLink(piece) ? url : plain).accept(piece);
    }
  }
}
