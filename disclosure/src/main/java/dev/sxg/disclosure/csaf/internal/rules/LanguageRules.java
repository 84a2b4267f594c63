package dev.sxg.disclosure.csaf.internal.rules;

import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.csaf.internal.catalogue.SubtagRegistry;
import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.csaf.internal.value.LanguageTag;
import dev.sxg.disclosure.internal.IsoCodes;
import dev.sxg.disclosure.internal.Quotes;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tests 6.1.12, 6.1.15 and 6.1.28. */
final class LanguageRules {
  private static final String TEST = "6.1.12";

  private final @Nullable SubtagRegistry registry;
  private final FindingLog log;

  LanguageRules(@Nullable SubtagRegistry registry, FindingLog log) {
    this.registry = registry;
    this.log = log;
  }

  void check(Value document) {
    Value language = document.get("lang");
    Value source = document.get("source_lang");
    checkTag(language);
    checkTag(source);
    if (document.get("publisher").get("category").is("translator") && !source.exists()) {
      log.error(
          "6.1.15",
          source,
          "the publisher is a translator, but source_lang is missing",
          "add the language of the original");
    }
    if (!source.text().isEmpty() && source.text().equalsIgnoreCase(language.text())) {
      log.error(
          "6.1.28",
          source,
          "lang and source_lang are both " + source,
          "remove source_lang unless this is a translation");
    }
  }

  private void checkTag(Value tag) {
    String text = tag.text().toLowerCase(Locale.ROOT);
    if (!LanguageTag.isWellFormed(tag.text())
        || text.startsWith("x-")
        || text.startsWith("i-")
        || (registry != null && registry.has("grandfathered", text))) {
      return;
    }
    String[] subtags = text.split("-", -1);
    Set<String> seen = new HashSet<>();
    boolean inExtension = false;
    boolean undecided = false;
    for (int i = 0; i < subtags.length && !subtags[i].equals("x"); i++) {
      String subtag = subtags[i];
      boolean singleton = subtag.length() == 1;
      inExtension |= singleton;
      if (inExtension && !singleton) {
        continue;
      }
      String type = singleton ? "extension" : typeOf(subtag, i);
      if (!seen.add(type + subtag)) {
        log.error(
            TEST,
            tag,
            tag + " repeats the " + type + " " + Quotes.quote(subtag),
            "remove the repeat");
        return;
      }
      if (singleton || isKnown(type, subtag)) {
        continue;
      }
      // No language has a subtag of more than three letters.
      if (registry != null || subtag.length() == 2 || (i == 0 && subtag.length() > 3)) {
        log.error(
            TEST,
            tag,
            tag + " is not a valid language tag: there is no " + type + " " + Quotes.quote(subtag),
            "use a tag such as en or en-US");
        return;
      }
      undecided = true;
    }
    if (undecided) {
      log.add(
          Level.NOT_CHECKED,
          TEST,
          tag,
          "the subtags of " + tag + " that are longer than two letters were not checked",
          "give IANA's language subtag registry");
    }
  }

  private static String typeOf(String subtag, int position) {
    boolean digit = Character.isDigit(subtag.charAt(0));
    if (position == 0) {
      return "language";
    }
    return switch (subtag.length()) {
      case 2 -> "region";
      case 3 -> digit ? "region" : "extlang";
      case 4 -> digit ? "variant" : "script";
      default -> "variant";
    };
  }

  private boolean isKnown(String type, String subtag) {
    return (type.equals("language") && IsoCodes.isLanguage(subtag))
        || (type.equals("region") && IsoCodes.isRegion(subtag))
        || (registry != null && registry.has(type, subtag));
  }
}
