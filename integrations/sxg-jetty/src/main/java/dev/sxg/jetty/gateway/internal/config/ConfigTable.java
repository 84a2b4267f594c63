package dev.sxg.jetty.gateway.internal.config;

import static dev.sxg.core.internal.url.BuilderArguments.require;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import dev.sxg.cert.internal.support.Durations;
import dev.sxg.cert.internal.support.Sizes;
import dev.sxg.cert.internal.support.Text;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * A table of the gateway's file. Tables are equal if they say the same, however they are laid out.
 * A bad value throws an {@link IllegalArgumentException} that names its key.
 *
 * @param file where it was read, which its paths are relative to
 */
public record ConfigTable(JsonNode values, Path file) {
  private static final int VERSION = 1;
  private static final TomlMapper TOML = new TomlMapper();

  /** Returns the top table of a file. */
  public static ConfigTable parse(byte[] content, Path file) {
    String text = Text.decode(content);
    JsonNode top;
    try {
      top = TOML.readTree(text);
    } catch (JsonProcessingException e) {
      JsonLocation place = e.getLocation();
      boolean pasted = text.matches("(?s).*[\u00a0\u2018\u2019\u201c\u201d].*");
      throw new IllegalArgumentException(
          "not TOML%s (%s); %s"
              .formatted(
                  place == null ? "" : " near line " + place.getLineNr(),
                  e.getOriginalMessage(),
                  pasted ? "replace its no-break spaces or curly quotes" : "correct it"),
          e);
    }
    JsonNode version = top.path("version");
    require(
        !version.isIntegralNumber() || version.asDouble() <= VERSION,
        "version " + version + " is newer than this sxg reads; upgrade sxg");
    require(
        version.isIntegralNumber() && version.asLong() == VERSION,
        "its first line must be version = " + VERSION + ", with no quotes");
    return new ConfigTable(top, file);
  }

  public void allowOnly(List<String> known, String hint) {
    List<String> unknown = new ArrayList<>();
    values.fieldNames().forEachRemaining(unknown::add);
    unknown.removeAll(known);
    if (!unknown.isEmpty()) {
      throw new IllegalArgumentException(
          "unknown key '%s'; the keys are %s, and %s"
              .formatted(String.join("', '", unknown), String.join(", ", known), hint));
    }
  }

  /** Returns the part of this table that has these keys. */
  public ConfigTable part(List<String> keys) {
    return new ConfigTable(((ObjectNode) values).deepCopy().retain(keys), file);
  }

  public List<ConfigTable> tables(String key) {
    JsonNode list = values.path(key);
    String cure = "start each site with [[" + key + "]], in double brackets";
    require(list.isArray() && !list.isEmpty(), "it names no site; " + cure);
    List<ConfigTable> tables = new ArrayList<>();
    for (JsonNode table : list) {
      require(table.isObject(), cure);
      tables.add(new ConfigTable(table, file));
    }
    return tables;
  }

  public Optional<String> text(String key) {
    JsonNode value = values.get(key);
    require(value == null || value.isTextual(), key + ": must be text in quotes");
    return Optional.ofNullable(value).map(JsonNode::asText);
  }

  public String required(String key) {
    return text(key).orElseThrow(() -> new IllegalArgumentException(key + " is missing; add it"));
  }

  public Optional<Path> path(String key) {
    return text(key).map(file::resolveSibling);
  }

  public boolean flag(String key) {
    JsonNode value = values.get(key);
    require(value == null || value.isBoolean(), key + ": must be true or false, with no quotes");
    return value != null && value.asBoolean();
  }

  /** Returns a list of texts, or one text as a list. */
  public List<String> texts(String key) {
    JsonNode value = values.path(key);
    List<String> texts = new ArrayList<>();
    for (JsonNode each : value.isArray() || value.isMissingNode() ? value : List.of(value)) {
      require(each.isTextual(), key + ": must be text in quotes, or a list of such");
      texts.add(each.asText());
    }
    return texts;
  }

  public void each(String key, Consumer<String> use) {
    texts(key).forEach(text -> naming(key, () -> use.accept(text)));
  }

  /** Reads texts of two parts, as a flag takes them. */
  public void pairs(String key, char separator, BiConsumer<String, String> use) {
    each(
        key,
        text -> {
          int at = text.indexOf(separator);
          // The text is not quoted, as a header may hold a secret.
          require(at >= 0, "a value has no '" + separator + "' between its two parts");
          use.accept(text.substring(0, at).strip(), text.substring(at + 1));
        });
  }

  public void duration(String key, Consumer<Duration> use) {
    quantity(key).ifPresent(text -> naming(key, () -> use.accept(Durations.parse(text))));
  }

  public void size(String key, Consumer<Long> use) {
    quantity(key).ifPresent(text -> naming(key, () -> use.accept(Sizes.parse(text))));
  }

  private Optional<String> quantity(String key) {
    JsonNode value = values.path(key);
    return value.isIntegralNumber() ? Optional.of(value.asText()) : text(key);
  }

  private static void naming(String key, Runnable reading) {
    try {
      reading.run();
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(key + ": " + e.getMessage(), e);
    }
  }
}
