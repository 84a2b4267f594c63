package dev.sxg.site.internal.fetch;

import dev.sxg.core.internal.http.HeaderFields;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Makes one GET, and follows no redirect. */
@FunctionalInterface
public interface Origin {
  Reply get(String url) throws IOException;

  /** An answer of any status. */
  record Reply(int status, Map<String, List<String>> headers, InputStream body)
      implements Closeable {
    Optional<String> header(String name) {
      return Optional.ofNullable(HeaderFields.join(headers).get(name));
    }

    /** Returns where a redirect leads. */
    Optional<String> location() {
      return status / 100 == 3 ? header("location") : Optional.empty();
    }

    @Override
    public void close() throws IOException {
      body.close();
    }
  }
}
