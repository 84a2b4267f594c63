package dev.sxg.differential;

import static dev.sxg.differential.Texts.anyCharacter;
import static dev.sxg.differential.Texts.madeOf;
import static dev.sxg.differential.Texts.mistyped;
import static dev.sxg.differential.Texts.oneOf;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Variations of the status and the signed headers, and of the payload that they guard. */
final class SignedHeaderVariations {
  private static final String EXCHANGE = "application/signed-exchange";

  private SignedHeaderVariations() {}

  static List<Variation> all() {
    return Stream.of(form(), cbor(), caching(), negotiation(), content(), policies(), payload())
        .flatMap(List::stream)
        .toList();
  }

  private static List<Variation> form() {
    return List.of(
        oneOf(
            "header-status",
            header(":status"),
            "200",
            "203",
            "204",
            "206",
            "301",
            "404",
            "500",
            "0200",
            "+200",
            "200 ",
            " 200",
            "200 OK",
            "",
            "2e2"),
        oneOf(
            "header-missing",
            (draft, name) -> draft.headers.remove(name),
            ":status",
            "content-type",
            "content-encoding",
            "digest"),
        oneOf(
            "header-name",
            (draft, name) -> draft.headers.set(name, "a"),
            "",
            "X-Upper",
            ":method",
            ":url",
            "signature",
            "signed-headers",
            "host",
            "te",
            "cookie",
            "proxy-authorization"),
        anyCharacter("header-name-character", (draft, c) -> draft.headers.set("x" + c, "a")),
        anyCharacter(
            "header-value-character", (draft, c) -> draft.headers.set("x-value", "a" + c + "b")),
        oneOf(
            "header-value",
            header("x-edge"),
            "",
            " ",
            " a",
            "a\t",
            "a\r\n b",
            "\u00ff\u00fe",
            "\""),
        new Variation(
            "header-repeated",
            (draft, dice) -> draft.headers.entries.add(dice.pickFrom(draft.headers.entries))),
        new Variation(
            "header-long",
            (draft, dice) ->
                draft.headers.set(
                    "x-long", "a".repeat(dice.pick(70_000, 261_000, 263_000, 524_000, 524_288)))),
        new Variation(
            "header-many",
            (draft, dice) -> {
              for (int left = dice.pick(23, 300, 3000); left > 0; left--) {
                draft.headers.add("x-" + left, "a");
              }
            }));
  }

  private static List<Variation> cbor() {
    return List.of(
        new Variation(
            "header-cbor-width",
            (draft, dice) ->
                draft.headerMapEdits.add(
                    map -> dice.pickFrom(map.nodes()).width = dice.pick(-1, 1, 2, 8))),
        new Variation(
            "header-cbor-type",
            (draft, dice) ->
                draft.headerMapEdits.add(
                    map -> dice.pickFrom(map.nodes()).major = dice.pick(0, 3, 4, 6))),
        new Variation(
            "header-cbor-order",
            (draft, dice) -> draft.headerMapEdits.add(map -> Collections.rotate(map.children, 2))),
        new Variation(
            "header-cbor-length",
            (draft, dice) -> {
              int more = dice.pick(-1, 1);
              draft.headerBlockEdits.add(block -> Arrays.copyOf(block, block.length + more));
            }));
  }

  private static List<Variation> caching() {
    return List.of(
        oneOf(
            "header-uncached",
            (draft, name) -> draft.headers.set(name, "a"),
            "authentication-control",
            "authentication-info",
            "clear-site-data",
            "optional-www-authenticate",
            "proxy-authenticate",
            "proxy-authentication-info",
            "public-key-pins",
            "sec-websocket-accept",
            "set-cookie",
            "set-cookie2",
            "setprofile",
            "strict-transport-security",
            "www-authenticate",
            "connection",
            "keep-alive",
            "proxy-connection",
            "trailer",
            "transfer-encoding",
            "upgrade"),
        oneOf(
            "header-cache",
            header("cache-control"),
            "no-store",
            "No-Store",
            "private",
            "PRIVATE",
            "private=\"a\"",
            "no-cache",
            "no-cache=\"digest\"",
            "no-cache=\"absent\"",
            "max-age=0",
            "max-age=-1",
            "a=\"no-store\"",
            ""),
        madeOf(
            "header-cache-syntax",
            header("cache-control"),
            "a",
            "b=",
            "c=\"",
            "=",
            "\"",
            "\"",
            ",",
            " ",
            "\\",
            "'",
            ",no-store"),
        mistyped(
            "header-cache-slip",
            header("cache-control"),
            "public, max-age=60",
            "a=\"b, private\", c",
            "a=\"b\\\"\""),
        oneOf(
            "header-vary", header("vary"), "*", "cookie", "Accept, Cookie", "accept-encoding", ""),
        oneOf("header-expires", header("expires"), "0", "Thu, 01 Jan 1970 00:00:00 GMT"));
  }

  private static List<Variation> negotiation() {
    return List.of(
        oneOf(
            "header-variants-language",
            variants("-04"),
            "accept-language;en|en",
            "Accept-Language;\"en\";xx|en",
            "accept-language;xx;yy|xx",
            "accept-language;en|EN",
            "accept-language;en|xx, en",
            "accept-language|en",
            "accept-language;en|en;en",
            "accept-language;1|1"),
        oneOf(
            "header-variants-encoding",
            variants("-04"),
            "accept-encoding;mi-sha256-03|mi-sha256-03",
            "accept-encoding;MI-SHA256-03|MI-SHA256-03",
            "accept-encoding|identity",
            "accept-encoding;gzip|gzip",
            "accept-encoding;br|br, identity",
            "accept-encoding;Identity|Identity",
            "accept-encoding;mi-sha256-03;MI-SHA256-03|MI-SHA256-03"),
        oneOf(
            "header-variants-other",
            variants("-04"),
            "accept;text/html|text/html",
            "accept;a/b, accept-language;en|a/b;en",
            "cookie;a|a",
            "|",
            "accept=(a)|(a)",
            "accept;a|",
            "accept;a,|a"),
        oneOf(
            "header-variants-unsuffixed",
            variants(""),
            "accept-language;en|en",
            "accept-language=(en)|(en)",
            "accept-encoding;gzip|gzip",
            "cookie;a|a"),
        oneOf(
            "header-variants-alone",
            (draft, name) -> draft.headers.set(name, "accept"),
            "variants-04",
            "variant-key-04",
            "variants-05",
            "variants"));
  }

  private static List<Variation> content() {
    return List.of(
        oneOf(
            "header-type",
            header("content-type"),
            "",
            " ",
            "text",
            "*/*",
            "TEXT/HTML",
            "text/html;charset=x",
            "text/plain, text/html",
            "image/png",
            "application/zip",
            "application/webbundle",
            "multipart/related",
            "multipart/x-mixed-replace;boundary=a",
            "message/rfc822"),
        madeOf(
            "header-nested",
            (draft, text) -> draft.headers.set("content-type", EXCHANGE + text),
            ";v=b3",
            ";v=b3",
            " ;V = b2",
            ";v=",
            ";v=\"",
            ";a",
            ";",
            "\"",
            "\f",
            ",text/html"),
        mistyped(
            "header-nested-slip",
            header("content-type"),
            EXCHANGE + ";v=b3",
            EXCHANGE + "; a=\"b\"; v=\"b3\""),
        oneOf(
            "header-nested-list",
            header("content-type"),
            "text/html, " + EXCHANGE + ";v=b3",
            EXCHANGE + ";v=b3, text/html",
            "\013" + EXCHANGE + ";v=b3",
            EXCHANGE),
        oneOf(
            "header-disposition",
            header("content-disposition"),
            "inline",
            "attachment",
            "attachment; filename=a,b",
            ""),
        oneOf(
            "header-length", header("content-length"), "0", "1", "39", "99999", "-1", "a", "1, 2"),
        oneOf("header-location", header("location"), "/other", "", "https://"),
        oneOf("header-range", header("content-range"), "bytes 0-1/2", "a"),
        oneOf(
            "header-link",
            header("link"),
            "</a.css>;rel=preload;as=style",
            "<",
            "</a>;rel=allowed-alt-sxg;header-integrity=a"));
  }

  private static List<Variation> policies() {
    return List.of(
        oneOf("header-nosniff", header("x-content-type-options"), "nosniff", "sniff", ""),
        oneOf("header-frame-options", header("x-frame-options"), "deny", "sameorigin", "a"),
        oneOf(
            "header-csp",
            header("content-security-policy"),
            "default-src 'none'",
            "frame-ancestors 'none'",
            "sandbox",
            ";;\u00ff"),
        oneOf(
            "header-resource-policy",
            header("cross-origin-resource-policy"),
            "same-origin",
            "same-site",
            "cross-origin"),
        oneOf(
            "header-embedder-policy", header("cross-origin-embedder-policy"), "require-corp", "a"),
        oneOf("header-cors", header("access-control-allow-origin"), "*", "null", "a, b"));
  }

  private static List<Variation> payload() {
    return List.of(
        oneOf(
            "header-coding",
            header("content-encoding"),
            "MI-SHA256-03",
            " mi-sha256-03",
            "mi-sha256-03,",
            "identity, mi-sha256-03",
            "gzip, mi-sha256-03",
            "mi-sha256",
            ""),
        oneOf(
            "header-digest",
            header("digest"),
            "MI-SHA256-03={digest}",
            " mi-sha256-03={digest}",
            "mi-sha256-03={digest} ",
            "mi-sha256-03= {digest}",
            "mi-sha256-03={digest}=",
            "mi-sha256-03={digest},",
            "a=b,mi-sha256-03={digest}",
            "mi-sha256-03=\"{digest}\"",
            "mi-sha256-03="),
        new Variation(
            "head-payload-records",
            (draft, dice) -> {
              draft.recordSize = dice.pick(1, 2, 31, 16_384, 16_385);
              draft.payload =
                  Bytes.latin1(
                      "a"
                          .repeat(
                              Math.max(
                                  0, draft.recordSize * dice.between(0, 2) + dice.between(-1, 1))));
            }),
        new Variation(
            "payload-length",
            (draft, dice) -> {
              int more = dice.pick(-40, -31, -1, 1, 32);
              draft.bodyEdits.add(body -> Arrays.copyOf(body, Math.max(0, body.length + more)));
            }),
        new Variation(
            "payload-empty-with-size",
            (draft, dice) -> {
              byte[] size = Bytes.bigEndian(dice.pick(0, 1, 4096), 8);
              draft.payload = new byte[0];
              draft.bodyEdits.add(body -> size);
            }));
  }

  private static BiConsumer<Draft, String> header(String name) {
    return (draft, value) -> draft.headers.set(name, value);
  }

  /** Takes Variants and Variant-Key with a bar between them. No key depends on the request. */
  private static BiConsumer<Draft, String> variants(String suffix) {
    return (draft, both) -> {
      String[] values = both.split("\\|", -1);
      draft.headers.set("variants" + suffix, values[0]).set("variant-key" + suffix, values[1]);
    };
  }
}
