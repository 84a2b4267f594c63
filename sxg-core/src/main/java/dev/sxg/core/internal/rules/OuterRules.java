package dev.sxg.core.internal.rules;

import dev.sxg.core.internal.format.Wire;
import dev.sxg.core.internal.http.MediaType;
import dev.sxg.core.internal.http.Tokens;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Sections 5.3 and 6.8: the headers of the HTTP response that carries an exchange. */
public final class OuterRules {
  private OuterRules() {}

  public static List<Check> check(Map<String, String> headers) {
    String type = headers.getOrDefault("content-type", "");
    String options = headers.getOrDefault("x-content-type-options", "");
    boolean typed = exchangeVersion(type).equals(Optional.of(Wire.VERSION));
    return List.of(
        typed
            ? Check.passed(Reason.OUTER_CONTENT_TYPE)
            : Check.failed(
                    Reason.OUTER_CONTENT_TYPE,
                    "the response's Content-Type is '" + type + "'",
                    "serve the exchange as " + Wire.MEDIA_TYPE)
                .with("content-type", type),
        Tokens.split(options).indexOf("nosniff") == 0
            ? Check.passed(Reason.OUTER_NOSNIFF)
            : Check.failed(
                Reason.OUTER_NOSNIFF,
                "the response lacks X-Content-Type-Options: nosniff",
                "have the server add that header"));
  }

  /** Returns the version that a content type gives, if it is the type of an exchange. */
  static Optional<String> exchangeVersion(String type) {
    return MediaType.parse(type)
        .filter(parsed -> parsed.essence().equals(Wire.MEDIA_ESSENCE))
        .flatMap(parsed -> parsed.parameter("v"));
  }
}
