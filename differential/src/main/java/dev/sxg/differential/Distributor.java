package dev.sxg.differential;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.CertChain;
import dev.sxg.testing.LoopbackWeb;
import dev.sxg.testing.Wire;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The web as Chromium sees it: pages that load exchanges, the exchanges and their chains. */
final class Distributor {
  static final String ORIGIN = "https://distributor.example.com";

  /** The status of all that is no exchange or chain, so that a fallback can be told apart. */
  static final int FALLBACK = 418;

  /** The status for a cert-url that does not say whose chain it means. */
  static final int UNKNOWN_CHAIN = 421;

  private static final Pattern ID = Pattern.compile("case[0-9a-z]+?x");
  private final Map<String, Specimen> specimens = new ConcurrentHashMap<>();
  private final AtomicInteger visits = new AtomicInteger();
  private volatile List<Specimen> current = List.of();
  private volatile String page = "";

  /** Offers these exchanges, and returns a URL for each that was never used before. */
  List<String> offer(List<Specimen> batch) {
    current = batch;
    batch.forEach(each -> specimens.put(each.id(), each));
    int visit = visits.incrementAndGet();
    return batch.stream().map(each -> ORIGIN + "/exchange/" + visit + "/" + each.id()).toList();
  }

  /** Offers a page with one copy of a tag for each URL, and returns the page's own. */
  String page(String tag, List<String> urls) {
    page =
        urls.stream()
            .map(url -> tag.replace("URL", url))
            .collect(Collectors.joining("", "<link rel=icon href=data:,>", ""));
    return ORIGIN + "/page/" + visits.incrementAndGet();
  }

  Wire answer(Wire request) {
    String url = "https://" + request.header("host") + request.target();
    Matcher id = ID.matcher(url.toLowerCase(Locale.ROOT));
    Specimen named = id.find() ? specimens.get(id.group()) : null;
    if (request.header("accept").equals(CertChain.MEDIA_TYPE)) {
      List<Specimen> batch = current;
      Specimen owner = named == null && batch.size() == 1 ? batch.get(0) : named;
      return owner == null
          ? text(UNKNOWN_CHAIN)
          : LoopbackWeb.response(200, CertChain.MEDIA_TYPE, owner.chain());
    } else if (named != null && url.startsWith(ORIGIN + "/exchange/")) {
      return new Wire(
          "HTTP/1.1 " + named.outerStatus() + " Status", named.outerLines(), named.exchange());
    } else if (url.startsWith(ORIGIN + "/page/")) {
      return LoopbackWeb.response(200, "text/html", page.getBytes(UTF_8));
    }
    return text(FALLBACK);
  }

  private static Wire text(int status) {
    return LoopbackWeb.response(
        status, "text/plain", Bytes.latin1("This is not from an exchange."));
  }
}
