package dev.sxg.fuzz;

import static dev.sxg.fuzz.Target.require;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.core.internal.url.DataUrl;
import dev.sxg.core.internal.url.PathGlob;
import dev.sxg.core.internal.url.PercentEncoding;
import dev.sxg.core.internal.url.WebUrl;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** URLs and globs. A second line is a reference to resolve, and a path to match. */
final class UrlTarget implements Target {
  @Override
  public List<byte[]> seeds() {
    return Target.texts(
        "https://example.test/a/b.html?q=1#f\n../c/./%2e%2E/d",
        "HTTP://user:p%40ss@EXAMPLE.test:80\\a b\n//other.test:8443?'",
        "https://bücher.xn--p1ai。faß.test/é?ü\n#x",
        "https://[2001:db8::192.0.2.1]:443/\nhttps:a",
        "https://0xc0.0.01001./\n/",
        "data:application/cert-chain+cbor;a=\"b\";base64,AQ%49D BA==#f",
        "/**/{a,b{c,d}}*.htm?\n/x/y/bc1.html");
  }

  @Override
  public boolean accepts(byte[] input) {
    String text = new String(input, UTF_8);
    int newline = text.indexOf('\n');
    String first = newline < 0 ? text : text.substring(0, newline);
    String second = text.substring(newline + 1);

    Optional<WebUrl> url = WebUrl.parse(first);
    url.ifPresent(UrlTarget::requireStable);
    url.flatMap(base -> base.resolve(second)).ifPresent(UrlTarget::requireStable);
    boolean data = DataUrl.parse(text).isPresent();
    require(DataUrl.isData(text) || !data, "a data URL is known as one");
    PercentEncoding.decode(text);
    require(
        Arrays.equals(
            PercentEncoding.decode(PercentEncoding.encodeSegment(text)), text.getBytes(UTF_8)),
        "a file name reads back");
    return (matches(first, second) && newline >= 0) || url.isPresent() || data;
  }

  private static void requireStable(WebUrl url) {
    Optional<WebUrl> again = WebUrl.parse(url.toString());
    require(again.equals(Optional.of(url)), "a URL reads back");
    require(again.orElseThrow().origin().equals(url.origin()), "a URL keeps its origin");
    PercentEncoding.harden(url.toString());
  }

  private static boolean matches(String pattern, String path) {
    PathGlob glob;
    try {
      glob = PathGlob.of(pattern);
    } catch (IllegalArgumentException refusal) {
      return false;
    }
    return glob.matches(path);
  }
}
