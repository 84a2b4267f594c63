package dev.sxg.differential;

import static dev.sxg.differential.Texts.anyCharacter;
import static dev.sxg.differential.Texts.madeOf;
import static dev.sxg.differential.Texts.mistyped;
import static dev.sxg.differential.Texts.oneOf;

import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Variations of the fallback URL, cert-url and validity-url. */
final class UrlVariations {
  private static final String CHAIN_TYPE = "application/cert-chain+cbor";
  private static final String[] STARTS = {
    "HTTPS://",
    "http://",
    "https:",
    "https:/",
    "https:///",
    "https:\\\\",
    " https://",
    "ht\ttps://",
    "//",
    "",
    "wss://",
    "blob:https://",
    "\ufeffhttps://"
  };
  private static final String[] CREDENTIALS = {"a@", "a:b@", ":b@", "@", ":@", "a@b@", "%40@"};
  private static final String[] PORTS = {
    "",
    "443",
    "0443",
    "80",
    "8443",
    "0",
    "1",
    "25",
    "989",
    "4190",
    "6000",
    "6679",
    "10080",
    "65535",
    "65536",
    "-1",
    "+443",
    "a",
    "000000000443"
  };
  private static final String[] TAILS = {
    "/", "..", ".", "%2e", "%", "%00", "%ff", "?", "#", " ", "\\", ";", "|", "^", "[", "@", ":", "'"
  };
  private static final String[] HOSTS = {
    "",
    ".",
    "a..b",
    "-a-.example",
    "a_b.example",
    "*.example",
    "a b.example",
    "a%20b.example",
    "%41.example",
    "%c3%a9.example",
    "%ff.example",
    "xn--.example",
    "xn--a.example",
    "xn--9ca.example",
    "xn--ab-.example",
    "%e2%80%8d.example",
    "%c2%ad",
    "a.1",
    "a.0x",
    "127.1",
    "0x7f.1",
    "127.0.0.1.",
    "127.0.0.256",
    "127.0.0.0.1",
    "127.09",
    "[::1]",
    "[::127.0.0.1]",
    "[::127.1]",
    "[::1%25a]",
    "[::1",
    "a".repeat(64) + ".example",
    "a.".repeat(130) + "example",
    "%c3%a9" + "a".repeat(64) + ".example"
  };

  private UrlVariations() {}

  static List<Variation> all() {
    return Stream.of(fallback(), certUrl(), validityUrl(), laterUrls())
        .flatMap(List::stream)
        .toList();
  }

  private static List<Variation> fallback() {
    return List.of(
        oneOf(
            "fallback-start",
            (draft, text) -> draft.fallbackUrl = draft.fallbackUrl.replace("https://", text),
            STARTS),
        oneOf(
            "fallback-credentials",
            (draft, text) ->
                draft.fallbackUrl = draft.fallbackUrl.replace("{host}", text + "{host}"),
            CREDENTIALS),
        oneOf("fallback-port", (draft, port) -> setAuthority(draft, "{host}:" + port), PORTS),
        oneOf(
            "fallback-host",
            UrlVariations::setAuthority,
            "WWW.EXAMPLE.ORG",
            "{host}.",
            "{host}..",
            ".{host}",
            "%77ww.example.org",
            "example.org",
            "a.{host}"),
        oneOf(
            "fallback-host-unicode",
            (draft, host) -> draft.fallbackUrl = draft.fallbackUrl.replace("{host}", host),
            "www\u3002example.org",
            "\uff57ww.example.org",
            "w\u00adww.example.org",
            "w\u200dww.example.org",
            "w\u200bww.example.org",
            "www.exa\nmple.org"),
        madeOf("fallback-tail", (draft, text) -> draft.fallbackUrl += text, TAILS),
        anyCharacter("fallback-path-character", (draft, c) -> draft.fallbackUrl += c + "a"),
        anyCharacter("fallback-query-character", (draft, c) -> draft.fallbackUrl += "?" + c),
        oneOf(
            "fallback-bytes",
            (draft, hex) -> draft.fallbackUrlEdits.add(url -> Bytes.concat(url, Bytes.hex(hex))),
            "ff",
            "c0af",
            "eda080",
            "efbfbd",
            "efbfbe",
            "efbfbf",
            "efb790",
            "efb7af",
            "f09fbfbe",
            "f48fbfbf",
            "f4908080",
            "f09f9880",
            "efbbbf",
            "00"),
        new Variation(
            "fallback-long",
            (draft, dice) -> draft.fallbackUrl += "a".repeat(dice.pick(2000, 9000, 30_000))));
  }

  private static List<Variation> certUrl() {
    return List.of(
        oneOf(
            "cert-url-start",
            (draft, text) -> draft.certUrl = draft.certUrl.replace("https://", text),
            STARTS),
        oneOf(
            "cert-url-credentials",
            (draft, text) -> draft.certUrl = draft.certUrl.replace("//", "//" + text),
            CREDENTIALS),
        oneOf("cert-url-port", UrlVariations::setChainPort, PORTS),
        new Variation(
            "cert-url-low-port",
            (draft, dice) ->
                setChainPort(
                    draft, Integer.toString(dice.between(0, dice.nextBoolean() ? 145 : 1024)))),
        oneOf(
            "cert-url-host",
            (draft, host) -> draft.certUrl = draft.certUrl.replace("certs.example.net", host),
            "{host}",
            "CERTS.example.net.",
            "a_b.example.net",
            "%c3%a9.example.net",
            "a^b.example.net"),
        madeOf("cert-url-tail", (draft, text) -> draft.certUrl += text, TAILS),
        oneOf(
            "cert-url-data-scheme",
            (draft, scheme) -> draft.certUrl = scheme + CHAIN_TYPE + ";base64,{chain}",
            "data:",
            "DATA:",
            " data:",
            "data: ",
            "data:/",
            "data://"),
        oneOf(
            "cert-url-data-type",
            (draft, type) -> draft.certUrl = "data:" + type + ";base64,{chain}",
            "",
            "text/plain",
            CHAIN_TYPE.toUpperCase(Locale.ROOT),
            CHAIN_TYPE + " ",
            CHAIN_TYPE + ";a",
            CHAIN_TYPE + ";charset=",
            CHAIN_TYPE + ";charset=\"a b\"",
            CHAIN_TYPE + ";charset=a b",
            CHAIN_TYPE + ";a=?",
            "application/cert-chain%2Bcbor"),
        oneOf(
            "cert-url-data-base64",
            (draft, text) -> draft.certUrl = "data:" + CHAIN_TYPE + text + "{chain}",
            ";BASE64,",
            "; base64 ,",
            ";base64;a=b,",
            ";base64;,",
            ";base64;base64,",
            ";base64, ",
            ";base64,%20",
            ";base64,%0b",
            ";base64",
            ","),
        oneOf(
            "cert-url-data-end",
            (draft, text) -> draft.certUrl = "data:" + CHAIN_TYPE + ";base64,{chain}" + text,
            " ",
            "%0a",
            "=",
            "====",
            "#",
            "?",
            "A"),
        mistyped(
            "cert-url-data-slip",
            (draft, text) -> draft.certUrl = "data:" + CHAIN_TYPE + text + "{chain}",
            ";charset=a;base64,"));
  }

  private static List<Variation> validityUrl() {
    return List.of(
        oneOf(
            "validity-start",
            (draft, text) -> draft.validityUrl = draft.validityUrl.replace("https://", text),
            STARTS),
        oneOf(
            "validity-credentials",
            (draft, text) ->
                draft.validityUrl = draft.validityUrl.replace("{host}", text + "{host}"),
            CREDENTIALS),
        oneOf(
            "validity-port",
            (draft, port) ->
                draft.validityUrl = draft.validityUrl.replace("{host}", "{host}:" + port),
            PORTS),
        oneOf(
            "validity-host",
            (draft, host) -> draft.validityUrl = draft.validityUrl.replace("{host}", host),
            "WWW.EXAMPLE.ORG",
            "{host}.",
            "%77ww.example.org",
            "example.org",
            "w%c2%adww.example.org"),
        madeOf("validity-tail", (draft, text) -> draft.validityUrl += text, TAILS),
        oneOf(
            "validity-whole",
            (draft, url) -> draft.validityUrl = url,
            "",
            "/validity",
            "data:,a",
            "https://{host}",
            "https://{host}?"));
  }

  /** These are parsed and never fetched, so any host can be tried. */
  private static List<Variation> laterUrls() {
    return List.of(
        oneOf(
            "later-cert-url",
            later("cert-url", "@"),
            "",
            "data:",
            "data:a",
            "data:,#",
            "data://a b/,",
            "data://[/,",
            "data://a:b/,",
            "data:/,",
            "http://a.example/",
            "https://a.example:25/",
            "https://a:b@a.example/"),
        oneOf("later-cert-url-host", later("cert-url", "https://@/"), HOSTS),
        oneOf(
            "later-validity-url",
            later("validity-url", "@"),
            "",
            "data:,",
            "http://a.example/",
            "https://a.example/",
            "https://a.example/#"),
        oneOf("later-validity-host", later("validity-url", "https://@/"), HOSTS),
        anyCharacter(
            "later-host-character",
            (draft, c) ->
                later("validity-url", "https://a@b.example/")
                    .accept(draft, "%%%02x".formatted((int) c.charAt(0)))),
        mistyped(
            "later-url-slip",
            later("validity-url", "@"),
            "https://a.example:1/",
            "https://[::1]/",
            "https://127.0.0.1/"));
  }

  /** Gives a later member a URL, in which the value replaces the at sign. */
  private static BiConsumer<Draft, String> later(String parameter, String url) {
    return (draft, value) -> {
      String escaped = url.replace("@", value).replace("\\", "\\\\").replace("\"", "\\\"");
      SignatureHeaderVariations.later(draft).parameters.set(parameter, "\"" + escaped + "\"");
    };
  }

  private static void setAuthority(Draft draft, String authority) {
    draft.fallbackUrl = draft.fallbackUrl.replace("{host}", authority);
    draft.validityUrl = draft.validityUrl.replace("{host}", authority);
  }

  private static void setChainPort(Draft draft, String port) {
    draft.certUrl = draft.certUrl.replace(".net/", ".net:" + port + "/");
  }
}
