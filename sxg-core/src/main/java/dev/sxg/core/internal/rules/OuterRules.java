package dev.sxg.core.internal.rules;

import dev.sxg.core.internal.format.Wire;
import dev.sxg.core.internal.http.ChromiumHeaders;
import dev.sxg.core.internal.http.HeaderFields;
import dev.sxg.core.internal.http.MediaType;
import dev.sxg.core.internal.http.Tokens;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Sections 5.3 and 6.8: the headers of the HTTP response that carries an exchange. */
public final class OuterRules {
  private static final Optional<String> B3 = Optional.of(Wire.VERSION);
  private static final String SERVE_AS = "serve the exchange as " + Wire.MEDIA_TYPE;

  private OuterRules() {}

  /** Applies every rule, browser-only ones included. Names may have any letter case. */
  public static List<Check> check(Map<String, List<String>> headers) {
    Map<String, String> fields = HeaderFields.join(headers);
    List<Check> checks = new ArrayList<>();
    checkType(fields.getOrDefault("content-type", ""), checks);
    String option = values(fields.getOrDefault("x-content-type-options", "")).get(0);
    checks.add(
        Tokens.lowerCase(option).equals("nosniff")
            ? Check.passed(Reason.OUTER_NOSNIFF)
            : Check.failed(
                Reason.OUTER_NOSNIFF,
                "the response lacks X-Content-Type-Options: nosniff",
                "have the server add that header"));
    String disposition = fields.getOrDefault("content-disposition", "");
    checks.add(
        ChromiumHeaders.isAttachment(values(disposition).get(0))
            ? Check.failed(
                    Reason.OUTER_ATTACHMENT,
                    "Content-Disposition has browsers save the exchange, not open it",
                    "serve the exchange without that header")
                .with("content-disposition", disposition)
            : Check.passed(Reason.OUTER_ATTACHMENT));
    checks.add(checkConflicts(headers, disposition));
    return List.copyOf(checks);
  }

  /** Returns the version that Chromium finds in a content type, if it is that of an exchange. */
  static Optional<String> versionForChromium(String type) {
    return ChromiumHeaders.typeParameter(type, Wire.MEDIA_ESSENCE, "v");
  }

  /** Returns the version that the web's standards find there. */
  private static Optional<String> version(String type) {
    return MediaType.extract(type)
        .filter(parsed -> parsed.essence().equals(Wire.MEDIA_ESSENCE))
        .flatMap(parsed -> parsed.parameter("v"));
  }

  private static void checkType(String type, List<Check> checks) {
    if (!version(type).equals(B3)) {
      checks.add(
          Check.failed(
                  Reason.OUTER_CONTENT_TYPE,
                  "the response's Content-Type is '" + type + "'",
                  SERVE_AS)
              .with("content-type", type));
      return;
    }
    checks.add(Check.passed(Reason.OUTER_CONTENT_TYPE));
    // Of several types, Chromium takes the handler from the last and the version from the first.
    List<String> types = values(type);
    checks.add(
        ChromiumHeaders.handledType(types).equals(Wire.MEDIA_ESSENCE)
                && versionForChromium(types.get(0)).equals(B3)
            ? Check.passed(Reason.OUTER_TYPE_FOR_BROWSER)
            : Check.failed(
                    Reason.OUTER_TYPE_FOR_BROWSER,
                    "Chromium does not read the Content-Type '" + type + "' as b3",
                    SERVE_AS + ", once and with no other parameter")
                .with("content-type", type));
  }

  /** Chromium takes differing values of these two headers for a split response. */
  private static Check checkConflicts(Map<String, List<String>> headers, String disposition) {
    long locations =
        headers.entrySet().stream()
            .filter(header -> "location".equalsIgnoreCase(header.getKey()))
            .flatMap(header -> header.getValue().stream().map(String::strip))
            .distinct()
            .count();
    if (locations <= 1 && values(disposition).stream().distinct().count() == 1) {
      return Check.passed(Reason.OUTER_CONFLICT);
    }
    return Check.failed(
        Reason.OUTER_CONFLICT,
        "the response has differing values of "
            + (locations > 1 ? "Location" : "Content-Disposition"),
        "send that header once or not at all, and quote a file name that holds a comma");
  }

  private static List<String> values(String header) {
    return Tokens.splitAsBrowsers(header, ',');
  }
}
