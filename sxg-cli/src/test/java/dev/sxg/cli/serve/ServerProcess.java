package dev.sxg.cli.serve;

import static dev.sxg.testing.Eventually.await;
import static dev.sxg.testing.Wire.WANTS_EXCHANGE;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.TrustPolicy;
import dev.sxg.cli.Cli;
import dev.sxg.core.Verifier;
import dev.sxg.testing.Wire;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** {@code sxg gateway} or {@code sxg cache}, in a process of its own and on free ports. */
record ServerProcess(Process process, int port, int adminPort, Path log) implements AutoCloseable {
  private static final Pattern ADDRESSES =
      Pattern.compile("Listening at http://127.0.0.1:(\\d+)\\R.* at http://127.0.0.1:(\\d+)\\R");

  static ServerProcess start(Cli cli, Path folder, String backend, String... options)
      throws IOException, InterruptedException {
    String site = "--url https://example.org --sign /** --backend " + backend;
    return launch(
        cli,
        folder,
        Stream.concat(Stream.of(site.split(" ")), Stream.of(options)).toArray(String[]::new));
  }

  /** Starts it for whatever sites the options name. */
  static ServerProcess launch(Cli cli, Path folder, String... options)
      throws IOException, InterruptedException {
    return run("gateway", cli, folder, options);
  }

  static ServerProcess run(String command, Cli cli, Path folder, String... options)
      throws IOException, InterruptedException {
    String fixed = command + " --listen 127.0.0.1:0 --admin-listen 0";
    String[] args =
        Stream.concat(Stream.of(fixed.split(" ")), Stream.of(options)).toArray(String[]::new);
    Path out = Files.createTempFile(folder, command, ".out");
    Path log = Files.createTempFile(folder, command, ".err");
    Process process =
        cli.child(List.of("-XX:TieredStopAtLevel=1", "-Xmx128m"), args)
            .redirectOutput(out.toFile())
            .redirectError(log.toFile())
            .start();
    try {
      await(
          "the address",
          () -> !process.isAlive() || ADDRESSES.matcher(Files.readString(out)).find());
      Matcher ports = ADDRESSES.matcher(Files.readString(out));
      assertTrue(ports.find(), Files.readString(log));
      return new ServerProcess(
          process, Integer.parseInt(ports.group(1)), Integer.parseInt(ports.group(2)), log);
    } catch (AssertionError e) {
      process.destroyForcibly();
      throw e;
    }
  }

  /** Returns a verifier that has its chains from this gateway. */
  Verifier verifier(TrustPolicy trust) {
    return Verifier.builder(trust).chains((url, force) -> CertChain.parse(get(url).body())).build();
  }

  Wire get(String url) throws IOException {
    return Wire.get(port, url.replace("https://example.org", ""));
  }

  Wire ask(String path) throws IOException {
    return Wire.get(port, path, WANTS_EXCHANGE);
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
