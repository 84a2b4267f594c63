package dev.sxg.site.internal.extract;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.core.ExchangeHead;
import dev.sxg.core.internal.http.Tokens;
import dev.sxg.core.internal.url.PercentEncoding;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Where on disk a signed URL belongs. A URL is a stranger's text even when it is signed. */
public final class Places {
  public static final Reason NO_PLACE =
      Reason.of(
          "extract.no-place", "extract", "The signed URL gives a file a place inside the target");

  private static final String PAGE = ".html";

  private Places() {}

  /**
   * Returns the path of an exchange's payload below the target, with slashes.
   *
   * @param base the URL that the target stands for, with its last slash
   * @param storedAs the exchange's own file name, which only says whether a page had an extension
   */
  static String of(ExchangeHead head, String base, String storedAs) throws SxgException {
    WebUrl url = WebUrl.parse(head.url()).orElseThrow();
    String address = url.origin() + url.path();
    if (!address.startsWith(base)) {
      throw new SxgException(
          Reason.URL_UNEXPECTED,
          "the exchange is for " + url + ", which is not below " + base,
          "extract it apart, under its own site's URL");
    } else if (head.status() != 200 || head.payloadHeaders().containsKey("content-encoding")) {
      throw refusal("its payload is an error page, a redirect or compressed, and not the file");
    }
    List<String> names = new ArrayList<>();
    for (String segment :
        (address.substring(base.length()) + (address.endsWith("/") ? "index.html" : ""))
            .split("/", -1)) {
      names.add(name(segment));
    }
    boolean clean = isPage(head) && storedAs.startsWith(names.get(names.size() - 1) + PAGE + ".");
    return String.join("/", names) + (clean ? PAGE : "");
  }

  static boolean isPage(ExchangeHead head) {
    return Tokens.lowerCase(head.headers().getOrDefault("content-type", ""))
        .startsWith("text/html");
  }

  static SxgException refusal(String why) {
    return new SxgException(NO_PLACE, why, "take its payload alone, to a place that you choose");
  }

  private static String name(String segment) throws SxgException {
    byte[] bytes = PercentEncoding.decode(segment);
    String name = new String(bytes, UTF_8);
    // A hidden name such as .git or .ssh could change how other programs behave.
    if (name.isEmpty() || (name.startsWith(".") && !name.equals(".well-known"))) {
      throw refusal("its URL has an empty or hidden name: '" + segment + "'");
    } else if (name.contains("/")
        || name.contains(File.separator)
        || name.indexOf(0) >= 0
        || (File.separatorChar == '\\' && name.contains(":"))
        || !Arrays.equals(name.getBytes(UTF_8), bytes)) {
      throw refusal("its URL has a part that can't be a file's name: '" + segment + "'");
    }
    return name;
  }
}
