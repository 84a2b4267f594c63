package dev.sxg.cli;

import dev.sxg.cert.Cryptography;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Security;
import java.time.InstantSource;
import java.util.LinkedHashMap;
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
          "sign large.bin --url https://example.org/ --key ca/key.pem --cert ca/cert.cbor -o large.sxg",
          "verify large.sxg --trust ca/root.pem --skip-ct",
          "inspect page.sxg",
          "sign site --url https://example.org/ --dev -o out",
          "sign site --url https://example.org/ --dev -o out",
          "verify out --dev --offline",
          "extract out --dev --offline -o plain",
          "renew out --dev",
          "securitytxt check security.txt",
          "csaf check advisory.json",
          "sign --help");

  private Training() {}

  /** Takes an empty folder to work in, and leaves JVM options in "quick" if Conscrypt loads. */
  public static void main(String[] args) throws IOException, InterruptedException {
    Main.trimPicocli();
    Path folder = Path.of(args[0]).toAbsolutePath();
    new Preloading().start();
    if (Cryptography.load()) {
      Files.writeString(folder.resolve("quick"), quickOptions() + "\n");
    }
    // The JDK meets its providers in another order at each start.
    Security.getProviders();
    runIn(folder);
    // Loads what only a real process needs, and exits.
    Main.main(new String[] {"--version"});
  }

  /** Returns the exit code of each command line. */
  static Map<String, Integer> runIn(Path folder) throws IOException {
    writeInputs(folder);
    OutputStream nowhere = OutputStream.nullOutputStream();
    InputStream nothing = InputStream.nullInputStream();
    var context = new Context(nothing, nowhere, nowhere, Map.of(), InstantSource.system(), folder);
    Map<String, Integer> exitCodes = new LinkedHashMap<>();
    for (String line : COMMAND_LINES) {
      exitCodes.merge(line, Main.run(Main.COMMANDS, context, line.split(" ", -1)), Math::max);
    }
    return exitCodes;
  }

  /** With the cryptography in Conscrypt, the optimising compiler costs more than it saves. */
  private static String quickOptions() {
    String options = "-XX:TieredStopAtLevel=1 -D" + Preloading.PROPERTY + "=true";
    // The manifest says this too, but counts only with -jar.
    return Runtime.version().feature() < 24
        ? options
        : options + " --enable-native-access=ALL-UNNAMED";
  }

  private static void writeInputs(Path folder) throws IOException {
    Path site = Files.createDirectory(folder.resolve("site"));
    Files.writeString(
        site.resolve("index.html"),
        "<!doctype html><meta charset=utf-8><link rel=stylesheet href=style.css><p>Hello");
    Files.writeString(site.resolve("style.css"), "p { color: teal }\n".repeat(2000));
    // Large enough to be hashed beside a second thread.
    Files.write(folder.resolve("large.bin"), new byte[10 << 20]);
    Files.writeString(folder.resolve("security.txt"), "Contact: mailto:security@example.org\n");
    Files.writeString(
        folder.resolve("advisory.json"), "{\"document\": {\"csaf_version\": \"2.0\"}}");
  }
}
