package dev.sxg.core.internal.url;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.sxg.testing.Needs;
import java.io.IOException;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DataUrlTest {
  @Test
  void agreesWithTheWebPlatformTests() throws IOException {
    int rows = 0;
    try (JsonParser json =
        new JsonFactory().createParser(Needs.shared("vectors/url/data-urls.json").toFile())) {
      json.nextToken();
      while (json.nextToken() == JsonToken.START_ARRAY) {
        String input = json.nextTextValue();
        String type = json.nextTextValue();
        Optional<DataUrl> url = DataUrl.parse(input);
        assertEquals(Optional.ofNullable(type), url.map(u -> u.mediaType().toString()), input);
        if (json.nextToken() == JsonToken.START_ARRAY) {
          for (byte b : url.orElseThrow().body()) {
            assertEquals(json.nextIntValue(-1), b & 0xFF, input);
          }
          assertEquals(JsonToken.END_ARRAY, json.nextToken(), input);
          json.nextToken();
        }
        rows++;
      }
    }
    assertTrue(rows > 60, rows + " rows");
  }

  @ParameterizedTest
  @ValueSource(strings = {"YQ==", "YQ", "Y Q%0a=%0C=", "YR"})
  void base64IsForgiving(String text) {
    assertArrayEquals(new byte[] {'a'}, DataUrl.parse("data:;base64," + text).orElseThrow().body());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"Y", "YQ=", "YQ===", "YQ==YQ==", "YWJj=", "====", "-_-_", "YQ%0B", "%FF%FF"})
  void butNotOfEverything(String text) {
    assertEquals(Optional.empty(), DataUrl.parse("data:;base64," + text));
  }

  @Test
  void findsTheSchemeAndFragmentAsTheUrlParserDoes() {
    assertTrue(DataUrl.isData(" \0DA\tTA:no comma"));
    assertFalse(DataUrl.isData("data :,"));
    assertFalse(DataUrl.isData("https://data:1/"));
    assertEquals(Optional.empty(), DataUrl.parse("blob:,a"));
    assertTrue(DataUrl.parse("data:,a#").orElseThrow().hasFragment());
    assertFalse(DataUrl.parse("data:,a%23").orElseThrow().hasFragment());
  }
}
