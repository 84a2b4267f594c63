package dev.sxg.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** GnuPG in a home of its own, at a time that the test sets. */
/** The real GnuPG, in a home of its own, on given days of January 2026. */
public final class GnuPg implements AutoCloseable {
  private final String program = Needs.program("gpg");
  private final Path home;

  public GnuPg(Path home) throws IOException {
    this.home = home;
    // Spares the agent its calibration of the passphrase hash.
    Files.writeString(home.resolve("gpg-agent.conf"), "s2k-count 65536\n");
  }

  /** Runs gpg on a day of January 2026. */
  public Run run(int day, String... arguments) {
    List<String> command = new ArrayList<>(List.of(program, "--homedir", home.toString()));
    command.addAll(List.of("--batch", "--yes", "--no-auto-check-trustdb", "--disable-dirmngr"));
    command.addAll(List.of("--pinentry-mode", "loopback", "--passphrase", ""));
    command.addAll(List.of("--faked-system-time", "202601%02dT000000!".formatted(day)));
    command.addAll(List.of(arguments));
    return Run.in(home, Map.of(), command);
  }

  /** Makes a key on the first day, and returns its fingerprint. */
  public String generate(
      String name, String algorithm, String usage, String expiry, String passphrase) {
    return created(
        "--passphrase",
        passphrase,
        "--quick-gen-key",
        name + "@example.org",
        algorithm,
        usage,
        expiry);
  }

  public String addSubkey(String primary, String algorithm, String usage, String expiry) {
    return created("--quick-add-key", primary, algorithm, usage, expiry);
  }

  private String created(String... arguments) {
    String status = run(1, with(arguments, "--status-fd", "1")).succeeded().out();
    return status.replaceAll("(?s).*KEY_CREATED . (\\w+).*", "$1");
  }

  /** Answers the prompts of --edit-key on the third day. */
  public void edit(String key, String answers) throws IOException {
    Files.writeString(home.resolve("answers"), answers.replace(';', '\n'));
    run(3, "--command-file", "answers", "--edit-key", key).succeeded();
  }

  public byte[] output(int day, String... arguments) throws IOException {
    run(day, with(arguments, "--output", "out")).succeeded();
    return Files.readAllBytes(home.resolve("out"));
  }

  /** Clear-signs on the second day. */
  public String sign(String text, String... options) throws IOException {
    Files.writeString(home.resolve("in"), text);
    return new String(output(2, with(new String[] {"--clearsign", "in"}, options)), UTF_8);
  }

  /** Returns the status lines and the text of a signed file, which must verify. */
  public Run verify(byte[] signed) throws IOException {
    Files.write(home.resolve("in"), signed);
    return run(20, "--status-fd", "2", "--decrypt", "in").succeeded();
  }

  public String revocationCertificate(String key) throws IOException {
    return Files.readString(home.resolve("openpgp-revocs.d/" + key + ".rev"))
        .replace(":-----BEGIN", "-----BEGIN");
  }

  private static String[] with(String[] arguments, String... options) {
    List<String> all = new ArrayList<>(List.of(options));
    all.addAll(List.of(arguments));
    return all.toArray(String[]::new);
  }

  @Override
  public void close() {
    Run.in(home, Needs.program("gpgconf"), "--homedir", home.toString(), "--kill", "gpg-agent");
  }
}
