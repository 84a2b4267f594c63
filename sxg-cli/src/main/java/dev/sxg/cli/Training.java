package dev.sxg.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;

/** Runs the everyday commands offline, so that the launcher can archive the classes they load. */
final class Training {
  private static final List<String> COMMAND_LINES =
      List.of(
          "--version",
          "dev-cert example.org -o ca",
          "sign site/index.html --url https://example.org/ --dev -o page.sxg",
          "sign site/index.html --url https://example.org/ --key ca/key.pem --cert ca/cert.cbor"
              + " --cert-url https://example.org/cert.cbor --date now --lifetime 1d -o page.sxg",
          "verify page.sxg --chain ca/cert.cbor --trust ca/root.pem --ct-logs ca/ct-logs.json"
              + " --json --payload-out payload",
          "inspect page.sxg",
          "sign site --url https://example.org/ --dev -o out",
          "sign site --url https://example.org/ --dev -o out",
          "verify out --dev --offline",
          "securitytxt check security.txt",
          "csaf check advisory.json",
          "sign --help");

  private Training() {}

  /** Takes an empty folder to work in. */
  public static void main(String[] args) throws IOException {
    Main.trimPicocli();
    Path folder = Path.of(args[0]).toAbsolutePath();
    writeInputs(folder);
    OutputStream nowhere = OutputStream.nullOutputStream();
    InputStream nothing = InputStream.nullInputStream();
    var context = new Context(nothing, nowhere, nowhere, Map.of(), InstantSource.system(), folder);
    for (String line : COMMAND_LINES) {
      Main.run(Main.COMMANDS, context, line.split(" ", -1));
    }
    // Loads what only a real process needs, and exits.
    Main.main(new String[] {"--version"});
  }

  private static void writeInputs(Path folder) throws IOException {
    Path site = Files.createDirectory(folder.resolve("site"));
    Files.writeString(
        site.resolve("index.html"),
        "<!doctype html><meta charset=utf-8><link rel=stylesheet href=style.css><p>Hello");
    Files.writeString(site.resolve("style.css"), "p { color: teal }\n".repeat(2000));
    Files.writeString(folder.resolve("security.txt"), "Contact: mailto:security@example.org\n");
    Files.writeString(
        folder.resolve("advisory.json"), "{\"document\": {\"csaf_version\": \"2.0\"}}");
  }
}
