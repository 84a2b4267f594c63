package dev.sxg.disclosure.csaf.internal.structure;

import dev.sxg.disclosure.csaf.internal.json.Canonical;
import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.internal.Quotes;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** What a JSON value must look like. */
interface Shape {
  /** Logs each way in which the value differs, as an error with the given code. */
  void check(Value value, String code, FindingLog log);

  /** A string of which {@code fits} is true; {@code wanted} describes one. */
  static Shape text(String wanted, Predicate<String> fits) {
    return (value, code, log) -> {
      if (!value.isText() || !fits.test(value.text())) {
        boolean unquoted = value.json().isNumber() && fits.test(value.json().asText());
        log.error(
            code,
            value,
            "found " + value + ", expected " + wanted,
            unquoted ? "put the number in quotes" : "correct the value");
      }
    };
  }

  /** A string that matches as a whole. */
  static Shape matching(String wanted, String pattern) {
    return text(wanted, Pattern.compile(pattern).asMatchPredicate());
  }

  /** One of some words, which are separated by blanks. */
  static Shape oneOf(String words) {
    List<String> allowed = List.of(words.split(" ", -1));
    return text(
        allowed.size() == 1
            ? "the string " + Quotes.quote(words)
            : "one of " + String.join(", ", allowed),
        allowed::contains);
  }

  /** An array with at least one item. */
  static Shape list(Shape item) {
    return list(item, 1);
  }

  static Shape list(Shape item, int least) {
    return (value, code, log) -> {
      if (!value.json().isArray()) {
        log.error(
            code,
            value,
            "found " + value + ", expected an array",
            "write the items between [ and ]");
      } else if (value.json().size() < least) {
        log.error(
            code,
            value,
            least == 1 ? "the array is empty" : "the array needs at least " + least + " items",
            "add an item, or leave the array out");
      }
      value.items().forEach(each -> item.check(each, code, log));
    };
  }

  /** This array, with no item twice. */
  default Shape unique() {
    return (value, code, log) -> {
      check(value, code, log);
      Set<String> seen = new HashSet<>();
      for (Value item : value.items()) {
        if (!seen.add(Canonical.of(item.json()))) {
          log.error(
              code,
              item,
              item + " is repeated in an array whose items must differ",
              "remove the repeat");
        }
      }
    };
  }
}
