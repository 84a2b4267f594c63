package dev.sxg.jetty.cache.internal.serve;

import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.jetty.cache.internal.admit.CacheSettings;
import dev.sxg.jetty.cache.internal.admit.Holdings;
import dev.sxg.jetty.internal.Replies;
import java.util.Objects;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpMethod;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.Fields;

/** Answers {@code POST /purge?url=URL} and {@code POST /purge?publisher=ORIGIN}. */
public final class PurgeHandler extends Handler.Wrapper {
  private final CacheSettings settings;
  private final Holdings holdings;

  public PurgeHandler(CacheSettings settings, Holdings holdings, Handler others) {
    super(others);
    this.settings = settings;
    this.holdings = holdings;
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) throws Exception {
    if (!Request.getPathInContext(request).equals("/purge")) {
      return super.handle(request, response, callback);
    } else if (!HttpMethod.POST.is(request.getMethod())) {
      response.getHeaders().put(HttpHeader.ALLOW, "POST");
      Replies.error(request, response, callback, HttpStatus.METHOD_NOT_ALLOWED_405);
      return true;
    } else if (request.getHeaders().contains(HttpHeader.ORIGIN)) {
      // Otherwise any page that the operator opens could empty the cache.
      Replies.error(
          request, response, callback, HttpStatus.FORBIDDEN_403, "a web page may not purge");
      return true;
    }
    Fields given = Request.getParameters(request);
    String url = given.getValue("url");
    String publisher = given.getValue("publisher");
    if ((url == null) == (publisher == null)) {
      Replies.error(
          request,
          response,
          callback,
          HttpStatus.BAD_REQUEST_400,
          "give url=URL or publisher=ORIGIN");
      return true;
    }
    String named = url != null ? url : Objects.requireNonNull(publisher);
    WebUrl listed =
        settings.listed(named.contains("://") ? named : "https://" + named).orElse(null);
    if (listed == null) {
      Replies.error(
          request, response, callback, HttpStatus.NOT_FOUND_404, "that is no listed publisher's");
    } else {
      String json = "{\"purged\":" + holdings.purge(listed, url == null) + "}\n";
      Replies.text(request, response, callback, HttpStatus.OK_200, "application/json", json);
    }
    return true;
  }
}
