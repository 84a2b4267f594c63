package dev.sxg.core.internal.http;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * An element of Accept, Accept-Encoding or Accept-Language, all in lower case.
 *
 * @param weight the q parameter in thousandths; 0 if it is not a weight
 */
record Preference(String value, SortedMap<String, String> parameters, int weight) {
  static final int FULL_WEIGHT = 1000;

  /** Returns the elements whose weight is above zero. */
  static List<Preference> acceptable(@Nullable String header) {
    List<Preference> acceptable = new ArrayList<>();
    for (String element : Tokens.split(header == null ? "" : header)) {
      Preference preference = parse(element);
      if (preference.weight > 0) {
        acceptable.add(preference);
      }
    }
    return acceptable;
  }

  static Preference parse(String element) {
    List<String> parts = Tokens.split(Tokens.lowerCase(element), ';');
    SortedMap<String, String> parameters = new TreeMap<>();
    for (int i = 1; i < parts.size(); i++) {
      NameValue parameter = NameValue.parse(parts.get(i));
      parameters.putIfAbsent(parameter.name(), parameter.value());
    }
    String q = parameters.remove("q");
    return new Preference(
        parts.isEmpty() ? "" : parts.get(0), parameters, q == null ? FULL_WEIGHT : weight(q));
  }

  /** RFC 7231, 5.3.1, and also with no digit before the point, as some clients write it. */
  private static int weight(String q) {
    int dot = q.indexOf('.');
    String whole = dot < 0 ? q : q.substring(0, dot);
    String fraction = dot < 0 ? "" : q.substring(dot + 1);
    if (whole.length() > 1 || fraction.length() > 3 || !Tokens.isDigits(whole + fraction)) {
      return 0;
    }
    int weight = Integer.parseInt(whole + fraction + "0".repeat(3 - fraction.length()));
    return weight <= FULL_WEIGHT ? weight : 0;
  }
}
