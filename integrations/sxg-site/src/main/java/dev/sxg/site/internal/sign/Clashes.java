package dev.sxg.site.internal.sign;

import dev.sxg.report.Check;
import dev.sxg.site.internal.folder.Layout;
import dev.sxg.site.internal.source.SiteReasons;
import java.util.HashMap;
import java.util.Map;

/** Finds the files that cannot be signed because another one is in their way. */
final class Clashes {
  private static final String AS_FOLDER = Layout.SUFFIX + "/";

  private Clashes() {}

  /** Takes each file's URL, and returns the failures, both by the file's path. */
  static Map<String, Check> among(Map<String, String> urls) {
    Map<String, Check> clashes = new HashMap<>();
    Map<String, String> owners = new HashMap<>();
    urls.forEach(
        (name, url) -> {
          String other = owners.putIfAbsent(url, name);
          if (other != null) {
            clashes.put(name, sameUrl(other, url));
            clashes.put(other, sameUrl(name, url));
          }
          for (int at = name.indexOf(AS_FOLDER); at >= 0; at = name.indexOf(AS_FOLDER, at + 1)) {
            String file = name.substring(0, at);
            if (urls.containsKey(file)) {
              clashes.put(
                  file,
                  Check.failed(
                      SiteReasons.SAME_OUTPUT,
                      "its exchange would have the name of the folder " + file + Layout.SUFFIX,
                      "rename or exclude one of the two"));
            }
          }
        });
    return clashes;
  }

  private static Check sameUrl(String other, String url) {
    return Check.failed(
            SiteReasons.SAME_URL, other + " has the same URL", "rename or exclude one of the two")
        .with("url", url);
  }
}
