package dev.sxg.okhttp;

import dev.sxg.core.ProvenExchange;
import java.util.LinkedHashMap;
import java.util.Map;
import okhttp3.Headers;
import okhttp3.MediaType;
import okhttp3.Request;
import okhttp3.Response;
import okhttp3.ResponseBody;
import okio.GzipSource;
import okio.Okio;
import okio.Source;

/** Builds what the caller sees afresh, so that no unsigned header or trailer is within reach. */
final class InnerResponse {
  private InnerResponse() {}

  static Response of(ProvenExchange exchange, Request request, Response outer) {
    Map<String, String> fields = new LinkedHashMap<>(exchange.headers());
    Source body = Okio.source(exchange.body());
    // OkHttp promises plain bytes to a caller who named no coding.
    if (request.header("Accept-Encoding") == null
        && "gzip".equalsIgnoreCase(fields.get("content-encoding"))) {
      fields.remove("content-encoding");
      body = new GzipSource(body);
    }
    Headers.Builder headers = new Headers.Builder();
    fields.forEach(headers::addUnsafeNonAscii);
    MediaType type = MediaType.parse(fields.getOrDefault("content-type", ""));
    return new Response.Builder()
        .request(request)
        .protocol(outer.protocol())
        .code(exchange.status())
        .message("")
        .headers(headers.build())
        .body(ResponseBody.create(Okio.buffer(body), type, -1))
        .sentRequestAtMillis(outer.sentRequestAtMillis())
        .receivedResponseAtMillis(outer.receivedResponseAtMillis())
        .build();
  }
}
