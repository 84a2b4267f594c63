package dev.sxg.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.sxg.report.SxgException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LiveSigningTest {
  @ParameterizedTest
  @CsvSource({
    "COOKIE,200,Age,1,live.credentials",
    "Authorization,200,Age,1,live.credentials",
    "Host,404,Age,1,status.not-200",
    "Host,200,Cache-Control,max-age=9,live.not-public",
    "Host,200,Vary,Cookie,live.varies",
    "Host,200,Set-Cookie,a=b,headers.stateful",
    "Host,200,Content-Type,text/event-stream,live.stream",
    "Host,200,Content-Type,application/signed-exchange,live.headers",
    "Host,200,Content-Encoding,gzip,live.encoding",
    "Host,200,Content-Length,6,live.length"
  })
  void refuses(String asked, int status, String name, String value, String code) {
    LiveResponse response = check(asked, status, name, value);
    assertEquals(
        code,
        assertThrows(SxgException.class, () -> response.toExchange(new byte[5])).reason().code());
  }

  @Test
  void leavesOutWhatDiffersBetweenFetches() throws SxgException {
    assertEquals(
        Map.of("content-type", "text/html", "cache-control", "public"),
        check("Host", 200, "X-Request-Id", "7").toExchange(new byte[5]).headers);
  }

  private static LiveResponse check(String asked, int status, String name, String value) {
    Map<String, List<String>> headers =
        new HashMap<>(
            Map.of("Content-Type", List.of("text/html"), "Cache-Control", List.of("public")));
    headers.put(name, List.of(value));
    return LiveSigning.create()
        .check("https://example.org/", Map.of(asked, List.of("x")), status, headers);
  }
}
