package dev.sxg.okhttp;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import okhttp3.Response;

/** An answer of any status, whose body is still to be read. Not thread-safe. */
public final class Download implements Closeable {
  final Response response;

  /** Whether every redirect on the way here was permanent. */
  final boolean settled;

  private final InputStream body;

  Download(Response response, InputStream body, boolean settled) {
    this.response = response;
    this.body = body;
    this.settled = settled;
  }

  /** Returns the HTTP status. */
  public int status() {
    return response.code();
  }

  /** Returns the headers, by lower-case name. */
  public Map<String, List<String>> headers() {
    return response.headers().toMultimap();
  }

  /** Returns the values of a header, joined by commas. */
  public Optional<String> header(String name) {
    List<String> values = response.headers(name);
    return values.isEmpty() ? Optional.empty() : Optional.of(String.join(", ", values));
  }

  /** Returns the body, with gzip undone. The fetcher limits its time, and the caller its size. */
  public InputStream body() {
    return body;
  }

  Download requireOk() throws IOException {
    if (status() != 200) {
      throw new IOException("the server answered with status " + status());
    }
    return this;
  }

  @Override
  public void close() {
    response.close();
  }
}
