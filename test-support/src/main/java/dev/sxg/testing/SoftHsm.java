package dev.sxg.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A real SoftHSM token in a folder of the test's own. SoftHSM finds it by a variable, so the code
 * under test must run in a child process that has {@link #environment()}.
 */
public final class SoftHsm {
  public static final String TOKEN = "sxg-test";
  public static final String PIN = "pin-73914650";

  private final Path folder;
  private final Path module;
  private int keys;

  private SoftHsm(Path folder, Path module) {
    this.folder = folder;
    this.module = module;
  }

  /** Makes an empty token under this folder. */
  public static SoftHsm create(Path parent) throws IOException {
    List<Path> places =
        Stream.of("/usr/lib", "/usr/lib64", "/usr/local/lib", "/opt/homebrew/lib")
            .map(lib -> Path.of(lib, "softhsm", "libsofthsm2.so"))
            .toList();
    Path module =
        Needs.file(places.stream().filter(Files::exists).findFirst().orElse(places.get(0)));
    Path folder = Files.createTempDirectory(parent, "softhsm").toAbsolutePath();
    Path tokens = Files.createDirectory(folder.resolve("tokens"));
    Files.writeString(
        folder.resolve("softhsm2.conf"),
        "directories.tokendir = " + tokens + "\nlog.level = ERROR\n");
    Files.writeString(folder.resolve("pin"), PIN + "\n");
    SoftHsm hsm = new SoftHsm(folder, module);
    hsm.addToken(TOKEN);
    return hsm;
  }

  /** Adds another empty token with the same PIN. */
  public void addToken(String label) {
    run("softhsm2-util", List.of("--init-token", "--free", "--so-pin", PIN), "--label", label);
  }

  /** Imports an unencrypted PKCS#8 PEM key, with no certificate, and returns {@link #uri}. */
  public String importKey(Path pkcs8, String label) {
    String id = String.format("%02x", ++keys);
    List<String> what = List.of("--import", pkcs8.toAbsolutePath().toString(), "--token", TOKEN);
    run("softhsm2-util", what, "--label", label, "--id", id);
    return uri(label);
  }

  /** Runs OpenSC's pkcs11-tool, logged in to the token. */
  public Run tool(String... arguments) {
    List<String> login = List.of("--module", module.toString(), "--token-label", TOKEN, "--login");
    return run("pkcs11-tool", login, arguments);
  }

  /** Returns the URI of the key with this label. It has no PIN. */
  public String uri(String label) {
    return "pkcs11:token=" + TOKEN + ";object=" + label + "?module-path=" + module;
  }

  /** Returns the URI of the key with this label, with a pin-source. */
  public String uriWithPin(String label) {
    return uri(label) + "&pin-source=" + pinFile();
  }

  /** Returns a file that holds the PIN and a line end. */
  public Path pinFile() {
    return folder.resolve("pin");
  }

  public Path module() {
    return module;
  }

  /** Returns the variables that a process needs to see the token. */
  public Map<String, String> environment() {
    return Map.of("SOFTHSM2_CONF", folder.resolve("softhsm2.conf").toString());
  }

  private Run run(String program, List<String> first, String... rest) {
    List<String> command = new ArrayList<>(List.of(Needs.program(program), "--pin", PIN));
    command.addAll(first);
    command.addAll(List.of(rest));
    return Run.in(folder, environment(), command).succeeded();
  }
}
