package dev.sxg.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No command writes over a file that it was given to read, or over a key. */
class OverwritesTest {
  private static final String CONTENT = "version = 1\n";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sign a --url https://example.org/ --dev --config kept -o link",
        "sign a --url https://example.org/ --key k --cert c --ocsp kept -o link",
        "cosign a --dev --sign-key k --passphrase-file kept -o link",
        "cosign a --trust kept --sign-key k -o link",
        "verify a --dev --chain kept --payload-out link",
        "verify a --trust kept --html link",
        "verify a --dev --ct-logs kept --payload-out link",
        "verify a --offline --key kept --payload-out link",
        "verify a --dev --validity kept --html link",
        "refresh a --dev --validity kept -o link",
        "refresh a --dev --chain kept -o link",
        "chain --cert ca/cert.pem --ocsp kept -o link",
        "chain --cert ca/cert.pem --sct kept -o link",
        "chain --cert ca/cert.pem --passphrase-file kept -o link",
        "csr example.org --key k --passphrase-file kept -o link",
        "securitytxt sign a --key kept --force -o link",
        "securitytxt sign a --key k --passphrase-file kept --force -o link",
        "csaf upgrade a --cwe kept -o link",
        "csaf upgrade a --languages kept -o link"
      })
  void keepsItsInput(String line) throws IOException {
    Path kept = Files.writeString(folder.resolve("kept"), CONTENT);
    Files.createSymbolicLink(folder.resolve("link"), kept);
    Files.writeString(folder.resolve("a"), "");
    if (line.contains("ca/")) {
      Cli.in(folder).run("dev-cert", "example.org", "-o", "ca").succeeded();
    }
    Run run = Cli.in(folder).run(line.split(" ", -1)).exitedWith(2);
    assertTrue(run.err().contains("would replace"), run::err);
    assertEquals(CONTENT, Files.readString(kept));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "csr example.org --key new.pem -o",
        "sign ca/root.pem --url https://example.org/ --dev -o",
        "chain --cert ca/cert.pem -o",
        "verify ca/cert.cbor --trust ca/root.pem --offline --html",
        "verify ca/cert.cbor --trust ca/root.pem --offline --payload-out"
      })
  void keepsAnyPrivateKeyAndMakesNoFileForAFolder(String line) throws IOException {
    Cli cli = Cli.in(folder);
    cli.run("dev-cert", "example.org", "-o", "ca").succeeded();
    String both =
        Files.readString(folder.resolve("ca/cert.pem"))
            + Files.readString(folder.resolve("ca/key.pem"));
    Path kept = Files.writeString(folder.resolve("kept"), both);
    Run run = cli.run((line + " kept").split(" ", -1)).exitedWith(2);
    assertTrue(run.err().contains("would replace the private key in kept"), run::err);
    assertEquals(both, Files.readString(kept));

    run = cli.run((line + " new/").split(" ", -1)).exitedWith(2);
    assertTrue(run.err().contains("new/ names a folder"), run::err);
    assertFalse(Files.exists(folder.resolve("new")));
  }
}
