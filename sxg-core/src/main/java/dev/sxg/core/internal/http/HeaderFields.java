package dev.sxg.core.internal.http;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The headers of an HTTP message as a map, by lower-case name and with repeated ones joined. */
public final class HeaderFields {
  private static final Set<String> HOP_BY_HOP =
      Set.of(
          "connection",
          "keep-alive",
          "proxy-connection",
          "trailer",
          "transfer-encoding",
          "upgrade");

  private HeaderFields() {}

  /** Lower-cases a name and joins the value to any earlier one, as HTTP allows. */
  public static void add(Map<String, String> fields, String name, String value) {
    fields.merge(Tokens.lowerCase(name), trim(value), (first, next) -> first + ", " + next);
  }

  /** The JDK's clients list the status too, under no name or as {@code :status}; it is left out. */
  public static Map<String, String> join(Map<String, List<String>> headers) {
    Map<String, String> fields = new LinkedHashMap<>();
    headers.forEach(
        (name, values) -> {
          if (name != null && !name.equals(":status")) {
            values.forEach(value -> add(fields, name, value));
          }
        });
    return fields;
  }

  /** Returns the names of a message's hop-by-hop headers, those that Connection lists included. */
  public static List<String> hopByHop(Map<String, String> fields) {
    List<String> names = present(HOP_BY_HOP, fields);
    String connection = fields.get("connection");
    if (connection != null) {
      names.addAll(present(Tokens.split(connection), fields));
    }
    return names;
  }

  /** Returns a value of Vary that covers Accept too: the same one, if it does already. */
  public static String varyWithAccept(String vary) {
    List<String> names = Tokens.split(vary);
    if (names.contains("accept") || names.contains("*")) {
      return vary;
    }
    return names.isEmpty() ? "Accept" : vary + ", Accept";
  }

  /** Returns those of these names that the message has. */
  public static List<String> present(Collection<String> names, Map<String, String> fields) {
    List<String> found = new ArrayList<>();
    for (String name : names) {
      if (fields.containsKey(name)) {
        found.add(name);
      }
    }
    return found;
  }

  private static String trim(String value) {
    int start = 0;
    int end = value.length();
    while (start < end && isBlank(value.charAt(start))) {
      start++;
    }
    while (end > start && isBlank(value.charAt(end - 1))) {
      end--;
    }
    return value.substring(start, end);
  }

  private static boolean isBlank(char c) {
    return c == ' ' || c == '\t';
  }
}
