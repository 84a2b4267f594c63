package dev.sxg.disclosure.csaf.internal.json;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.OutputStream;

/** Writes indented JSON in UTF-8. */
public final class JsonWriter {
  private JsonWriter() {}

  /** Leaves the stream open. */
  public static void write(JsonNode json, OutputStream out) throws IOException {
    DefaultIndenter indenter = new DefaultIndenter("  ", "\n");
    Separators separators =
        Separators.createDefaultInstance().withObjectFieldValueSpacing(Separators.Spacing.AFTER);
    new ObjectMapper()
        .writer(
            new DefaultPrettyPrinter(separators)
                .withObjectIndenter(indenter)
                .withArrayIndenter(indenter))
        .without(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
        .writeValue(out, json);
    out.write('\n');
    out.flush();
  }
}
