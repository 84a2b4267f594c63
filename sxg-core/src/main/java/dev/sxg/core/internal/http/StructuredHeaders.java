package dev.sxg.core.internal.http;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Structured Headers as drafted in 2019 (draft-ietf-httpbis-header-structure-10), not RFC 8941.
 * Where Chromium's parser and the draft differ, only what both take is accepted.
 *
 * <p>An item is a String, Long, Double, Boolean, byte[] or {@link Token}. No list is empty.
 */
public final class StructuredHeaders {
  /** The value of a parameter that has only a name. */
  public static final Object NO_VALUE = Absent.NO_VALUE;

  private enum Absent {
    NO_VALUE
  }

  /** An item that is a bare word. */
  public record Token(String text) {
    @Override
    public String toString() {
      return text;
    }
  }

  /**
   * An identifier and its parameters, in the order written. It was read from {@code
   * input.substring(start, end)}, which has no white space at either end.
   */
  public record Member(String name, Map<String, Object> parameters, int start, int end) {}

  private interface Element<T> {
    T read(Cursor in) throws SyntaxException;
  }

  private StructuredHeaders() {}

  /** Parses a parameterised list, such as the Signature header. */
  public static List<Member> parameterisedList(String input) throws SyntaxException {
    return commaList(input, in -> member(in, false));
  }

  /**
   * Parses a parameterised list with the two liberties that Accept-Signature takes. An identifier
   * may start with "-". A parameter's name may be a byte sequence: it is kept as written, and has
   * the bytes as its value.
   */
  public static List<Member> featureList(String input) throws SyntaxException {
    return commaList(input, in -> member(in, true));
  }

  /** Parses a list of items, such as the Signed-Headers header. */
  public static List<Object> list(String input) throws SyntaxException {
    return commaList(input, StructuredItems::item);
  }

  /** Parses {@code a;b, c;d}. */
  public static List<List<Object>> listOfLists(String input) throws SyntaxException {
    return commaList(input, in -> separated(in, ';', StructuredItems::item));
  }

  /** Parses the later drafts' {@code (a b), (c d)}, or if named, {@code a=(b), c=(d)}, alike. */
  static List<List<Object>> innerLists(String input, boolean named) throws SyntaxException {
    return commaList(input, in -> innerList(in, named));
  }

  /**
   * Writes a string item.
   *
   * @throws IllegalArgumentException if the text is not all printable ASCII
   */
  public static String quote(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (!StructuredItems.isPrintable(text.charAt(i))) {
        throw new IllegalArgumentException(
            "a header string holds only printable ASCII, but character %s is U+%04X"
                .formatted(i + 1, text.codePointAt(i)));
      }
    }
    return Tokens.quote(text);
  }

  private static <T> List<T> commaList(String input, Element<T> element) throws SyntaxException {
    Cursor in = new Cursor(input);
    in.skipBlanks();
    List<T> elements = separated(in, ',', element);
    in.skipBlanks();
    if (!in.atEnd()) {
      throw in.expected("a separator or the end");
    }
    return elements;
  }

  private static <T> List<T> separated(Cursor in, char separator, Element<T> element)
      throws SyntaxException {
    List<T> elements = new ArrayList<>(2);
    do {
      elements.add(element.read(in));
    } while (in.takeSeparator(separator));
    return Collections.unmodifiableList(elements);
  }

  private static Member member(Cursor in, boolean feature) throws SyntaxException {
    int start = in.at;
    boolean negated = feature && in.take('-');
    String identifier = StructuredItems.identifier(in);
    Map<String, Object> parameters = new LinkedHashMap<>();
    while (in.takeSeparator(';')) {
      int nameStart = in.at;
      String name;
      Object value;
      if (feature && in.peek() == '*') {
        value = StructuredItems.bytes(in);
        name = in.text.substring(nameStart, in.at);
      } else {
        name = StructuredItems.key(in);
        value = in.take('=') ? StructuredItems.item(in) : NO_VALUE;
      }
      if (parameters.put(name, value) != null) {
        throw new SyntaxException("the parameter " + name + " is repeated", nameStart);
      }
    }
    return new Member(
        negated ? "-" + identifier : identifier,
        Collections.unmodifiableMap(parameters),
        start,
        in.at);
  }

  private static List<Object> innerList(Cursor in, boolean named) throws SyntaxException {
    List<Object> items = new ArrayList<>();
    if (named) {
      items.add(StructuredItems.identifier(in));
      if (!in.take('=')) {
        throw in.expected("'='");
      }
    }
    if (!in.take('(')) {
      throw in.expected("'('");
    }
    in.skipBlanks();
    while (!in.take(')')) {
      items.add(StructuredItems.item(in));
      if (in.peek() != ' ' && in.peek() != ')') {
        throw in.expected("a space or ')'");
      }
      in.skipBlanks();
    }
    return items;
  }
}
