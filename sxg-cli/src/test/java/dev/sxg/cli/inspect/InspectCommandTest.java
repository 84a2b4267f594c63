package dev.sxg.cli.inspect;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sxg.cert.DevCa;
import dev.sxg.cli.Cli;
import dev.sxg.core.Exchange;
import dev.sxg.core.Payload;
import dev.sxg.core.Signer;
import dev.sxg.core.ValidityData;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InspectCommandTest {
  private static final Instant NOW = Instant.parse("2026-06-10T12:00:00Z");

  @TempDir Path folder;

  private Run inspect(byte[] content, String... more) {
    return Cli.in(folder)
        .at(NOW)
        .stdin(content)
        .run(Stream.concat(Stream.of("inspect", "-"), Stream.of(more)).toArray(String[]::new));
  }

  private JsonNode json(byte[] content) throws IOException {
    return new ObjectMapper().readTree(inspect(content, "--json").succeeded().out());
  }

  @Test
  void showsAnExchangeAChainAndValidityData() throws IOException {
    DevCa.Identity identity = DevCa.create(() -> NOW).issue("example.org");
    byte[] exchange =
        Signer.builder(identity.key(), identity.chain())
            .clock(() -> NOW)
            .build()
            .sign(
                Exchange.of("https://example.org/", "text/plain", Payload.of("hello"))
                    .withHeader("x", "\u001b[2J"));
    JsonNode about = json(exchange);
    assertEquals("https://example.org/", about.get("url").asText());
    assertEquals(13, about.get("encodedBodyLength").asInt());
    assertEquals("2026-06-17T11:00:00Z", about.at("/signatures/0/expires").asText());
    assertEquals(about.get("chain"), json(identity.chain().encoded()).get("chain"));
    assertEquals(
        7, json(ValidityData.withdrawn().withUpdate(7).encoded()).get("updateSize").asInt());

    String text = inspect(exchange).succeeded().out();
    assertFalse(text.contains("\u001b"));
    for (String row :
        List.of(
            "signature +[.=]+\\|=+\\.+ 6d 23h left",
            "OCSP +[.=]+\\|=+\\.+ 6d .* left",
            "certificate +[<.=]+\\|=+> \\d+d .* left")) {
      assertTrue(text.lines().anyMatch(line -> line.strip().matches(row)), text);
    }
  }

  @Test
  void theTimelineTellsPastFromFuture() {
    Timeline timeline = new Timeline();
    timeline.add("past", NOW.minus(Duration.ofDays(9)), NOW.minus(Duration.ofDays(2)));
    timeline.add("future", NOW.plus(Duration.ofDays(2)), NOW.plus(Duration.ofDays(9)));
    timeline.addLong("long", NOW.minus(Duration.ofDays(40)), NOW.plusSeconds(7260));
    assertEquals(
        List.of(
            "timeline, with | at now (2026-06-10T12:00:00Z)",
            "  past         ....===============...|..................... expired 2d 0h ago",
            "  future       ......................|...===============... starts in 2d 0h",
            "  long         <=====================|..................... 2h 1m left",
            "               2026-05-30                        2026-06-21"),
        timeline.draw(NOW));
  }

  @Test
  void everyPublicCaseIsShownOrRefusedWithAReason() throws IOException {
    try (Stream<Path> files = Files.list(Needs.testdata("cases"))) {
      for (Path file : files.filter(path -> path.toString().matches(".*\\.(sxg|cbor)")).toList()) {
        Run run = inspect(Files.readAllBytes(file));
        assertTrue(
            run.exitCode() == 0
                || (run.exitCode() == 1 && run.err().matches("(?s).*\\w+\\.[\\w-]+.*")),
            file + " " + run);
      }
    }
    assertTrue(inspect(new byte[0]).exitedWith(1).err().contains("exchange.magic"));
  }
}
