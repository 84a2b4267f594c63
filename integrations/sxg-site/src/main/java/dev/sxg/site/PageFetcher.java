package dev.sxg.site;

import dev.sxg.site.internal.fetch.Origin;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;

/** The HTTP client of a {@link LiveSite}. Up to four threads call it at once. */
@FunctionalInterface
public interface PageFetcher {
  /** Makes one GET with no cookie or credential, follows no redirect, and limits its own time. */
  Answer get(String url) throws IOException;

  /** An answer of any status, whose body is still to be read. */
  final class Answer {
    final Origin.Reply reply;

    private Answer(Origin.Reply reply) {
      this.reply = reply;
    }

    /**
     * Returns an answer.
     *
     * @param headers by name in any letter case, without a Content-Encoding that has been undone
     * @param body is closed by the signer, read or not
     */
    public static Answer of(int status, Map<String, List<String>> headers, InputStream body) {
      return new Answer(new Origin.Reply(status, headers, body));
    }
  }
}
