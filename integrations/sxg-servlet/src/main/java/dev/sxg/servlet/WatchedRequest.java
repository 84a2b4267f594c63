package dev.sxg.servlet;

import dev.sxg.core.Serving;
import dev.sxg.core.internal.http.Tokens;
import dev.sxg.core.internal.url.WebUrl;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A request for an exchange, as the application sees it. It tells who is asking, and whether the
 * application looked at a host that the client chose.
 */
final class WatchedRequest extends HttpServletRequestWrapper {
  private static final String ACCEPT = "Accept";
  private static final String CLIENT_CERTIFICATE = "jakarta.servlet.request.X509Certificate";
  private static final List<String> CREDENTIALS =
      List.of("Cookie", "Authorization", "Proxy-Authorization", "Client-Cert");
  private static final Pattern FORWARDED_HOST = Pattern.compile("(?i)\\bhost=\"?([^\";,]*)");

  private final Set<String> foreign = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private final String accept;
  private boolean readForeignHost;
  private Runnable beforeAsync = () -> {};

  WatchedRequest(HttpServletRequest request, WebUrl origin) {
    super(request);
    String authority = origin.origin().substring("https://".length());
    for (String name : List.of("Host", "X-Forwarded-Host")) {
      if (!values(request, name).allMatch(authority::equalsIgnoreCase)) {
        foreign.add(name);
      }
    }
    if (!origin.host().equalsIgnoreCase(request.getServerName())) {
      foreign.add("Host");
    }
    if (!values(request, "Forwarded")
        .flatMap(value -> FORWARDED_HOST.matcher(value).results())
        .allMatch(host -> authority.equalsIgnoreCase(host.group(1)))) {
      foreign.add("Forwarded");
    }
    this.accept = withoutExchanges(joined(request, ACCEPT));
  }

  /** Returns whether a request is a GET with no body. */
  static boolean isPlainGet(HttpServletRequest request) {
    return request.getMethod().equals("GET")
        && request.getContentLengthLong() <= 0
        && request.getHeader("Transfer-Encoding") == null;
  }

  static boolean wantsExchange(HttpServletRequest request) {
    return Serving.wantsExchange(joined(request, ACCEPT));
  }

  /** Returns whether a header or the container names a user. The application may yet add one. */
  boolean namesUser() {
    return CREDENTIALS.stream().anyMatch(name -> getHeader(name) != null)
        || getRequestedSessionId() != null
        || getSession(false) != null
        || getUserPrincipal() != null
        || getAttribute(CLIENT_CERTIFICATE) != null;
  }

  /** A page that links to a host of the client's choice must never carry our signature. */
  boolean readForeignHost() {
    return readForeignHost;
  }

  void beforeAsync(Runnable action) {
    beforeAsync = action;
  }

  @Override
  public AsyncContext startAsync() {
    beforeAsync.run();
    return super.startAsync();
  }

  @Override
  public AsyncContext startAsync(ServletRequest request, ServletResponse response) {
    beforeAsync.run();
    return super.startAsync(request, response);
  }

  @Override
  public String getServerName() {
    noteRead("Host");
    return super.getServerName();
  }

  @Override
  public int getServerPort() {
    noteRead("Host");
    return super.getServerPort();
  }

  @Override
  public StringBuffer getRequestURL() {
    noteRead("Host");
    return super.getRequestURL();
  }

  @Override
  public @Nullable String getHeader(String name) {
    noteRead(name);
    return ACCEPT.equalsIgnoreCase(name) ? accept : super.getHeader(name);
  }

  @Override
  public Enumeration<String> getHeaders(String name) {
    noteRead(name);
    return ACCEPT.equalsIgnoreCase(name)
        ? Collections.enumeration(List.of(accept))
        : super.getHeaders(name);
  }

  private void noteRead(@Nullable String header) {
    readForeignHost |= header != null && foreign.contains(header);
  }

  /** A framework would answer 406 to the exchange's type, or label a plain page with it. */
  private static String withoutExchanges(String accept) {
    String rest =
        Stream.of(accept.split(",", -1))
            .filter(range -> !Tokens.lowerCase(range).contains("application/signed-exchange"))
            .collect(Collectors.joining(","))
            .strip();
    return rest.isEmpty() ? "*/*" : rest;
  }

  private static String joined(HttpServletRequest request, String name) {
    return values(request, name).collect(Collectors.joining(","));
  }

  private static Stream<String> values(HttpServletRequest request, String name) {
    return Collections.list(request.getHeaders(name)).stream();
  }
}
