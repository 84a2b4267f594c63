package dev.sxg.site.internal.config;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import dev.sxg.cert.internal.support.Durations;
import dev.sxg.cert.internal.support.Text;
import dev.sxg.core.internal.http.HeaderFields;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the TOML configuration file. */
public final class ConfigFile {
  public static final int MAX_BYTES = 1 << 20;

  private static final int VERSION = 1;
  private static final List<String> KEYS =
      List.of(
          "version",
          "url",
          "cert-url",
          "validity-url",
          "validity-data",
          "lifetime",
          "record-size",
          "clean-urls",
          "preloads",
          "inline-chain",
          "with-plain",
          "follow-links",
          "include",
          "exclude",
          "headers",
          "path");
  private static final List<String> PATH_KEYS = List.of("match", "lifetime", "headers");

  private ConfigFile() {}

  /**
   * Applies a file's content on top of the settings.
   *
   * @throws IllegalArgumentException with the file's name, the key at fault and the cure
   */
  public static void apply(byte[] content, String name, SiteSettings settings) {
    try {
      if (content.length > MAX_BYTES) {
        throw new IllegalArgumentException("is over 1 MiB; name the configuration file");
      }
      apply(new TomlMapper().readTree(Text.decode(content)), settings);
    } catch (JsonProcessingException e) {
      JsonLocation place = e.getLocation();
      String line = place == null ? "" : " near line " + place.getLineNr();
      // Text pasted from a web page or a word processor looks right, and is not.
      boolean pasted = Text.decode(content).matches("(?s).*[\u00a0\u2018\u2019\u201c\u201d].*");
      String cure = pasted ? "replace its no-break spaces or curly quotes" : "correct it";
      throw new IllegalArgumentException(
          name + ": not TOML" + line + " (" + e.getOriginalMessage() + "); " + cure, e);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(name + ": " + e.getMessage(), e);
    }
  }

  private static void apply(JsonNode file, SiteSettings settings) {
    checkVersion(file.path("version"));
    checkKeys(file, KEYS, "");

    settings.url = file.has("url") ? optional(file, "url", ConfigFile::text) : settings.url;
    settings.certUrl =
        file.has("cert-url") ? optional(file, "cert-url", ConfigFile::text) : settings.certUrl;
    settings.validityUrl =
        file.has("validity-url")
            ? optional(file, "validity-url", ConfigFile::text)
            : settings.validityUrl;
    settings.validityData =
        file.has("validity-data")
            ? optional(file, "validity-data", ConfigFile::flag)
            : settings.validityData;
    settings.recordSize = value(file, "record-size", ConfigFile::number, settings.recordSize);
    settings.cleanUrls = value(file, "clean-urls", ConfigFile::flag, settings.cleanUrls);
    if (file.has("preloads")) {
      JsonNode preloads = file.get("preloads");
      settings.allPreloads = preloads.asText().equalsIgnoreCase("all");
      if (!settings.allPreloads && !preloads.isBoolean()) {
        throw new IllegalArgumentException("preloads: must be true, false or \"all\"");
      }
      settings.preloads = settings.allPreloads || preloads.asBoolean();
    }
    settings.inlineChain = value(file, "inline-chain", ConfigFile::flag, settings.inlineChain);
    settings.withPlain = value(file, "with-plain", ConfigFile::flag, settings.withPlain);
    settings.followLinks = value(file, "follow-links", ConfigFile::flag, settings.followLinks);
    settings.include.addAll(value(file, "include", ConfigFile::patterns, List.of()));
    settings.exclude.addAll(value(file, "exclude", ConfigFile::patterns, List.of()));
    settings.add(rule(file, null));
    value(file, "path", ConfigFile::pathRules, List.<PathRule>of()).forEach(settings::add);
  }

  private static void checkVersion(JsonNode version) {
    if (version.isIntegralNumber() && version.asDouble() > VERSION) {
      throw new IllegalArgumentException(
          "version " + version + " is newer than this sxg reads; upgrade sxg");
    } else if (!version.isIntegralNumber() || version.asLong() != VERSION) {
      throw new IllegalArgumentException(
          "its first line must be version = " + VERSION + ", with no quotes");
    }
  }

  private static void checkKeys(JsonNode table, List<String> known, String hint) {
    List<String> unknown = new ArrayList<>();
    table.fieldNames().forEachRemaining(unknown::add);
    unknown.removeAll(known);
    if (!unknown.isEmpty()) {
      throw new IllegalArgumentException(
          "unknown key '%s'; the keys are %s%s"
              .formatted(String.join("', '", unknown), String.join(", ", known), hint));
    }
  }

  private static List<PathRule> pathRules(JsonNode tables) {
    expect(tables.isArray(), "tables that each start with [[path]]");
    List<PathRule> rules = new ArrayList<>();
    for (JsonNode table : tables) {
      checkKeys(table, PATH_KEYS, ", and the site's own keys go above the first table");
      expect(table.has("match"), "tables that each have a match, such as match = \"*.js\"");
      for (FilePattern files :
          value(table, "match", ConfigFile::patterns, List.<FilePattern>of())) {
        rules.add(rule(table, files));
      }
    }
    return rules;
  }

  private static PathRule rule(JsonNode table, @Nullable FilePattern files) {
    return new PathRule(
        files,
        value(table, "headers", ConfigFile::headers, Map.of()),
        optional(table, "lifetime", ConfigFile::duration));
  }

  private static Map<String, String> headers(JsonNode table) {
    expect(table.isObject(), "a table, such as { Cache-Control = \"max-age=600\" }");
    Map<String, String> headers = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> header : table.properties()) {
      String name = header.getKey();
      // In TOML a key below [headers] belongs to it, whatever was meant.
      if (KEYS.contains(name)) {
        throw new IllegalArgumentException("'" + name + "' is a setting; move it above [headers]");
      }
      HeaderFields.add(headers, name, value(table, name, ConfigFile::text, ""));
    }
    return headers;
  }

  private static List<FilePattern> patterns(JsonNode value) {
    List<FilePattern> patterns = new ArrayList<>();
    for (JsonNode each : value.isArray() ? value : List.of(value)) {
      patterns.add(new FilePattern(text(each)));
    }
    return patterns;
  }

  private static Duration duration(JsonNode value) {
    return Durations.parse(value.isIntegralNumber() ? value.asText() : text(value));
  }

  private static String text(JsonNode value) {
    expect(value.isTextual(), "text in quotes");
    return value.asText();
  }

  private static boolean flag(JsonNode value) {
    expect(value.isBoolean(), "true or false");
    return value.asBoolean();
  }

  private static int number(JsonNode value) {
    expect(value.isIntegralNumber() && value.canConvertToInt(), "a number, such as 4096");
    return value.asInt();
  }

  private static <T> T value(JsonNode table, String key, Function<JsonNode, T> read, T otherwise) {
    T value = optional(table, key, read);
    return value == null ? otherwise : value;
  }

  private static <T> @Nullable T optional(JsonNode table, String key, Function<JsonNode, T> read) {
    try {
      return table.has(key) ? read.apply(table.get(key)) : null;
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(key + ": " + e.getMessage(), e);
    }
  }

  private static void expect(boolean holds, String what) {
    if (!holds) {
      throw new IllegalArgumentException("must be " + what);
    }
  }
}
