package dev.sxg.cli.sign;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cli.Cli;
import dev.sxg.testing.Run;
import dev.sxg.testing.SoftHsm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HardwareKeyTest {
  @TempDir Path folder;

  @Test
  void signsAndRenewsWithAKeyInSoftHsmUnderItsOwnCertificateOnly() throws IOException {
    Cli cli = Cli.in(folder);
    cli.run("dev-cert", "example.org", "-o", "ours").succeeded();
    cli.run("dev-cert", "example.org", "-o", "theirs").succeeded();
    SoftHsm hsm = SoftHsm.create(folder);
    String uri = hsm.importKey(folder.resolve("ours/key.pem"), "site");
    Files.writeString(Files.createDirectory(folder.resolve("site")).resolve("a.txt"), "A");
    String sign = "sign site --url https://example.org/ -o out --key " + uri + " --cert ";

    Run refused = withToken(hsm, sign + "theirs/cert.cbor").exitedWith(1);
    assertTrue(refused.err().contains("key.mismatch"), refused::err);
    Path exchange = folder.resolve("out/a.txt.sxg");
    assertFalse(Files.exists(exchange));

    withToken(hsm, sign + "ours/cert.cbor").succeeded();
    byte[] first = Files.readAllBytes(exchange);
    withToken(hsm, "renew out --key " + uri + " --cert ours/cert.cbor").succeeded();
    assertFalse(Arrays.equals(first, Files.readAllBytes(exchange)));
    cli.run("verify", "out", "--offline", "--trust", "ours/root.pem").succeeded();
  }

  /** The module reads its configuration from the environment, so this takes a process. */
  private Run withToken(SoftHsm hsm, String line) {
    Map<String, String> environment = new HashMap<>(hsm.environment());
    environment.put("SXG_PASSPHRASE", SoftHsm.PIN);
    List<String> command =
        Cli.in(folder).child(List.of("-XX:TieredStopAtLevel=1"), line.split(" ")).command();
    return Run.in(folder, environment, command);
  }
}
