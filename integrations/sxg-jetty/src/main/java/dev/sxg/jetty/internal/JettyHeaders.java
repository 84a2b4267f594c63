package dev.sxg.jetty.internal;

import dev.sxg.core.Serving;
import dev.sxg.core.internal.http.HeaderFields;
import dev.sxg.core.internal.http.Tokens;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;

/** Reads and copies headers in Jetty's form. */
public final class JettyHeaders {
  private JettyHeaders() {}

  /** Returns the end-to-end headers by lower-case name, with repeated ones joined. */
  public static Map<String, String> endToEnd(HttpFields headers) {
    Map<String, String> fields = joined(headers);
    HeaderFields.hopByHop(fields).forEach(fields::remove);
    return fields;
  }

  /** Copies a response's end-to-end headers line by line, as they came. */
  public static void passOn(HttpFields from, HttpFields.Mutable to) {
    Set<String> hopByHop = new HashSet<>(HeaderFields.hopByHop(joined(from)));
    for (HttpField field : from) {
      if (field.getHeader() == HttpHeader.DATE || field.getHeader() == HttpHeader.SERVER) {
        to.put(field);
      } else if (!hopByHop.contains(field.getLowerCaseName())) {
        to.add(field);
      }
    }
  }

  /** Returns whether a request's Accept gives an exchange full weight. */
  public static boolean wantExchange(HttpFields request) {
    return Serving.wantsExchange(String.join(",", request.getValuesList(HttpHeader.ACCEPT)));
  }

  public static boolean acceptGzip(HttpFields request) {
    // The list leaves out what has a weight of 0.
    return request.contains(HttpHeader.ACCEPT_ENCODING)
        && request.getQualityCSV(HttpHeader.ACCEPT_ENCODING).stream()
            .anyMatch("gzip"::equalsIgnoreCase);
  }

  /** Returns the scheme and host that the client used, which is https behind a TLS proxy. */
  public static String publicOrigin(Request request) {
    HttpFields headers = request.getHeaders();
    boolean tls =
        Tokens.split(Objects.toString(headers.get(HttpHeader.X_FORWARDED_PROTO), ""))
                    .indexOf("https")
                == 0
            || Objects.toString(headers.get(HttpHeader.FORWARDED), "")
                .matches("(?i)([^,]*;)?\\s*proto=\"?https.*");
    return (tls ? "https" : request.getHttpURI().getScheme())
        + "://"
        + request.getHttpURI().getAuthority();
  }

  /** Returns all the headers by lower-case name, with repeated ones joined. */
  public static Map<String, String> joined(HttpFields headers) {
    Map<String, String> fields = new LinkedHashMap<>();
    Map<String, StringJoiner> repeated = new HashMap<>();
    for (HttpField field : headers) {
      String name = field.getLowerCaseName();
      String value = Objects.toString(field.getValue(), "").trim();
      String first = fields.putIfAbsent(name, value);
      if (first != null) {
        repeated.computeIfAbsent(name, key -> new StringJoiner(", ").add(first)).add(value);
      }
    }
    repeated.forEach((name, values) -> fields.put(name, values.toString()));
    return fields;
  }

  /** Decodes the values of joined headers as UTF-8. */
  public static Map<String, List<String>> asText(Map<String, String> joined) {
    Map<String, List<String>> text = new LinkedHashMap<>();
    joined.forEach((name, value) -> text.put(name, List.of(HeaderBytes.fromJetty(value))));
    return text;
  }
}
