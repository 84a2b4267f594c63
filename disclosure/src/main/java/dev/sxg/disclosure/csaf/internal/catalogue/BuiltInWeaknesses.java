package dev.sxg.disclosure.csaf.internal.catalogue;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** The CWE list that the build puts into the jar. It is read at its first use. */
public final class BuiltInWeaknesses {
  private static final String VERSION = "4.10";
  private static final String RESOURCE = "CWE_" + VERSION + ".json";

  /** What messages call the list. */
  public static final String TITLE = "CWE " + VERSION + " of January 2023";

  private static final class Loaded {
    static final BuiltInWeaknesses LIST = load();
  }

  private final Map<String, CweName> names = new HashMap<>();
  private final Map<String, String> ids = new HashMap<>();

  private BuiltInWeaknesses() {}

  /** The name of a weakness such as {@code CWE-79}. */
  public static Optional<CweName> name(String id) {
    return Optional.ofNullable(Loaded.LIST.names.get(id));
  }

  /** The ID of the weakness with this name, whatever its case and outer blanks. */
  public static Optional<String> id(String name) {
    return Optional.ofNullable(Loaded.LIST.ids.get(folded(name)));
  }

  private static String folded(String name) {
    return name.strip().toLowerCase(Locale.ROOT);
  }

  private static BuiltInWeaknesses load() {
    BuiltInWeaknesses list = new BuiltInWeaknesses();
    try (InputStream in =
            Objects.requireNonNull(
                BuiltInWeaknesses.class.getResourceAsStream(RESOURCE),
                "this build lacks " + RESOURCE + "; build it with Maven");
        JsonParser json = new JsonFactory().createParser(in)) {
      // Streamed, so that the descriptions, which are most of the file, are never decoded.
      String id = "";
      for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
        if (token == JsonToken.VALUE_STRING && "cweid".equals(json.currentName())) {
          id = "CWE-" + json.getText();
        } else if (token == JsonToken.VALUE_STRING
            && "name".equals(json.currentName())
            && !id.isEmpty()) {
          list.names.put(id, new CweName(json.getText()));
          list.ids.put(folded(json.getText()), id);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(RESOURCE + " can't be read", e);
    }
    return list;
  }
}
