package dev.sxg.disclosure.csaf.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.internal.Quotes;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.nio.charset.CodingErrorAction;
import java.util.LinkedHashMap;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads one JSON object, and names what lenient parsers let pass. */
public final class JsonReader {
  public static final long MAX_BYTES = 150L << 20;
  public static final int MAX_DEPTH = 256;
  public static final int MAX_STRING = 5_000_000;
  public static final int MAX_KEY = 1_000;
  public static final int MAX_NUMBER = 100;

  public static final String SYNTAX = "json.syntax";
  public static final String ENCODING = "json.encoding";
  public static final String BYTE_ORDER_MARK = "json.bom";
  public static final String REPEATED_KEY = "json.repeated-key";
  public static final String TRAILING_BYTES = "json.trailing-bytes";
  public static final String LIMIT = "json.limit";
  public static final String MEMORY = "json.memory";

  private static final int MAX_SCALE = 1_000_000_000;
  private static final int RECENT_TEXTS = 1 << 14;
  private static final JsonFactory PARSERS =
      JsonFactory.builder()
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(MAX_DEPTH)
                  .maxStringLength(MAX_STRING)
                  .maxNameLength(MAX_KEY)
                  .maxNumberLength(MAX_NUMBER)
                  .build())
          .build();

  private final JsonParser parser;
  private final FindingLog log;

  // Advisories repeat their product IDs and categories, so equal strings share a node.
  private final @Nullable TextNode[] recent = new TextNode[RECENT_TEXTS];

  private JsonReader(JsonParser parser, FindingLog log) {
    this.parser = parser;
    this.log = log;
  }

  /** A parser that keeps to the limits. */
  public static JsonParser parser(Reader text) throws IOException {
    return PARSERS.createParser(text);
  }

  /** Returns the object, or nothing if it can't be read; the log then says why. */
  public static Optional<Value> read(InputStream in, FindingLog log) throws IOException {
    DecodingReader text = new DecodingReader(in, MAX_BYTES, CodingErrorAction.REPORT);
    if (!text.charset().equals(UTF_8)) {
      log.add(
          Level.ERROR,
          ENCODING,
          () -> "",
          "the file is UTF-16, and JSON must be UTF-8",
          "save it as UTF-8");
    } else if (text.hasByteOrderMark()) {
      log.add(
          Level.WARNING,
          BYTE_ORDER_MARK,
          () -> "",
          "the file starts with a byte order mark (BOM), which other readers may refuse",
          "save it as UTF-8 without a BOM");
    }
    try (JsonParser parser = parser(text)) {
      return new JsonReader(parser, log).document();
    }
  }

  /** Logs the refusal of a file past {@link #MAX_BYTES}. */
  public static void tooLarge(FindingLog log) {
    log.add(
        Level.ERROR,
        LIMIT,
        () -> "",
        "the file is larger than the limit of " + (MAX_BYTES >> 20) + " MiB",
        "check that it is an advisory; if so, split it");
  }

  private Optional<Value> document() throws IOException {
    try {
      JsonToken first = parser.nextToken();
      if (first != JsonToken.START_OBJECT) {
        error(
            SYNTAX,
            first == null ? "the file is empty" : "the file does not start with a JSON object",
            "give a CSAF document in JSON");
        return Optional.empty();
      }
      Value root = Value.root(value());
      refuseTrailingBytes();
      return Optional.of(root);
    } catch (DecodingReader.TooLarge e) {
      tooLarge(log);
    } catch (DecodingReader.BadEncoding e) {
      error(
          ENCODING,
          e.getMessage() + ", on line " + parser.currentLocation().getLineNr(),
          "save the file as UTF-8");
    } catch (StreamConstraintsException e) {
      String cause = e.getOriginalMessage().replaceAll(", from `[^`]*`", "");
      // The full pointer of a deep value would fill the screen.
      log.add(
          Level.ERROR,
          LIMIT,
          () -> "",
          "past a limit on line " + parser.currentLocation().getLineNr() + ": " + cause,
          "check that the file is an advisory; if so, shorten or flatten that value");
    } catch (JsonProcessingException e) {
      syntaxError(e);
    } catch (NumberFormatException e) {
      error(LIMIT, "the exponent of this number is out of range", "write an ordinary number");
    }
    return Optional.empty();
  }

  private void syntaxError(JsonProcessingException e) {
    JsonLocation at = e.getLocation() == null ? parser.currentLocation() : e.getLocation();
    // Jackson's advice on its own features is of no use to a publisher.
    String cause =
        e.getOriginalMessage()
            .replaceAll(
                "(?s)(: enable `| \\(not recognized as| \\(for \\w+ starting| \\(start marker| \\(consider enabling).*",
                "");
    if (e instanceof JsonEOFException || cause.startsWith("Unexpected end-of-input")) {
      cause = "the file ends before the document does";
    }
    error(
        SYNTAX,
        "not JSON at line " + at.getLineNr() + ", column " + at.getColumnNr() + ": " + cause,
        "correct the JSON there");
  }

  private void refuseTrailingBytes() throws IOException {
    int line = parser.currentLocation().getLineNr();
    boolean clean;
    try {
      clean = parser.nextToken() == null;
    } catch (JsonProcessingException | DecodingReader.BadEncoding e) {
      clean = false;
    }
    if (!clean) {
      log.add(
          Level.ERROR,
          TRAILING_BYTES,
          () -> "",
          "there are bytes after the document, which ends on line " + line,
          "remove what follows its closing brace");
    }
  }

  private JsonNode value() throws IOException {
    return switch (parser.currentToken()) {
      case START_OBJECT -> object();
      case START_ARRAY -> array();
      case VALUE_STRING -> text(parser.getText());
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> number(parser.getDecimalValue());
      case VALUE_TRUE, VALUE_FALSE -> BooleanNode.valueOf(parser.getBooleanValue());
      default -> NullNode.getInstance();
    };
  }

  private ObjectNode object() throws IOException {
    ObjectNode object = new ObjectNode(JsonNodeFactory.instance, new LinkedHashMap<>(4));
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String key = parser.currentName();
      if (object.has(key)) {
        error(
            REPEATED_KEY,
            "the key "
                + Quotes.quote(key)
                + " is repeated on line "
                + parser.currentTokenLocation().getLineNr()
                + ", and readers differ on which value counts",
            "keep one of them");
      }
      parser.nextToken();
      object.set(key, value());
    }
    return object;
  }

  private ArrayNode array() throws IOException {
    ArrayNode array = JsonNodeFactory.instance.arrayNode(1);
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      array.add(value());
    }
    return array;
  }

  /** Near the ends of a scale's range, even dropping a number's zeros overflows. */
  private static DecimalNode number(BigDecimal number) {
    if (Math.abs((long) number.scale()) > MAX_SCALE) {
      throw new NumberFormatException();
    }
    return DecimalNode.valueOf(number);
  }

  private TextNode text(String text) {
    int slot = text.hashCode() & (RECENT_TEXTS - 1);
    TextNode node = recent[slot];
    if (node == null || !node.textValue().equals(text)) {
      node = new TextNode(text);
      recent[slot] = node;
    }
    return node;
  }

  private void error(String code, String message, String cure) {
    log.add(
        Level.ERROR,
        code,
        () -> parser.getParsingContext().pathAsPointer().toString(),
        message,
        cure);
  }
}
