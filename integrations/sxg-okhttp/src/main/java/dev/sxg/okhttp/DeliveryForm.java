package dev.sxg.okhttp;

import dev.sxg.core.Delivery;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.internal.http.MediaType;
import dev.sxg.core.internal.url.PercentEncoding;
import dev.sxg.core.internal.url.WebUrl;
import java.io.IOException;
import java.util.List;
import okhttp3.Headers;
import okhttp3.Response;
import okio.ByteString;

/** How a signed response travels: how it is asked for, recognised and taken apart. */
enum DeliveryForm {
  /** Section 5.3. */
  EXCHANGE {
    @Override
    void ask(Headers.Builder headers) {
      String accept = headers.get("Accept") == null ? "*/*;q=0.8" : joined(headers, "Accept");
      headers
          .removeAll("Accept")
          .addUnsafeNonAscii("Accept", ExchangeHead.MEDIA_TYPE + ", " + accept);
      // Without this header OkHttp undoes an outer gzip, which the caller would never see.
      headers.removeAll("Accept-Encoding");
    }

    @Override
    boolean isSigned(Response response) {
      return response.code() == 200
          && MediaType.parse(String.join(", ", response.headers("Content-Type")))
              .filter(type -> type.essence().equals("application/signed-exchange"))
              .isPresent();
    }

    @Override
    Delivery delivery(String url, Response response) {
      return Delivery.served(response.headers().toMultimap(), response.body().byteStream());
    }

    /** Section 6.8 has a server escape characters such as brackets in the URL that it signs. */
    @Override
    String expected(WebUrl asked, Response response) throws IOException {
      String escaped = PercentEncoding.harden(asked.toString());
      boolean isEscaped =
          !escaped.equals(asked.toString())
              && response.body().source().rangeEquals(URL_OFFSET, ByteString.encodeUtf8(escaped));
      return isEscaped ? escaped : asked.toString();
    }
  },

  /** Section 5.1. */
  SAME_ORIGIN {
    @Override
    void ask(Headers.Builder headers) {
      // With this header OkHttp neither asks for gzip, nor undoes it and drops signed headers.
      headers.add("Accept-Encoding", "mi-sha256-03");
      String codings = joined(headers, "Accept-Encoding");
      headers.removeAll("Accept-Encoding").addUnsafeNonAscii("Accept-Encoding", codings);
    }

    @Override
    boolean isSigned(Response response) {
      return response.header("signature") != null;
    }

    @Override
    Delivery delivery(String url, Response response) {
      return Delivery.sameOrigin(
          url, response.code(), response.headers().toMultimap(), response.body().byteStream());
    }
  };

  /** The file signature and the URL's length come first. */
  private static final int URL_OFFSET = 10;

  abstract void ask(Headers.Builder headers);

  abstract boolean isSigned(Response response);

  abstract Delivery delivery(String url, Response response);

  /** Returns the spelling of the URL that the response must be signed for. */
  String expected(WebUrl asked, Response response) throws IOException {
    return asked.toString();
  }

  private static String joined(Headers.Builder headers, String name) {
    List<String> values = headers.build().values(name);
    return String.join(", ", values);
  }
}
