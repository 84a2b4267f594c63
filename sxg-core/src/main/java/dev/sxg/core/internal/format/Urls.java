package dev.sxg.core.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.util.Arrays;

/** Section 2: the absolute https URLs that an exchange holds. */
public final class Urls {
  private Urls() {}

  /** Parses the fallback URL. */
  public static WebUrl fallback(byte[] bytes) throws SxgException {
    String text = new String(bytes, UTF_8);
    if (!Arrays.equals(text.getBytes(UTF_8), bytes)) {
      throw refusal(Reason.URL_INVALID, "the URL", "is not UTF-8", text);
    }
    return https(text, "the URL", Reason.URL_INVALID);
  }

  /** Parses a URL that must be absolute, https and without a fragment. */
  public static WebUrl https(String text, String what, Reason reason) throws SxgException {
    WebUrl url = WebUrl.parse(text).orElse(null);
    if (url == null || !url.scheme().equals("https")) {
      throw refusal(reason, what, "is not an absolute https URL", text);
    }
    if (url.hasFragment()) {
      throw refusal(reason, what, "has a fragment", text);
    }
    return url;
  }

  /** Parses a URL that is about to be published. */
  public static WebUrl publishable(String text, String what, Reason reason) throws SxgException {
    WebUrl url = https(text, what, reason);
    if (url.hasCredentials()) {
      throw new SxgException(
          reason,
          what + " holds a user name or password",
          "leave them out, as an exchange is public");
    }
    return url;
  }

  static SxgException refusal(Reason reason, String what, String problem, String text) {
    return new SxgException(
        Check.failed(
                reason, what + " " + problem, "use a URL like https://example.org/path, with no #")
            .with("url", text));
  }
}
