package dev.sxg.okhttp;

import okhttp3.HttpUrl;

/**
 * Says where to ask for the signed copy of a publisher's URL. Give one to {@link
 * SxgInterceptor.Builder#distributor} for every request, or to one request as its tag of this
 * class. The request itself names the publisher's URL, which is the one that is expected.
 */
@FunctionalInterface
public interface Distributor {
  /**
   * Returns the URL to ask, which may be the publisher's own.
   *
   * @param publisher the request's URL, without its user, password and fragment
   */
  HttpUrl locate(HttpUrl publisher);

  /**
   * Returns a distributor with one URL, for use as a request's tag.
   *
   * @throws IllegalArgumentException if it is not an http or https URL
   */
  static Distributor at(String url) {
    HttpUrl parsed = HttpUrl.get(url);
    return publisher -> parsed;
  }
}
