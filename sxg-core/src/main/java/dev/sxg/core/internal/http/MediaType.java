package dev.sxg.core.internal.http;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A media type, as the MIME Sniffing Standard reads and writes it. Immutable. */
public final class MediaType {
  private static final AsciiSet WHITESPACE = new AsciiSet(" \t\r\n");

  private final String essence;
  private final Map<String, String> parameters;

  private MediaType(String essence, Map<String, String> parameters) {
    this.essence = essence;
    this.parameters = parameters;
  }

  /** Parses as a browser does: bad and repeated parameters are dropped, and a bad type fails. */
  public static Optional<MediaType> parse(String input) {
    String text = WHITESPACE.trim(input);
    int end = semicolon(text, 0);
    String essence = WHITESPACE.trimEnd(text.substring(0, end));
    int slash = essence.indexOf('/');
    if (slash < 0
        || !Tokens.isToken(essence.substring(0, slash))
        || !Tokens.isToken(essence.substring(slash + 1))) {
      return Optional.empty();
    }
    Map<String, String> parameters = new LinkedHashMap<>();
    while (end < text.length()) {
      end = readParameter(text, WHITESPACE.skip(text, end + 1), parameters);
    }
    return Optional.of(new MediaType(Tokens.lowerCase(essence), parameters));
  }

  /** Reads a Content-Type header as Fetch does: of several types, the last good one counts. */
  public static Optional<MediaType> extract(String header) {
    return Tokens.splitAsBrowsers(header, ',').stream()
        .flatMap(value -> parse(value).stream())
        .filter(type -> !type.essence.equals("*/*"))
        .reduce((earlier, later) -> later);
  }

  /** Returns whether the text follows the grammar of RFC 7231, 3.1.1.1, to the letter. */
  public static boolean isWellFormed(String text) {
    Cursor in = new Cursor(text);
    try {
      in.token("a type");
      if (!in.take('/')) {
        return false;
      }
      in.token("a subtype");
      while (in.takeSeparator(';')) {
        in.token("a parameter");
        if (!in.take('=')) {
          return false;
        } else if (in.peek() == '"') {
          in.quotedString();
        } else {
          in.token("a value");
        }
      }
      return in.atEnd();
    } catch (SyntaxException malformed) {
      return false;
    }
  }

  /** Returns where the parameter ends. */
  private static int readParameter(String text, int start, Map<String, String> parameters) {
    int equals = start;
    while (equals < text.length() && text.charAt(equals) != '=' && text.charAt(equals) != ';') {
      equals++;
    }
    if (!text.startsWith("=", equals)) {
      return equals;
    }
    boolean quoted = text.startsWith("\"", equals + 1);
    int last = quoted ? Tokens.closingQuote(text, equals + 1) : equals;
    int end = last < 0 ? text.length() : semicolon(text, last);
    String written = text.substring(equals + 1, end);
    String value = quoted ? Tokens.unquote(written) : WHITESPACE.trimEnd(written);
    String name = Tokens.lowerCase(text.substring(start, equals));
    if (Tokens.isToken(name) && Tokens.isQuotable(value) && (quoted || !value.isEmpty())) {
      parameters.putIfAbsent(name, value);
    }
    return end;
  }

  private static int semicolon(String text, int from) {
    int found = text.indexOf(';', from);
    return found < 0 ? text.length() : found;
  }

  /** Returns the type and subtype in lower case, such as "text/html". */
  public String essence() {
    return essence;
  }

  /** Returns a parameter's value, without quotes. The name matches in any letter case. */
  public Optional<String> parameter(String name) {
    return Optional.ofNullable(parameters.get(Tokens.lowerCase(name)));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof MediaType type
        && essence.equals(type.essence)
        && parameters.equals(type.parameters);
  }

  @Override
  public int hashCode() {
    return 31 * essence.hashCode() + parameters.hashCode();
  }

  @Override
  public String toString() {
    StringBuilder out = new StringBuilder(essence);
    parameters.forEach(
        (name, value) ->
            out.append(';')
                .append(name)
                .append('=')
                .append(Tokens.isToken(value) ? value : Tokens.quote(value)));
    return out.toString();
  }
}
