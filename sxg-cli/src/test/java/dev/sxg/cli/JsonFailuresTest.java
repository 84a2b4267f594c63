package dev.sxg.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whoever asks for JSON gets it, also when the command cannot do its work. */
class JsonFailuresTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "verify missing.sxg --offline, 2, command.failed",
    "verify a.txt --nonsense, 2, command.failed",
    "lint missing.sxg, 2, command.failed",
    "sign missing --dev --url https://example.org/ -o a.sxg, 2, command.failed",
    "sign a.txt --dev --url https://example.org/ -o a.sxg --header Set-Cookie:a=b, 1, headers.stateful"
  })
  void aFailureIsOneObjectOnStdout(String line, int exitCode, String code) throws IOException {
    Files.writeString(folder.resolve("a.txt"), "a");
    Run run = Cli.in(folder).run((line + " --json").split(" ", -1)).exitedWith(exitCode);
    assertEquals(1, run.out().lines().count());
    JsonNode failure = new ObjectMapper().readTree(run.out());
    assertEquals(exitCode == 1 ? "invalid" : "undetermined", failure.get("verdict").asText());
    assertEquals(code, failure.at("/checks/0/code").asText());
    assertTrue(run.err().startsWith("sxg: "), run::err);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "verify missing --offline --payload-out -",
        "sign missing --dev --url https://example.org/ -o -",
        "refresh - --dev"
      })
  void stdoutStaysEmptyWhereItIsForTheProduct(String line) {
    assertEquals("", Cli.in(folder).run((line + " --json").split(" ", -1)).exitedWith(2).out());
  }
}
