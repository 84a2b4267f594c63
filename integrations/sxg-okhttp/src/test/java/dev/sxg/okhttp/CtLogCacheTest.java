package dev.sxg.okhttp;

import static dev.sxg.okhttp.Web.typed;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.DevCa;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CtLogCacheTest {
  private static final Instant START = Instant.parse("2030-01-10T12:00:00Z");

  @TempDir Path folder;
  private Instant now = START;
  private Web web;
  private Fetcher fetcher;
  private String list;

  @BeforeEach
  void start() throws IOException {
    web = new Web();
    fetcher = web.fetcher().build();
    DevCa.open(folder.resolve("ca"), () -> now);
    list = Files.readString(folder.resolve("ca/ct-logs.json"));
  }

  @AfterEach
  void stop() {
    web.close();
  }

  @Test
  void fetchesOnceADay() throws IOException {
    assertTrue(cache().stored().isEmpty());
    publish(START);
    assertEquals(START, load());
    now = START.plus(Duration.ofDays(1)).minusSeconds(1);
    publish(now);
    assertEquals(START, load());
    now = now.plusSeconds(1);
    assertEquals(now.minusSeconds(1), load());
    assertEquals(2, web.secure.getRequestCount());
  }

  @Test
  void fallsBackOnACopyUntilItsListIsSeventyDaysOld() throws IOException {
    Instant published = START.minus(Duration.ofDays(10));
    publish(published);
    load();
    now = published.plus(Duration.ofDays(70));
    web.answer(typed("text/html", "Sign in to this network".getBytes(UTF_8)));
    assertEquals(published, load());
    assertEquals(published, load());
    assertTrue(cache().stored().isPresent());

    now = now.plusSeconds(1);
    assertThrows(IOException.class, this::load);
    assertTrue(cache().stored().isEmpty());
    publish(published);
    assertEquals(
        "the list is more than 70 days old",
        assertThrows(IOException.class, this::load).getMessage());
  }

  @Test
  void replacesADamagedCopy() throws IOException {
    publish(START);
    load();
    try (Stream<Path> files = Files.list(folder.resolve("cache"))) {
      Files.writeString(files.findFirst().orElseThrow(), "{");
    }
    publish(START);
    assertEquals(START, load());
    assertTrue(cache().stored().isPresent());
  }

  @Test
  void worksWhereNothingCanBeStored() throws IOException {
    Files.createFile(folder.resolve("cache"));
    publish(START);
    assertEquals(START, load());
  }

  private CtLogCache cache() {
    return CtLogCache.of(web.https("cdn.test", "/logs"), folder.resolve("cache"), () -> now);
  }

  private Instant load() throws IOException {
    return cache().load(fetcher).timestamp().orElseThrow();
  }

  private void publish(Instant timestamp) {
    String dated =
        list.replaceFirst("\"log_list_timestamp\"\\s*:\\s*\"[^\"]*\",", "")
            .replaceFirst("\\{", "{\"log_list_timestamp\":\"" + timestamp + "\",");
    web.answer(typed("application/json", dated.getBytes(UTF_8)));
  }
}
