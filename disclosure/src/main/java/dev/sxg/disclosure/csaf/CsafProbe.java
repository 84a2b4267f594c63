package dev.sxg.disclosure.csaf;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.sxg.disclosure.csaf.internal.json.DecodingReader;
import dev.sxg.disclosure.csaf.internal.json.JsonReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.charset.CodingErrorAction;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Tells, in constant memory and without checking it, whether a JSON file is meant as a CSAF
 * document and who may read it. Where the JSON is broken, the text is searched instead, so that a
 * slip in an advisory does not make it pass for an ordinary file.
 */
public final class CsafProbe {
  private static final Set<String> PUBLIC_LABELS = Set.of("WHITE", "CLEAR");
  private static final Pattern VERSION_KEY = Pattern.compile("[\"']csaf_version[\"']\\s{0,99}:");
  private static final Pattern LABEL =
      Pattern.compile(
          "(?i)[\"']label[\"']\\s{0,99}:?\\s{0,99}[\"']((?:TLP:)?(?:WHITE|CLEAR|GREEN|AMBER|RED)[+A-Z]{0,9})[\"']");
  private static final int WINDOW = 65_536;
  private static final int OVERLAP = 256;

  private final boolean wantsLabel;
  private boolean csaf;
  private @Nullable String label;

  private CsafProbe(boolean wantsLabel) {
    this.wantsLabel = wantsLabel;
  }

  /**
   * Whether a file is meant as a CSAF document of either dialect, valid or not: its {@code
   * document} has {@code csaf_version}, or both {@code publisher} and {@code tracking}. Reading
   * stops as soon as that is known.
   */
  public static boolean isCsaf(Path file) throws IOException {
    CsafProbe probe = new CsafProbe(false);
    probe.scan(file);
    return probe.csaf;
  }

  /**
   * The label at {@code /document/distribution/tlp} as written, such as {@code WHITE} or {@code
   * AMBER}; empty if there is none. Where repeated keys give several, any other outweighs a public
   * one. A {@code tlp} with no readable label gives {@code UNKNOWN}.
   */
  public static Optional<String> tlpLabel(Path file) throws IOException {
    CsafProbe probe = new CsafProbe(true);
    probe.scan(file);
    return Optional.ofNullable(probe.label);
  }

  /** Whether a label lets anyone read: {@code WHITE}, or {@code CLEAR}, its name in TLP 2.0. */
  public static boolean isPublicLabel(String label) {
    return PUBLIC_LABELS.contains(label);
  }

  private boolean isDone() {
    return csaf && !wantsLabel;
  }

  private void scan(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file);
        JsonParser json = JsonReader.parser(text(in))) {
      while (!isDone() && json.nextToken() == JsonToken.START_OBJECT) {
        eachProperty(
            json,
            name -> {
              if (name.equals("document")) {
                scanDocument(json);
              }
            });
      }
    } catch (JsonProcessingException e) {
      search(file);
    }
  }

  private static Reader text(InputStream in) throws IOException {
    return new DecodingReader(in, Long.MAX_VALUE, CodingErrorAction.REPLACE);
  }

  private interface Visitor {
    void visit(String name) throws IOException;
  }

  /** Visits each value of the object at hand, and skips what the visitor leaves unread. */
  private void eachProperty(JsonParser json, Visitor visitor) throws IOException {
    if (!json.hasToken(JsonToken.START_OBJECT)) {
      return;
    }
    while (!isDone() && json.nextToken() == JsonToken.FIELD_NAME) {
      String name = json.currentName();
      json.nextToken();
      visitor.visit(name);
      if (!isDone()) {
        json.skipChildren();
      }
    }
  }

  private void scanDocument(JsonParser json) throws IOException {
    Set<String> signs = new HashSet<>();
    eachProperty(
        json,
        name -> {
          switch (name) {
            case "csaf_version" -> csaf = true;
            case "publisher", "tracking" -> signs.add(name);
            case "distribution" ->
                eachProperty(
                    json,
                    inner -> {
                      if (inner.equals("tlp")) {
                        scanTlp(json);
                      }
                    });
            default -> {}
          }
          csaf |= signs.size() == 2;
        });
  }

  private void scanTlp(JsonParser json) throws IOException {
    boolean[] labelled = {false};
    eachProperty(
        json,
        name -> {
          if (name.equals("label") && json.hasToken(JsonToken.VALUE_STRING)) {
            labelled[0] = true;
            note(json.getText());
          }
        });
    if (!labelled[0]) {
      note("UNKNOWN");
    }
  }

  private void note(String found) {
    if (label == null || isPublicLabel(label)) {
      label = found;
    }
  }

  private void search(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file);
        Reader text = text(in)) {
      char[] chunk = new char[WINDOW];
      StringBuilder window = new StringBuilder();
      for (int count = text.read(chunk); count >= 0 && !isDone(); count = text.read(chunk)) {
        window.delete(0, Math.max(0, window.length() - OVERLAP)).append(chunk, 0, count);
        csaf |= window.indexOf("csaf_version") >= 0 && VERSION_KEY.matcher(window).find();
        if (wantsLabel) {
          LABEL.matcher(window).results().forEach(match -> note(match.group(1)));
        }
      }
    }
  }
}
