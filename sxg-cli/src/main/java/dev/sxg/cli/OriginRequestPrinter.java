package dev.sxg.cli;

import dev.sxg.report.internal.support.Terminal;
import dev.sxg.site.OriginRequest;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says what pages will still ask of the origin, by cause. */
public final class OriginRequestPrinter {
  private static final int EXAMPLES = 3;
  private static final Set<OriginRequest.Cause> CURED_BY_ALL =
      EnumSet.of(
          OriginRequest.Cause.CACHE_RULES,
          OriginRequest.Cause.INTEGRITY,
          OriginRequest.Cause.MEDIA,
          OriginRequest.Cause.TOO_LARGE);

  private OriginRequestPrinter() {}

  /** Prints a few examples of each cause, or else all of them. */
  public static void print(PrintWriter out, List<OriginRequest> requests, boolean all) {
    if (requests.isEmpty()) {
      return;
    }
    out.println(pages(requests) + " will still ask the network for " + urls(requests) + ":");
    Map<OriginRequest.Cause, List<OriginRequest>> byCause =
        new TreeMap<>(requests.stream().collect(Collectors.groupingBy(OriginRequest::cause)));
    byCause.forEach(
        (cause, group) -> {
          String cure = CURED_BY_ALL.contains(cause) ? "; sign with --preloads all" : "";
          out.println(
              "  " + urls(group) + " on " + pages(group) + ": " + cause.description() + cure);
          int shown = all ? group.size() : Math.min(EXAMPLES, group.size());
          for (OriginRequest request : group.subList(0, shown)) {
            int others = request.pages().size() - 1;
            String where = request.pages().get(0) + (others > 0 ? " and " + others + " more" : "");
            out.println(Terminal.safe("    " + request.url() + " (on " + where + ")"));
          }
          if (shown < group.size()) {
            out.println("    and " + (group.size() - shown) + " more, which -v lists");
          }
        });
  }

  /** Returns the requests as JSON values. */
  public static List<Map<String, Object>> fields(List<OriginRequest> requests) {
    List<Map<String, Object>> all = new ArrayList<>();
    for (OriginRequest request : requests) {
      Map<String, Object> fields = new LinkedHashMap<>();
      fields.put("cause", request.cause().name().toLowerCase(Locale.ROOT).replace('_', '-'));
      fields.put("url", request.url());
      fields.put("pages", request.pages().size());
      fields.put("firstPage", request.pages().get(0));
      all.add(fields);
    }
    return all;
  }

  private static String pages(List<OriginRequest> requests) {
    return count(requests.stream().flatMap(request -> request.pages().stream()), "page");
  }

  private static String urls(List<OriginRequest> requests) {
    return count(requests.stream().map(OriginRequest::url), "URL");
  }

  private static String count(Stream<String> items, String noun) {
    long count = items.distinct().count();
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
