package dev.sxg.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A reader in Chromium who follows a link to a prefetched exchange while the origin is down. The
 * server under test stands behind a TLS proxy as {@code https://cdn.test}. The origin answers 503
 * to all but requests for a chain, which that server answers in its place.
 *
 * <pre>{@code
 * try (ClickThrough reader = new ClickThrough(home, rootInDer)) {
 *   ClickThrough.Visit visit = reader.visit(port, "/index.html.sxg", "document.title");
 * }
 * }</pre>
 */
public final class ClickThrough implements AutoCloseable {
  private static final String HOST = "cdn.test";
  private static final String START = "https://" + HOST + "/.start";
  private static final String ICONS =
      "['/favicon.ico', ...[...document.querySelectorAll('link[rel~=icon]')]"
          + ".map(link => new URL(link.href)).map(url => url.pathname + url.search)].join(' ')";
  private static final Pattern TARGET = Pattern.compile("<([^>]+)>");
  private static final Pattern HOP_BY_HOP =
      Pattern.compile("(?i)(content-length|transfer-encoding|connection|keep-alive):.*");

  /**
   * What came of a click.
   *
   * @param url what the address bar shows
   * @param value the expression's value, as text
   * @param askedOfOrigin the paths and queries asked of the page's origin, but for chain and icon
   */
  public record Visit(String url, String value, List<String> askedOfOrigin) {}

  private final LoopbackWeb web;
  private final Chromium browser;
  private final List<Wire> refused = new CopyOnWriteArrayList<>();
  private volatile int port;
  private volatile boolean chainsFromOrigin;
  private volatile String startPage = "";

  /** Starts a Chromium that trusts a root, given in DER, and keeps its files in the home folder. */
  public ClickThrough(Path home, byte[] root) throws IOException {
    if (!Chromium.trust(home, root)) {
      throw new IOException("NSS does not take the root");
    }
    web = new LoopbackWeb(home, this::answer);
    try {
      browser = new Chromium(home, web, List.of());
    } catch (IOException | RuntimeException e) {
      web.close();
      throw e;
    }
  }

  /**
   * Prefetches an exchange and all that its outer Link names, clicks, and evaluates an expression
   * once the page has loaded. A promise is awaited. Visits share no cache.
   */
  public Visit visit(int serverPort, String path, String expression) throws IOException {
    port = serverPort;
    chainsFromOrigin = true;
    refused.clear();
    List<String> urls = new ArrayList<>(List.of("https://" + HOST + path));
    TARGET
        .matcher(forward(path, List.of(Wire.WANTS_EXCHANGE)).header("link"))
        .results()
        .forEach(found -> urls.add(found.group(1)));
    startPage = startPage(urls);
    try (Chromium.Tab tab = browser.newTab()) {
      tab.call("Page.enable", Map.of());
      tab.call("Page.navigate", Map.of("url", START));
      awaitLoad(tab, "location.href == '" + START + "'");
      evaluate(tab, "prefetched");
      evaluate(tab, "document.links[0].click()");
      awaitLoad(tab, "location.href != '" + START + "'");
      return look(tab, expression);
    }
  }

  /** Opens a page of the server's that leads on by itself, and evaluates an expression there. */
  public Visit follow(int serverPort, String path, String expression) throws IOException {
    port = serverPort;
    chainsFromOrigin = false;
    refused.clear();
    try (Chromium.Tab tab = browser.newTab()) {
      tab.call("Page.enable", Map.of());
      tab.call("Page.navigate", Map.of("url", "https://" + HOST + path));
      awaitLoad(tab, "location.href != 'about:blank' && location.host != '" + HOST + "'");
      return look(tab, expression);
    }
  }

  private Visit look(Chromium.Tab tab, String expression) throws IOException {
    String url = evaluate(tab, "location.href");
    String value = evaluate(tab, expression);
    // The browser itself asks for icons, at a time of its own, and never takes them from
    // exchanges.
    List<String> icons = List.of(evaluate(tab, ICONS).split(" ", -1));
    // Chromium also calls its maker's hosts. After an error page, any host may be the origin.
    String host =
        url.startsWith("https:") ? URI.create(url.split("(?<=[^/:])/", 2)[0]).getAuthority() : null;
    return new Visit(
        url,
        value,
        refused.stream()
            .filter(request -> host == null || request.header("host").equals(host))
            .map(Wire::target)
            .filter(target -> !icons.contains(target))
            .toList());
  }

  private static String startPage(List<String> urls) {
    List<String> quoted =
        urls.stream()
            .map(url -> '"' + url.replace("&", "&amp;").replace("\"", "&quot;") + '"')
            .toList();
    return """
        <!doctype html><link rel=icon href="data:,">
        <script>
        let left = %d, finish;
        const prefetched = new Promise(resolve => finish = resolve);
        function settled() { if (--left == 0) finish(); }
        </script>
        %s<a href=%s>Go</a>
        """
        .formatted(
            urls.size(),
            quoted.stream()
                .map(
                    url ->
                        "<link rel=prefetch onload=settled() onerror=settled() href=" + url + ">")
                .collect(Collectors.joining()),
            quoted.get(0));
  }

  private static void awaitLoad(Chromium.Tab tab, String condition) throws IOException {
    Instant deadline = Instant.now().plus(Chromium.PATIENCE);
    while (Instant.now().isBefore(deadline)) {
      String event =
          tab.nextEvent(Chromium.PATIENCE).map(e -> e.path("method").asText()).orElse("");
      if (event.equals("Page.loadEventFired")
          && evaluate(tab, condition + " && document.readyState == 'complete'").equals("true")) {
        return;
      }
    }
    throw new IOException("no page loaded with " + condition);
  }

  private static String evaluate(Chromium.Tab tab, String expression) throws IOException {
    JsonNode reply =
        tab.call(
            "Runtime.evaluate",
            Map.of(
                "expression",
                expression,
                "awaitPromise",
                true,
                "returnByValue",
                true,
                "userGesture",
                true));
    if (reply.has("exceptionDetails")) {
      return "threw " + reply.path("result").path("description").asText();
    }
    JsonNode value = reply.path("result").path("value");
    return value.isContainerNode() ? value.toString() : value.asText();
  }

  private Wire answer(Wire request) {
    String host = request.header("host");
    if (START.equals("https://" + host + request.target())) {
      return LoopbackWeb.response(200, "text/html", startPage.getBytes(UTF_8));
    } else if (host.equals(HOST)
        || (chainsFromOrigin && request.header("accept").equals("application/cert-chain+cbor"))) {
      try {
        return forward(
            request.target(),
            request.headers().stream().filter(line -> line.matches("(?i)accept.*")).toList());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    refused.add(request);
    return LoopbackWeb.response(503, "text/plain", "The origin is down.".getBytes(UTF_8));
  }

  private Wire forward(String target, List<String> headers) throws IOException {
    List<String> lines = new ArrayList<>(headers);
    lines.addAll(List.of("Host: " + HOST, "X-Forwarded-Proto: https"));
    Wire reply = Wire.get(port, target, lines.toArray(String[]::new));
    return new Wire(
        reply.startLine(),
        reply.headers().stream().filter(HOP_BY_HOP.asMatchPredicate().negate()).toList(),
        reply.body());
  }

  @Override
  public void close() throws IOException {
    try (web) {
      browser.close();
    }
  }
}
