package dev.sxg.core;

import dev.sxg.core.internal.format.SignedHeaders;
import java.util.LinkedHashMap;
import java.util.Map;

/** A URL and the response to it, not yet signed. Immutable; the signer judges what it holds. */
public final class Exchange {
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

  /** Returns a copy with one more header. Case is ignored, and a repeated header is joined. */
  public Exchange withHeader(String name, String value) {
    return withHeaders(Map.of(name, value));
  }

  /** Returns a copy with more headers, each added as by {@link #withHeader}. */
  public Exchange withHeaders(Map<String, String> more) {
    Map<String, String> all = new LinkedHashMap<>(headers);
    more.forEach((name, value) -> SignedHeaders.add(all, name, value));
    return new Exchange(url, status, all, payload);
  }

  /** Returns a copy with another status, which only {@link Profile#DRAFT} allows. */
  public Exchange withStatus(int other) {
    return new Exchange(url, other, headers, payload);
  }
}
