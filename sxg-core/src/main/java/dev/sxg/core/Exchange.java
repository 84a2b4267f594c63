package dev.sxg.core;

import dev.sxg.core.internal.format.Urls;
import dev.sxg.core.internal.http.HeaderFields;
import dev.sxg.core.internal.http.Tokens;
import dev.sxg.core.internal.mice.PayloadSource;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** A URL and the response to it, not yet signed. Immutable; the signer judges what it holds. */
public final class Exchange {
  /** Headers that mean nothing as a list. */
  private static final Set<String> SINGLE = Set.of("content-type", "content-length");

  final String url;
  final int status;
  final Map<String, String> headers;
  final Payload payload;

  private Exchange(String url, int status, Map<String, String> headers, Payload payload) {
    this.url = url;
    this.status = status;
    this.headers = headers;
    this.payload = payload;
  }

  /** Returns a 200 response. The URL is signed in the form in which a browser asks for it. */
  public static Exchange of(String url, String contentType, Payload payload) {
    return new Exchange(url, 200, Map.of(), payload).withHeader("content-type", contentType);
  }

  /**
   * Returns a URL in the form in which it would be signed.
   *
   * @throws SxgException with {@code url.invalid} if no exchange can have it
   */
  public static String url(String url) throws SxgException {
    return Urls.publishable(url, "the URL", Reason.URL_INVALID).toString();
  }

  /**
   * Returns a copy with one more header. Case is ignored, and a repeated header is joined, except
   * that a content type replaces the one before. A {@code Content-Length} is signed only if it is
   * the payload's.
   */
  public Exchange withHeader(String name, String value) {
    return withHeaders(Map.of(name, value));
  }

  /** Returns a copy with more headers, each added as by {@link #withHeader}. */
  public Exchange withHeaders(Map<String, String> more) {
    Map<String, String> all = new LinkedHashMap<>(headers);
    more.forEach(
        (name, value) -> {
          String lower = Tokens.lowerCase(name);
          if (SINGLE.contains(lower)) {
            all.remove(lower);
          }
          HeaderFields.add(all, name, value);
        });
    return new Exchange(url, status, all, payload);
  }

  /** Returns a copy with another status, which only {@link Profile#DRAFT} allows. */
  public Exchange withStatus(int other) {
    return new Exchange(url, other, headers, payload);
  }

  /** Returns the headers without a length that is not the payload's. */
  Map<String, String> headersToSign() throws IOException {
    String length = headers.get("content-length");
    if (length == null) {
      return headers;
    }
    try (PayloadSource source = payload.opener.open()) {
      if (length.equals(Long.toString(source.size()))) {
        return headers;
      }
    }
    Map<String, String> rest = new LinkedHashMap<>(headers);
    rest.remove("content-length");
    return rest;
  }
}
