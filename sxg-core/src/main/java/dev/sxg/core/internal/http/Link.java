package dev.sxg.core.internal.http;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One link of a Link header (RFC 8288).
 *
 * @param target the URL reference, not resolved
 * @param parameters by lower-case name, in order; one that has no value has an empty string
 */
public record Link(String target, Map<String, String> parameters) {
  /**
   * Copies the parameters, and lowers their names.
   *
   * @throws IllegalArgumentException if a name is not a token
   */
  public Link {
    Map<String, String> copy = new LinkedHashMap<>();
    for (Map.Entry<String, String> parameter : parameters.entrySet()) {
      if (!Tokens.isToken(parameter.getKey())) {
        throw new IllegalArgumentException("a link parameter's name must be a token");
      }
      copy.putIfAbsent(Tokens.lowerCase(parameter.getKey()), parameter.getValue());
    }
    parameters = Collections.unmodifiableMap(copy);
  }

  /**
   * Parses a header value. Empty elements are skipped; of a repeated parameter, the first counts.
   */
  public static List<Link> parseAll(String header) throws SyntaxException {
    Cursor in = new Cursor(header);
    List<Link> links = new ArrayList<>();
    do {
      in.skipBlanks();
      if (!in.atEnd() && in.peek() != ',') {
        links.add(read(in));
        in.skipBlanks();
      }
    } while (in.take(','));
    if (!in.atEnd()) {
      throw in.expected("';', ',' or the end");
    }
    return List.copyOf(links);
  }

  private static Link read(Cursor in) throws SyntaxException {
    if (!in.take('<')) {
      throw in.expected("'<'");
    }
    int start = in.at;
    while (!in.take('>')) {
      if (in.peek() <= ' ' || in.peek() == 0x7F || in.peek() == '<') {
        throw in.expected("a URL and then '>'");
      }
      in.at++;
    }
    String target = in.text.substring(start, in.at - 1);
    Map<String, String> parameters = new LinkedHashMap<>();
    while (in.takeSeparator(';')) {
      String name = in.token("a parameter name");
      String value = "";
      if (in.takeSeparator('=')) {
        value = in.peek() == '"' ? in.quotedString() : in.token("a token or a quoted string");
      }
      parameters.putIfAbsent(name, value);
    }
    return new Link(target, parameters);
  }

  /** Returns a parameter's value. The name matches in any letter case. */
  public Optional<String> parameter(String name) {
    return Optional.ofNullable(parameters.get(Tokens.lowerCase(name)));
  }

  /** Returns the relation types that {@code rel} lists, in lower case. */
  public List<String> relations() {
    return Tokens.split(Tokens.lowerCase(parameters.getOrDefault("rel", "")), ' ');
  }

  /**
   * Writes the link in printable ASCII, so that no target or value can add to the header. White
   * space in a value becomes a space; whatever else may not stand is percent-encoded.
   */
  @Override
  public String toString() {
    StringBuilder out = new StringBuilder("<").append(escape(target, " \"<>")).append('>');
    parameters.forEach(
        (name, value) -> {
          out.append(';').append(name);
          if (!value.isEmpty()) {
            out.append('=').append(Tokens.quote(escape(value.replaceAll("[\t\n\f\r]", " "), "")));
          }
        });
    return out.toString();
  }

  private static String escape(String text, String delimiters) {
    StringBuilder out = new StringBuilder(text.length());
    for (byte b : text.getBytes(StandardCharsets.UTF_8)) {
      if (StructuredItems.isPrintable(b) && delimiters.indexOf(b) < 0) {
        out.append((char) b);
      } else {
        out.append('%').append(HexFormat.of().withUpperCase().toHexDigits(b));
      }
    }
    return out.toString();
  }
}
