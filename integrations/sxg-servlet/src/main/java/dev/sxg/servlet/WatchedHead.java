package dev.sxg.servlet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Passes each change of a response's head to the container, and tells its subclass first. */
abstract class WatchedHead extends HttpServletResponseWrapper {
  private static final String CONTENT_LENGTH = "content-length";
  private static final Pattern LENGTH = Pattern.compile("\\d{1,18}");
  private static final Pattern NO_BYTE = Pattern.compile("[^\\x00-\\xFF]");

  // A container need not list these among the headers until it sends them.
  private long statedLength = -1;
  private @Nullable String language;
  private boolean hasCookie;

  WatchedHead(HttpServletResponse response) {
    super(response);
  }

  /** Returns whether the change counts, which one from an included servlet does not. */
  abstract boolean beforeHeadChange();

  /** Runs before a call that needs the container to have the body so far. */
  abstract void beforeTakeover(String how);

  /** Returns the Content-Length, or -1. */
  final long statedLength() {
    return statedLength;
  }

  final void forgetHead() {
    statedLength = -1;
    language = null;
    hasCookie = false;
  }

  /** Returns the headers that a client would get, those that the container added included. */
  final Map<String, List<String>> headers() {
    Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (String name : getHeaderNames()) {
      headers.put(name, getHeaders(name).stream().map(WatchedHead::asText).toList());
    }
    if (getContentType() != null) {
      headers.put("content-type", List.of(asText(getContentType())));
    }
    if (language != null) {
      headers.put("content-language", List.of(language));
    }
    if (hasCookie) {
      // Its value does not matter, as no response with a cookie is signed.
      headers.putIfAbsent("set-cookie", List.of("="));
    }
    if (statedLength >= 0) {
      headers.put(CONTENT_LENGTH, List.of(Long.toString(statedLength)));
    }
    return headers;
  }

  /** A container sends each character as a byte, and signed values are UTF-8. */
  private static String asText(String value) {
    // 0xFF is never UTF-8, so the rule refuses a character that is no byte.
    return new String(NO_BYTE.matcher(value).replaceAll("\377").getBytes(ISO_8859_1), UTF_8);
  }

  private void beforeHeader(String name, @Nullable String value) {
    if (beforeHeadChange() && CONTENT_LENGTH.equalsIgnoreCase(name)) {
      statedLength = value != null && LENGTH.matcher(value).matches() ? Long.parseLong(value) : -1;
    }
  }

  @Override
  public void setStatus(int status) {
    beforeHeadChange();
    super.setStatus(status);
  }

  @Override
  public void addCookie(Cookie cookie) {
    hasCookie |= beforeHeadChange();
    super.addCookie(cookie);
  }

  @Override
  public void setDateHeader(String name, long date) {
    beforeHeadChange();
    super.setDateHeader(name, date);
  }

  @Override
  public void addDateHeader(String name, long date) {
    beforeHeadChange();
    super.addDateHeader(name, date);
  }

  @Override
  public void setContentType(String type) {
    beforeHeadChange();
    super.setContentType(type);
  }

  @Override
  public void setCharacterEncoding(String charset) {
    beforeHeadChange();
    super.setCharacterEncoding(charset);
  }

  @Override
  public void setCharacterEncoding(Charset charset) {
    beforeHeadChange();
    super.setCharacterEncoding(charset);
  }

  @Override
  public void setHeader(String name, String value) {
    beforeHeader(name, value);
    super.setHeader(name, value);
  }

  @Override
  public void addHeader(String name, String value) {
    beforeHeader(name, value);
    super.addHeader(name, value);
  }

  @Override
  public void setIntHeader(String name, int value) {
    beforeHeader(name, Integer.toString(value));
    super.setIntHeader(name, value);
  }

  @Override
  public void addIntHeader(String name, int value) {
    beforeHeader(name, Integer.toString(value));
    super.addIntHeader(name, value);
  }

  @Override
  public void setContentLength(int length) {
    beforeHeader(CONTENT_LENGTH, Integer.toString(length));
    super.setContentLength(length);
  }

  @Override
  public void setContentLengthLong(long length) {
    beforeHeader(CONTENT_LENGTH, Long.toString(length));
    super.setContentLengthLong(length);
  }

  @Override
  public void setLocale(Locale locale) {
    if (beforeHeadChange()) {
      language = locale == null ? null : locale.toLanguageTag();
    }
    super.setLocale(locale);
  }

  @Override
  public void setTrailerFields(Supplier<Map<String, String>> fields) {
    beforeTakeover("has trailers");
    super.setTrailerFields(fields);
  }

  @Override
  public void sendError(int status) throws IOException {
    beforeTakeover("is an error page");
    super.sendError(status);
  }

  @Override
  public void sendError(int status, String message) throws IOException {
    beforeTakeover("is an error page");
    super.sendError(status, message);
  }

  @Override
  public void sendRedirect(String location) throws IOException {
    beforeTakeover("is a redirect");
    super.sendRedirect(location);
  }

  @Override
  public void sendRedirect(String location, int status) throws IOException {
    beforeTakeover("is a redirect");
    super.sendRedirect(location, status);
  }

  @Override
  public void sendRedirect(String location, boolean clearBuffer) throws IOException {
    beforeTakeover("is a redirect");
    super.sendRedirect(location, clearBuffer);
  }

  @Override
  public void sendRedirect(String location, int status, boolean clearBuffer) throws IOException {
    beforeTakeover("is a redirect");
    super.sendRedirect(location, status, clearBuffer);
  }
}
