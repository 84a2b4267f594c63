package dev.sxg.cert.internal.ct;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import dev.sxg.cert.internal.support.Sha256;
import dev.sxg.cert.internal.support.Text;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.security.spec.X509EncodedKeySpec;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A list of logs in Chrome's version 3 format. Fields that the policy has no use for may vary. */
public final class LogList {
  public static final int MAX_BYTES = 2 << 20;

  private static final String CURE = "use a list in the format of Chrome's v3/log_list.json";

  private final Map<String, CtLog> logs = new HashMap<>();
  private @Nullable Instant timestamp;

  /** A log while it is read: its fields, and its operator's name, come in any order. */
  private static final class Draft {
    String description = "";
    byte[] id = new byte[0];
    byte[] key = new byte[0];
    @Nullable String state;
    @Nullable Instant retiredAt;
    final NavigableMap<Instant, String> formerOperators = new TreeMap<>();
  }

  private LogList() {}

  public static LogList parse(byte[] content, String name) throws SxgException {
    if (content.length > MAX_BYTES) {
      throw new SxgException(Reason.SCT_LOG_LIST, name + " is larger than 2 MiB", CURE);
    }
    JsonFactory factory =
        JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .build();
    try (JsonParser json = factory.createParser(Text.decode(content))) {
      LogList list = new LogList();
      list.readDocument(json);
      return list;
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      throw new SxgException(
          Reason.SCT_LOG_LIST,
          name
              + " is not valid JSON"
              + (at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr()),
          CURE);
    } catch (IOException e) {
      throw new SxgException(
          Reason.SCT_LOG_LIST, name + " is not a list of CT logs: " + e.getMessage(), CURE);
    }
  }

  public Optional<Instant> timestamp() {
    return Optional.ofNullable(timestamp);
  }

  /** Returns the log with this ID in base64. */
  public Optional<CtLog> find(String id) {
    return Optional.ofNullable(logs.get(id));
  }

  private void readDocument(JsonParser json) throws IOException {
    json.nextToken();
    expect(json, JsonToken.START_OBJECT, "an object");
    while (nextField(json)) {
      switch (json.currentName()) {
        case "log_list_timestamp" -> timestamp = time(json);
        case "operators" -> {
          expect(json, JsonToken.START_ARRAY, "an array");
          while (nextObject(json)) {
            readOperator(json);
          }
        }
        default -> json.skipChildren();
      }
    }
    if (json.nextToken() != null) {
      throw fault(json, "more follows the list");
    }
    if (logs.isEmpty()) {
      throw new IOException("it has no log under \"operators\"");
    }
  }

  private void readOperator(JsonParser json) throws IOException {
    String operator = "";
    List<Draft> drafts = new ArrayList<>();
    while (nextField(json)) {
      switch (json.currentName()) {
        case "name" -> operator = text(json);
        case "logs", "tiled_logs" -> {
          expect(json, JsonToken.START_ARRAY, "an array");
          while (nextObject(json)) {
            drafts.add(readLog(json));
          }
        }
        default -> json.skipChildren();
      }
    }
    if (operator.isEmpty()) {
      throw fault(json, "an operator has no name");
    }
    for (Draft draft : drafts) {
      String id = Base64.getEncoder().encodeToString(draft.id);
      CtLog log =
          new CtLog(
              draft.description.isEmpty() ? id : draft.description,
              new X509EncodedKeySpec(draft.key),
              draft.state == null ? "in no state" : draft.state,
              draft.retiredAt,
              operator,
              draft.formerOperators);
      if (logs.put(id, log) != null) {
        throw fault(json, "the log " + id + " is listed twice");
      }
    }
  }

  private static Draft readLog(JsonParser json) throws IOException {
    Draft log = new Draft();
    while (nextField(json)) {
      switch (json.currentName()) {
        case "description" -> log.description = text(json);
        case "log_id" -> log.id = base64(json);
        case "key" -> log.key = base64(json);
        case "state" -> readState(json, log);
        case "previous_operators" -> {
          expect(json, JsonToken.START_ARRAY, "an array");
          while (nextObject(json)) {
            readFormerOperator(json, log);
          }
        }
        default -> json.skipChildren();
      }
    }
    if (!Arrays.equals(log.id, Sha256.of(log.key))) {
      throw fault(json, "a log's log_id is not the SHA-256 of its key");
    }
    return log;
  }

  private static void readState(JsonParser json, Draft log) throws IOException {
    expect(json, JsonToken.START_OBJECT, "an object");
    while (nextField(json)) {
      if (log.state != null) {
        throw fault(json, "a log has two states");
      }
      log.state = json.currentName();
      expect(json, JsonToken.START_OBJECT, "an object");
      boolean isRetired = log.state.equals("retired");
      while (nextField(json)) {
        if (isRetired && json.currentName().equals("timestamp")) {
          log.retiredAt = time(json);
        }
        json.skipChildren();
      }
      if (isRetired && log.retiredAt == null) {
        throw fault(json, "a retired log has no timestamp");
      }
    }
  }

  private static void readFormerOperator(JsonParser json, Draft log) throws IOException {
    String name = null;
    Instant end = null;
    while (nextField(json)) {
      switch (json.currentName()) {
        case "name" -> name = text(json);
        case "end_time" -> end = time(json);
        default -> json.skipChildren();
      }
    }
    if (name == null || end == null) {
      throw fault(json, "a previous operator lacks its name or end_time");
    }
    log.formerOperators.put(end, name);
  }

  /** Moves to the value of the object's next field. */
  private static boolean nextField(JsonParser json) throws IOException {
    return json.nextToken() == JsonToken.FIELD_NAME && json.nextToken() != null;
  }

  private static boolean nextObject(JsonParser json) throws IOException {
    if (json.nextToken() == JsonToken.END_ARRAY) {
      return false;
    }
    expect(json, JsonToken.START_OBJECT, "an object");
    return true;
  }

  private static String text(JsonParser json) throws IOException {
    expect(json, JsonToken.VALUE_STRING, "a string");
    return json.getText();
  }

  private static byte[] base64(JsonParser json) throws IOException {
    try {
      return Base64.getDecoder().decode(text(json));
    } catch (IllegalArgumentException e) {
      throw fault(json, json.currentName() + " is not base64");
    }
  }

  private static Instant time(JsonParser json) throws IOException {
    try {
      return OffsetDateTime.parse(text(json)).toInstant();
    } catch (DateTimeParseException e) {
      throw fault(json, json.currentName() + " is not a time like 2026-01-31T12:00:00Z");
    }
  }

  private static void expect(JsonParser json, JsonToken token, String what) throws IOException {
    if (json.currentToken() != token) {
      throw fault(json, what + " is expected");
    }
  }

  private static IOException fault(JsonParser json, String problem) {
    return new IOException(problem + " at line " + json.currentLocation().getLineNr());
  }
}
