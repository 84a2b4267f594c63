package dev.sxg.disclosure.csaf.internal.catalogue;

import dev.sxg.disclosure.internal.Quotes;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** The names of weaknesses, from MITRE's XML or CSV or from a list of IDs and names. */
public final class CweCatalogue {
  private static final String ID = "(?:CWE[- ]?)?0*([1-9]\\d{0,5})(?:\\.0)?";
  private static final Pattern ID_IN_CSAF = Pattern.compile("CWE-[1-9]\\d{0,5}");
  private static final Pattern ID_CELL = Pattern.compile(ID, Pattern.CASE_INSENSITIVE);
  private static final Pattern LIST_ROW =
      Pattern.compile("\"?" + ID + "\"?(?:\\h*+[,;:|]|\\h)\\h*+(.++)", Pattern.CASE_INSENSITIVE);
  private static final Pattern COLUMN_END = Pattern.compile("[\t;|]|,(?! )");
  private static final Pattern NO_ENTRY = Pattern.compile("#.*|[\\h,;\"]*+");

  private final Map<String, CweName> names = new HashMap<>();

  private CweCatalogue() {}

  public static CweCatalogue read(InputStream in, String name) throws IOException {
    return CatalogueFile.read(
        in,
        name,
        "MITRE's CWE list as XML or CSV, or lines of an ID and a name",
        text -> {
          CweCatalogue catalogue = new CweCatalogue();
          if (startsWithTag(text)) {
            catalogue.readXml(text);
          } else {
            catalogue.readLines(text);
          }
          if (catalogue.names.isEmpty()) {
            throw new CatalogueFile.Malformed("no entry has an ID and then a name");
          }
          return catalogue;
        });
  }

  /** Whether an ID is spelled as an advisory must spell it. */
  public static boolean isId(String id) {
    return ID_IN_CSAF.matcher(id).matches();
  }

  /** The name of a weakness such as {@code CWE-79}. */
  public Optional<CweName> name(String id) {
    return Optional.ofNullable(names.get(id));
  }

  private static boolean startsWithTag(BufferedReader text) throws IOException {
    char[] head = new char[256];
    text.mark(head.length);
    int count = Math.max(0, text.read(head));
    text.reset();
    return new String(head, 0, count).stripLeading().startsWith("<");
  }

  private void readXml(Reader text) throws IOException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    try {
      XMLStreamReader xml = factory.createXMLStreamReader(text);
      while (xml.hasNext()) {
        if (xml.next() == XMLStreamConstants.START_ELEMENT
            && xml.getLocalName().equals("Weakness")) {
          add(
              Objects.toString(xml.getAttributeValue(null, "ID"), ""),
              Objects.toString(xml.getAttributeValue(null, "Name"), ""));
        }
      }
    } catch (XMLStreamException e) {
      throw new CatalogueFile.Malformed(
          "its XML is broken: " + String.valueOf(e.getMessage()).replace('\n', ' '));
    }
  }

  private void readLines(BufferedReader text) throws IOException {
    int number = 0;
    for (String raw = CatalogueFile.line(text); raw != null; raw = CatalogueFile.line(text)) {
      number++;
      String line = raw.strip();
      Optional<CsvTable> table = names.isEmpty() ? CsvTable.ofHeader(line) : Optional.empty();
      if (table.isPresent()) {
        table.get().read(text, this::add);
        return;
      }
      Matcher row = LIST_ROW.matcher(line);
      if (row.matches()) {
        String name = unquoted(row.group(2));
        if (hasNameInOtherColumn("CWE-" + row.group(1), row.group(2), name)) {
          throw new CatalogueFile.Malformed(
              "line "
                  + number
                  + " has more than two columns, and no header calls one ID and one Name");
        }
        // Blanks at the end of the line may be part of the name.
        add(
            row.group(1),
            line.endsWith(name) ? name + raw.substring(raw.stripTrailing().length()) : name);
      } else if (!names.isEmpty() && !NO_ENTRY.matcher(line).matches()) {
        // Before the first entry, such a line is a title or a header.
        throw new CatalogueFile.Malformed("line " + number + " is not an ID and a name");
      }
    }
  }

  /** Whether a row is that of a table: the known name fills columns, but not just those read. */
  private static boolean hasNameInOtherColumn(String id, String rest, String name) {
    return COLUMN_END.matcher(rest).find()
        && BuiltInWeaknesses.name(id)
            .map(known -> columns(known.plain()))
            .filter(known -> !known.equals(columns(name)))
            .filter(known -> Collections.indexOfSubList(columns(rest), known) >= 0)
            .isPresent();
  }

  private static List<String> columns(String text) {
    return COLUMN_END
        .splitAsStream(text)
        .map(cell -> cell.replace("\"", "").strip().toLowerCase(Locale.ROOT))
        .toList();
  }

  /** The name in the rest of a line, where commas need no quotes but a tab starts a column. */
  private static String unquoted(String rest) {
    int last = rest.lastIndexOf('"');
    if (rest.startsWith("\"") && last > 0) {
      return rest.substring(1, last).replace("\"\"", "\"");
    }
    int end = rest.contains("\t") ? rest.indexOf('\t') : rest.length();
    while (end > 0 && ",;".indexOf(rest.charAt(end - 1)) >= 0) {
      end--;
    }
    return rest.substring(0, end);
  }

  private void add(String id, String name) throws IOException {
    Matcher number = ID_CELL.matcher(id);
    if (!number.matches() || name.isBlank()) {
      throw new CatalogueFile.Malformed(
          "the entry " + Quotes.quote(id) + " is not an ID and a name");
    }
    CweName listed = new CweName(name);
    CweName earlier = names.put("CWE-" + number.group(1), listed);
    if (earlier != null && !earlier.plain().equals(listed.plain())) {
      throw new CatalogueFile.Malformed("it gives CWE-" + number.group(1) + " two names");
    }
  }
}
