package dev.sxg.cli.serve;

import static dev.sxg.testing.Eventually.await;
import static dev.sxg.testing.ScriptedServer.page;
import static dev.sxg.testing.Wire.WANTS_EXCHANGE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.DevCa;
import dev.sxg.cli.Cli;
import dev.sxg.testing.ScriptedServer;
import dev.sxg.testing.Wire;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GatewayConfigTest {
  @TempDir Path folder;

  @Test
  void servesTheSitesOfAFileAndTellsWhenItBreaks() throws Exception {
    DevCa.open(folder.resolve("etc/certs"), InstantSource.system()).issue("b.example");
    try (ScriptedServer backend = new ScriptedServer()) {
      backend.always(page("hello"));
      String site = "[[site]]\nbackend = '" + backend.url() + "'\nsign = '/**'\n";
      Path file =
          Files.writeString(
              folder.resolve("etc/sites.toml"),
              "version = 1\n"
                  + site
                  + "url = 'https://a.example'\n"
                  + site
                  + "url = 'https://b.example'\nkey = 'certs/key.pem'\ncert = 'certs/cert.pem'\n");
      try (ServerProcess gateway =
          ServerProcess.launch(Cli.in(folder), folder, "--config", "etc/sites.toml", "--dev")) {
        Files.writeString(file, "version = 1\nsight = 2\n");
        await("the warning", () -> Files.readString(gateway.log()).contains("unknown key 'sight'"));
        assertTrue(Wire.get(gateway.port(), "/", WANTS_EXCHANGE, "Host: a.example").isExchange());
        assertTrue(Wire.get(gateway.port(), "/", WANTS_EXCHANGE, "Host: b.example").isExchange());
        assertEquals(421, gateway.ask("/").status());
        assertTrue(Files.isDirectory(folder.resolve(".sxg-gateway/b.example")));
      }
    }
  }
}
