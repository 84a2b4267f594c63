package dev.sxg.cli.verify;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.DevCa;
import dev.sxg.cli.Cli;
import dev.sxg.core.Exchange;
import dev.sxg.core.Payload;
import dev.sxg.core.Signer;
import dev.sxg.core.internal.format.WellKnown;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.regex.Pattern;

/** A working folder with a development CA, and exchanges signed under it at a fixed time. */
final class Publisher {
  static final Instant NOW = Instant.parse("2030-01-10T12:00:00Z");

  /** Were a guard to fail, a fetch of this would still not leave the machine. */
  static final String SITE = "https://localhost:2/";

  private static final Pattern FAILED =
      Pattern.compile("\"code\":\"([^\"]+)\",\"status\":\"failed\"");

  final Path folder;
  final DevCa ca;
  final DevCa.Identity identity;

  Publisher(Path folder) throws IOException {
    this.folder = folder;
    this.ca = DevCa.open(folder.resolve(".sxg-dev"), InstantSource.fixed(NOW));
    this.identity = ca.issue("localhost");
  }

  static Exchange page(String url, String text) {
    return Exchange.of(url, "text/html", Payload.of(text));
  }

  /** Returns the codes of the failed checks in lines of JSON. */
  static List<String> failures(String json) {
    return FAILED.matcher(json).results().map(match -> match.group(1)).toList();
  }

  /** Starts a signer whose exchanges carry their chain, and last a day. */
  Signer.Builder signer() {
    return Signer.builder(identity.key(), identity.chain())
        .clock(InstantSource.fixed(NOW))
        .lifetime(Duration.ofDays(1));
  }

  /** Publishes the chain in the folder {@code out}, and starts a signer that points there. */
  Signer.Builder siteSigner() throws IOException {
    write("out/" + WellKnown.chainPath(chain()), chain().encoded());
    return signer().certUrl(SITE + WellKnown.chainPath(chain()));
  }

  CertChain chain() {
    return identity.chain();
  }

  Path write(String name, byte[] content) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.write(file, content);
  }

  Cli cli() {
    return Cli.in(folder).at(NOW);
  }

  /** Runs a command line that has no argument with a space in it. */
  Run sxg(String line) {
    return cli().run(line.split(" ", -1));
  }
}
