package dev.sxg.cli.csaf;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cli.Cli;
import dev.sxg.testing.GnuPg;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PublishCommandTest {
  @TempDir Path folder;

  @Test
  void publishesAFolderThatChecksAndSigns() throws IOException {
    try (GnuPg gpg = new GnuPg(Files.createDirectory(folder.resolve("gpg")))) {
      gpg.generate("psirt", "ed25519", "sign", "never", "word");
      Files.write(
          folder.resolve("secret.asc"),
          gpg.output(2, "--passphrase", "word", "--armor", "--export-secret-keys"));
    }
    Files.copy(Needs.testdata("csaf/advisory.json"), folder.resolve("a.json"));
    String publish = "csaf publish a.json --url https://example.com/ --key secret.asc -o site";
    assertTrue(run("wrong", publish).exitedWith(1).err().contains("key.passphrase"));
    assertTrue(
        run("word", publish)
            .succeeded()
            .out()
            .endsWith("\nCSAF: https://example.com/.well-known/csaf/provider-metadata.json\n"));
    assertTrue(run("word", publish).succeeded().out().contains("0 files written"));
    assertTrue(
        run("", "csaf check site")
            .succeeded()
            .out()
            .contains("1 checked, in a provider's folder; all valid"));

    run("", "sign site --url https://example.com/ --dev -o out").succeeded();
    run("", "extract out --dev --offline -o copy").succeeded();
    run("", "csaf check copy/.well-known/csaf").succeeded();

    Files.writeString(folder.resolve("site/.well-known/csaf/white/index.txt"), "2026/gone.json\n");
    assertTrue(run("", "csaf check site").exitedWith(1).out().contains("7.1.12"));
    assertTrue(
        run("", "csaf check site --json")
            .exitedWith(1)
            .out()
            .contains("\"file\":\"site/.well-known/csaf/white/index.txt\""));
    run("", "csaf check gpg").exitedWith(2);
  }

  private Run run(String passphrase, String command) {
    return Cli.in(folder).env("SXG_PASSPHRASE", passphrase).run(command.split(" "));
  }
}
