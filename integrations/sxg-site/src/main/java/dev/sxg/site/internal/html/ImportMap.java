package dev.sxg.site.internal.html;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sxg.core.internal.url.WebUrl;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The {@code imports} of a page's import map. Its scopes are not read. */
final class ImportMap {
  private final Map<String, String> imports = new HashMap<>();
  private final WebUrl base;

  /** Jackson is slow to load, and few sites need it. */
  private static final class Json {
    static final ObjectMapper READER = new ObjectMapper();
  }

  ImportMap(String json, WebUrl base) {
    this.base = base;
    if (!json.isBlank()) {
      try {
        Json.READER
            .readTree(json)
            .path("imports")
            .properties()
            .forEach(entry -> imports.put(entry.getKey(), entry.getValue().asText()));
      } catch (JsonProcessingException malformed) {
        // Browsers ignore such a map too.
      }
    }
  }

  /** Returns the module that a bare specifier stands for, or else the need as it is. */
  Need apply(Need bare) {
    String specifier = bare.url();
    for (int end = specifier.length(); end > 0; end = specifier.lastIndexOf('/', end - 2) + 1) {
      String address = imports.get(specifier.substring(0, end));
      if (address != null) {
        Need module = Need.module(address + specifier.substring(end), Need.Role.SHOWN);
        return Need.resolve(List.of(module), base).stream().findFirst().orElse(bare);
      }
    }
    return bare;
  }
}
