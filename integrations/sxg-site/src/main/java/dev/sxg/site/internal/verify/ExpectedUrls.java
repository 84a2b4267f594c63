package dev.sxg.site.internal.verify;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sxg.core.Expect;
import dev.sxg.core.internal.url.PercentEncoding;
import dev.sxg.site.internal.folder.Layout;
import dev.sxg.site.internal.source.SiteUrl;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** The URL of a signed folder, from which follows the URL that each file in it must be for. */
public record ExpectedUrls(SiteUrl site) {
  /** A page may be signed under its file name, its folder or its clean URL. */
  public Expect expect(Path relative, String claimed) {
    String file = relative.toString().replace(relative.getFileSystem().getSeparator(), "/");
    String stored = file.substring(0, file.length() - Layout.SUFFIX.length());
    String name = Layout.sourceName(stored, claimed);
    // The name of an alias holds a hash of its URL, so it may have a query.
    String path = name.equals(stored) ? claimed : claimed.split("\\?", 2)[0];
    String usual = site.of(name, false);
    String literal = usual.endsWith("/") ? usual + "index.html" : usual;
    for (String allowed : List.of(usual, literal, site.of(name, true))) {
      if (sameResource(allowed, path)) {
        return Expect.url(claimed);
      }
    }
    return Expect.url(usual);
  }

  /** Signers differ in what they escape, but an escaped delimiter is never a delimiter. */
  private static boolean sameResource(String allowed, String claimed) {
    return !claimed.contains("?") && segments(allowed).equals(segments(claimed));
  }

  private static List<String> segments(String url) {
    return Arrays.stream(url.split("/", -1))
        .map(segment -> new String(PercentEncoding.decode(segment), ISO_8859_1))
        .toList();
  }
}
