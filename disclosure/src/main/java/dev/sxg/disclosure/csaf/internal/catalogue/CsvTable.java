package dev.sxg.disclosure.csaf.internal.catalogue;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import dev.sxg.disclosure.csaf.internal.json.JsonReader;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** A table of weaknesses whose header says which columns hold the ID and the name. */
record CsvTable(char separator, int idColumn, int nameColumn) {
  interface Entries {
    void add(String id, String name) throws IOException;
  }

  /** Empty for just an ID and then a name: that is a list, whose commas need no quotes. */
  static Optional<CsvTable> ofHeader(String line) {
    for (String separator : List.of(",", ";", "\t")) {
      List<String> titles =
          Stream.of(line.toLowerCase(Locale.ROOT).split(separator, -1))
              .map(title -> title.replaceAll("[\" _-]", "").replaceFirst("^cwe(?:id)?$", "id"))
              .toList();
      int id = titles.indexOf("id");
      int name = titles.indexOf("name");
      if (id >= 0 && name >= 0 && (titles.size() > 2 || name < id)) {
        return Optional.of(new CsvTable(separator.charAt(0), id, name));
      }
    }
    return Optional.empty();
  }

  /** Reads the rows after the header. One without an ID, or with a # for it, is no entry. */
  void read(Reader text, Entries entries) throws IOException {
    CsvFactory factory = new CsvFactory();
    factory.setStreamReadConstraints(
        StreamReadConstraints.builder().maxStringLength(JsonReader.MAX_STRING).build());
    try (JsonParser csv = factory.createParser(text)) {
      csv.setSchema(CsvSchema.emptySchema().withColumnSeparator(separator));
      while (csv.nextToken() == JsonToken.START_ARRAY) {
        String id = "";
        String name = "";
        int cells = 0;
        for (; csv.nextToken() == JsonToken.VALUE_STRING; cells++) {
          id = cells == idColumn ? csv.getText().strip() : id;
          name = cells == nameColumn ? csv.getText() : name;
        }
        if (cells > 1 && !id.isEmpty() && !id.startsWith("#")) {
          entries.add(id, name);
        }
      }
    } catch (JsonProcessingException e) {
      throw new CatalogueFile.Malformed("its CSV is broken: " + e.getOriginalMessage());
    }
  }
}
