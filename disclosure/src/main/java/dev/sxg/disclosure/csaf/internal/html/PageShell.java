package dev.sxg.disclosure.csaf.internal.html;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.disclosure.csaf.internal.value.LanguageTag;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Objects;

/** What stands around a page's body: its style, and a policy that lets it load and run nothing. */
final class PageShell {
  private static final String METADATA =
      """
      <meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy" content="%s">
      <meta http-equiv="x-dns-prefetch-control" content="off">
      <meta name="referrer" content="no-referrer">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      """;

  private PageShell() {}

  static void write(String language, String title, Html html, Runnable body) {
    String style = style();
    Runnable head =
        () ->
            html.markup(METADATA.replace("%s", policy(style)))
                .element("title", title)
                .element("style", () -> html.markup(style));
    html.markup("<!DOCTYPE html>\n")
        .element(
            "html lang='" + (LanguageTag.isWellFormed(language) ? language : "en") + "'",
            () -> html.element("head", head).element("body", body));
  }

  private static String style() {
    try (InputStream in =
        Objects.requireNonNull(PageShell.class.getResourceAsStream("advisory.css"))) {
      // A browser hashes the style after it has turned each CRLF into LF.
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String policy(String style) {
    try {
      String hash =
          Base64.getEncoder()
              .encodeToString(MessageDigest.getInstance("SHA-256").digest(style.getBytes(UTF_8)));
      return "default-src 'none'; style-src 'sha256-"
          + hash
          + "'; base-uri 'none'; form-action 'none'";
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }
}
