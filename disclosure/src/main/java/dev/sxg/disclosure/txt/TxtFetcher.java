package dev.sxg.disclosure.txt;

import java.io.IOException;
import java.net.URI;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Makes one GET request for {@link TxtChecker#checkUrl}, which follows redirects itself. */
@FunctionalInterface
public interface TxtFetcher {
  /**
   * Fetches a URL without following a redirect. An implementation limits the time, reads at most
   * one byte more than {@link TxtChecker#MAX_BYTES}, and decides which hosts may be contacted: a
   * redirect can name any.
   *
   * @throws IOException if no whole answer came, which makes the check undetermined
   */
  Response get(URI url) throws IOException;

  /** What a server answered. */
  final class Response {
    private final int status;
    private final Optional<String> contentType;
    private final Optional<String> location;
    private final byte[] body;

    /** Takes the status, the values of two headers (null if absent) and the body. */
    public Response(
        int status, @Nullable String contentType, @Nullable String location, byte[] body) {
      this.status = status;
      this.contentType = Optional.ofNullable(contentType);
      this.location = Optional.ofNullable(location);
      this.body = body.clone();
    }

    int status() {
      return status;
    }

    Optional<String> contentType() {
      return contentType;
    }

    Optional<String> location() {
      return location;
    }

    byte[] body() {
      return body;
    }
  }
}
